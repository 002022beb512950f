using Variates.Compiler.Expressions;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Declarations;

/// <summary>Parses a spec, and turns families and percentiles into ordinary pieces.</summary>
internal sealed class DeclarationReader
{
    private const int MostAtoms = 100_000;
    private const int MostPieces = 10_000;

    private readonly ModelSpec spec;
    private readonly List<Atom> atoms = [];
    private readonly List<Piece> pieces = [];
    private readonly List<Precondition> preconditions = [];
    private readonly TermReader terms;

    private DeclarationReader(ModelSpec spec, Budget budget)
    {
        this.spec = spec;
        Scope = ScopeOf(spec);
        terms = new(spec, new InputRanges(spec.Inputs, Scope), preconditions, budget);
    }

    private Scope Scope { get; }

    /// <summary>The constants and the inputs.</summary>
    public static Scope ScopeOf(ModelSpec spec)
    {
        Scope scope = ConstantsOf(spec);
        for (int i = 0; i < spec.Inputs.Count; i++)
        {
            scope = scope.With(spec.Inputs[i].Name, new Variable(i + 1));
        }

        return scope;
    }

    /// <summary>The constants and the lookups.</summary>
    public static Scope ConstantsOf(ModelSpec spec)
    {
        Scope constants = Scope.Of(spec.Constants.Select(constant => new KeyValuePair<string, Expr>(constant.Name, ValueOf(constant))));
        Scope scope = constants;
        foreach (LookupSpec lookup in spec.Lookups)
        {
            scope = scope.WithLookup(lookup.Name, [.. lookup.Values.Select((text, i) => ReadEntry(text, lookup.SiteOf(i), constants))]);
        }

        return scope;
    }

    public static Declaration Read(ModelSpec spec, Budget budget)
    {
        if (spec.Atoms.Count > MostAtoms || spec.Pieces.Count + spec.Percentiles.Count > MostPieces)
        {
            string message = $"A model may have {MostAtoms} atoms and {MostPieces} pieces. "
                + "Put larger tables in a data file, with [Empirical].";
            throw new FaultException(Fault.Limit, Site.Model, message);
        }

        var reader = new DeclarationReader(spec, budget);
        reader.atoms.AddRange(spec.Atoms.Select((atom, index) => reader.ReadAtom(atom, index, budget)));
        foreach (PieceSpec piece in spec.Pieces)
        {
            budget.Spend(1);
            reader.ReadPiece(piece);
        }

        reader.ReadPercentiles();
        return new(reader.atoms, reader.pieces)
        {
            Populations = [.. spec.Data.Select(reader.ReadPopulation)],
            Preconditions = reader.preconditions,
            Normalize = spec.Normalize,
        };
    }

    private static Expr ValueOf(ConstantSpec constant) =>
        constant.Value == "NaN" ? Wide.NaN : FormulaParser.Parse(constant.Value, Site.Model, Scope.Empty);

    private static Wide ReadEntry(string text, Site site, Scope constants)
    {
        Wide entry = text == "NaN" ? Wide.NaN : Declaration.ValueOf(FormulaParser.Parse(text, site, constants));
        return entry.IsNaN ? throw new FaultException(Fault.Undefined, site, "This entry of the lookup has no value.") : entry;
    }

    private Expr? Parse(string? text, int attribute, Argument argument) =>
        text is null ? null : FormulaParser.Parse(text, new(attribute, argument), Scope);

    private Population ReadPopulation(DataSpec data) => new(data, Parse(data.Weight, data.Attribute, Argument.Weight) ?? 1);

    /// <summary>The position of an atom of a discrete vector is its place in the list.</summary>
    private Atom ReadAtom(AtomSpec atom, int index, Budget budget)
    {
        budget.Spend(1);
        return new(
            atom.Attribute,
            atom.Position.Count == 1 ? Parse(atom.Position[0], atom.Attribute, Argument.Position)! : index,
            Parse(atom.Probability, atom.Attribute, Argument.Probability)!,
            Parse(atom.When, atom.Attribute, Argument.When) ?? 1);
    }

    private void ReadPiece(PieceSpec piece)
    {
        (string? Text, Argument Argument, PieceKind Kind, string Variable)[] formulas =
        [
            (piece.Cdf, Argument.Cdf, PieceKind.Cdf, "x"),
            (piece.Density, Argument.Density, PieceKind.Density, "x"),
            (piece.Mass, Argument.Mass, PieceKind.Mass, "k"),
            (piece.Quantile, Argument.Quantile, PieceKind.Quantile, "u"),
            (piece.Family, Argument.Family, PieceKind.Density, ""),
        ];
        formulas = [.. formulas.Where(formula => formula.Text is not null)];
        if (formulas.Length != 1)
        {
            string found = formulas.Length == 0 ? "none" : string.Join(" and ", formulas.Select(formula => formula.Argument));
            string message = $"A piece takes exactly one of Cdf, Density, Mass, Quantile and Family; this one has {found}.";
            throw new FaultException(Fault.Malformed, new(piece.Attribute), message);
        }

        (string? text, Argument argument, PieceKind kind, string variable) = formulas[0];
        var site = new Site(piece.Attribute, argument);
        Expr? from = Parse(piece.From, piece.Attribute, Argument.From), to = Parse(piece.To, piece.Attribute, Argument.To);
        Expr? weight = Parse(piece.Weight, piece.Attribute, Argument.Weight);
        Expr when = Parse(piece.When, piece.Attribute, Argument.When) ?? 1;
        if (argument == Argument.Family)
        {
            Declaration law = terms.ReadPiece(LawParser.Parse(text!, site, Scope), from, to, weight, when);
            atoms.AddRange(law.Atoms);
            pieces.AddRange(law.Pieces);
            return;
        }

        if (kind != PieceKind.Quantile && (from is null || to is null))
        {
            string message = $"A {argument} piece needs its interval: write [Piecewise(from, to, {argument} = ...)].";
            throw new FaultException(Fault.Malformed, new(piece.Attribute), message);
        }

        if (spec.Inputs.Any(input => input.Name == variable))
        {
            string message = $"In a {argument} formula, '{variable}' is the variable itself, "
                + "so an input cannot have that name. Rename the input.";
            throw new FaultException(Fault.Malformed, site, message);
        }

        Expr formula = FormulaParser.Parse(text!, site, Scope.With(variable, new Variable(0)));
        pieces.Add(new(site, kind, from ?? Wide.NegativeInfinity, to ?? Wide.PositiveInfinity, formula, weight, when));
    }

    private void ReadPercentiles()
    {
        var points = spec.Percentiles
            .Select(point => (point.Attribute, Percent: Percent(point), Value: Parse(point.Value, point.Attribute, Argument.Value)!))
            .OrderBy(point => point.Percent).ThenBy(point => point.Value is Number number ? number.Value : 0).ToList();
        if (points.Count > 0 && (points[0].Percent != 0 || points[points.Count - 1].Percent != 100))
        {
            string missing = points[0].Percent != 0 ? "0, the least" : "100, the greatest";
            throw new FaultException(Fault.Malformed, new(points[0].Attribute), $"Percentile {missing} value, is required.");
        }

        for (int i = 1; i < points.Count; i++)
        {
            var (before, point) = (points[i - 1], points[i]);
            var site = new Site(point.Attribute, Argument.Value);
            string values = before.Value is Number low && point.Value is Number high ? $" ({high.Value} against {low.Value})" : "";
            string message = $"Percentile {point.Percent} is less than percentile {before.Percent}{values}. "
                + "Values must not fall as the percent rises.";
            preconditions.Add(new(Functions.LessOrEqual.Of(before.Value, point.Value), new(Fault.Decreasing, site, message)));

            Wide weight = (point.Percent - before.Percent) / 100;
            var uniform = new Piece(site, PieceKind.Density, before.Value, point.Value, Formula: 1, weight, When: 1);
            pieces.Add(uniform with { IsTrusted = true, MayCollapse = true });
        }
    }

    private Wide Percent(PercentileSpec point)
    {
        if (Parse(point.Percent, point.Attribute, Argument.Percent) is Number { Value: var percent } && percent >= 0 && percent <= 100)
        {
            return percent;
        }

        var site = new Site(point.Attribute, Argument.Percent);
        throw new FaultException(Fault.Malformed, site, "The percent must be a constant from 0 to 100.");
    }
}
