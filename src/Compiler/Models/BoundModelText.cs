using Variates.Compiler.Declarations;
using Variates.Compiler.Expressions;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Parsing;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Models;

/// <summary>Writes a valid model at given inputs as a law expression: a mixture of its atoms and pieces, in the user's own words.</summary>
internal sealed class BoundModelText
{
    /// <summary>Quadrature knows the rise of a CDF to this share, so a start this near 0 is 0, and a rise this near 1 is 1.</summary>
    private const double CdfRounding = 1e-12;

    private readonly ModelSpec spec;
    private readonly Declaration bound;
    private readonly Scope scope;
    private readonly Precision precision;
    private readonly Budget budget = new(ModelCompiler.ConditionalWork, CancellationToken.None);

    private BoundModelText(ModelSpec spec, double[] inputs, Declaration bound)
    {
        (this.spec, this.bound) = (spec, bound);
        precision = bound.PrecisionFor(spec.Tolerance);
        scope = DeclarationReader.ConstantsOf(spec);
        for (int i = 0; i < inputs.Length; i++)
        {
            scope = scope.With(spec.Inputs[i].Name, Wide.FromDecimal(inputs[i]));
        }
    }

    /// <summary>Returns null if no law expression says the law, because it is too long or indexes a lookup by its own variable.</summary>
    /// <param name="spec">The model.</param>
    /// <param name="inputs">The value of each input.</param>
    /// <param name="bound">The model's declaration with those values put in.</param>
    public static string? Of(ModelSpec spec, double[] inputs, Declaration bound)
    {
        try
        {
            string text = new BoundModelText(spec, inputs, bound).Write();
            LawParser.Parse(text, Site.Model, Scope.Empty);
            return text;
        }
        catch (FaultException)
        {
            return null;
        }
    }

    private static string Rounded(Wide value) => LawText.Numeral(Wide.FromDecimal((double)value));

    private static string Between(Wide from, Wide to) => from == to ? Rounded(from) : $"uniform({Rounded(from)}, {Rounded(to)})";

    private static IEnumerable<Part> Measurements(Population population)
    {
        DataSpec data = population.Data;
        Wide unit = Declaration.ValueOf(population.Weight) / data.Weights.Sum();
        return data.Weights.Select((weight, i) => new Part(unit * weight, Between(data.Values[i], data.Values[data.Binned ? i + 1 : i])));
    }

    private string Write()
    {
        IEnumerable<Part> all = Atoms().Concat(spec.Pieces.SelectMany(Written)).Concat(Percentiles());
        Part[] parts = [.. all.Concat(bound.Populations.SelectMany(Measurements)).Where(part => part.Mass.Sign > 0)];
        if (parts is [var only])
        {
            return only.Law;
        }

        Wide total = parts.Aggregate(Wide.Zero, (sum, part) => sum + part.Mass);
        return $"mixture({string.Join(", ", parts.Select(part => $"{Rounded(part.Mass / total)}: {part.Law}"))})";
    }

    /// <summary>The atoms that have attributes of their own. Others come from a piece's law expression, and are written with it.</summary>
    private IEnumerable<Part> Atoms()
    {
        HashSet<int> attributes = [.. spec.Atoms.Select(atom => atom.Attribute)];
        return bound.Atoms.Where(atom => attributes.Contains(atom.Attribute))
            .Select(atom => new Part(Declaration.ValueOf(atom.Probability), Rounded(Declaration.ValueOf(atom.Position))));
    }

    private IEnumerable<Part> Percentiles() => bound.Pieces.Where(piece => piece.Site.Argument == Argument.Value)
        .Select(step => new Part(Declaration.ValueOf(step.Weight!), Between(Declaration.ValueOf(step.From), Declaration.ValueOf(step.To))));

    /// <summary>A <c>[Piecewise]</c> attribute, unless it carries nothing at these inputs.</summary>
    private IEnumerable<Part> Written(PieceSpec written)
    {
        Piece[] pieces = [.. bound.Pieces.Where(piece => piece.Site.Attribute == written.Attribute)];
        IEnumerable<Atom> atoms = bound.Atoms.Where(atom => atom.Attribute == written.Attribute);
        Wide mass = pieces.Select(piece => LawBuilder.MassOf(piece, precision, budget))
            .Concat(atoms.Select(atom => Declaration.ValueOf(atom.Probability)))
            .Aggregate(Wide.Zero, (sum, each) => sum + each);
        return mass.Sign > 0 ? [new(mass, LawOf(written, pieces))] : [];
    }

    private string LawOf(PieceSpec written, Piece[] pieces)
    {
        string from = written.From is null ? "-inf" : LawText.InlineFormula(written.From, scope);
        string to = written.To is null ? "inf" : LawText.InlineFormula(written.To, scope);
        string Cut(string law) => written.From is null && written.To is null ? law : $"truncate({law}, {from}, {to})";
        return written switch
        {
            { Density: { } density } => $"density({FormulaIn("x", density)}, {from}, {to})",
            { Mass: { } mass } => $"mass({FormulaIn("k", mass)}, {from}, {to})",
            { Cdf: { } cdf } => $"cdf({FromZeroToOne(FormulaIn("x", cdf), pieces[0])}, {from}, {to})",
            { Quantile: { } quantile } => Cut($"quantile({FormulaIn("u", quantile)})"),
            _ => Cut(LawText.InlineLaw(written.Family!, scope)),
        };
    }

    private string FormulaIn(string variable, string formula) => LawText.InlineFormula(formula, scope.With(variable, new Variable(0)));

    /// <summary>The CDF of a piece may start above 0 and end below 1, which that of a law expression may not.</summary>
    private string FromZeroToOne(string formula, Piece piece)
    {
        Measure measure = PieceMeasure.OfFormula(piece, Declaration.ValueOf(piece.From), Declaration.ValueOf(piece.To), precision, budget);
        Wide start = CdfJoins.Start(new Tape(piece.Formula), measure.Sections[0]);
        Wide rise = measure.Mass;
        string shifted = Wide.Abs(start) <= CdfRounding * rise ? formula : $"({formula}) - {LawText.Numeral(start)}";
        return Wide.Abs(rise - 1) <= CdfRounding ? shifted : $"({shifted}) / {Rounded(rise)}";
    }

    /// <summary>A component of the mixture: its probability, and its law as text.</summary>
    private sealed record Part(Wide Mass, string Law);
}
