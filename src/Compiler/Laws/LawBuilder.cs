using System.Globalization;
using Variates.Compiler.Declarations;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws;

/// <summary>Makes the law of a declaration with no inputs left, and refuses one whose numbers do not add up.</summary>
internal static class LawBuilder
{
    /// <summary>How far the total may be from 1, and one CDF piece from the next.</summary>
    public const double Slack = 1e-9;

    /// <summary>A check of a total also allows this many times the error of quadrature, which is only an estimate.</summary>
    public const double ErrorMargin = 10;

    /// <summary>
    /// A component is integrated this much further out than its mixture, in whose tail its end would otherwise be a step.
    /// </summary>
    private const double ComponentDepth = 1e-6;

    /// <summary>A total is too uncertain to sample when its error passes both the first times the precision, and the second.</summary>
    private const double MostErrorInPrecisions = 1e3, HarmlessError = 1e-12;

    /// <summary>The share by which rounding alone moves an integral.</summary>
    private const double QuadratureRounding = 4e-15;

    /// <summary>The share by which rounding alone moves a total, and so the least error that a message claims.</summary>
    private const double LeastStatedError = 1e-15;

    /// <summary>A weight such as 0.9 - p may fall this far below 0 when the input p is the double nearest to 0.9.</summary>
    private const double InputRounding = 2e-16;

    public static Law Build(Declaration declaration, Precision precision, Budget budget)
    {
        if (declaration.Preconditions.FirstOrDefault(each => Declaration.ValueOf(each.Condition).Sign <= 0) is { } broken)
        {
            throw new FaultException(broken.Otherwise);
        }

        if (declaration.Atoms.Count + declaration.Pieces.Count + declaration.Populations.Count == 0)
        {
            throw new FaultException(Fault.Uncovered, Site.Model, "No atom or piece applies. Add one, or widen a When condition.");
        }

        var all = new Measure();
        all.Atoms.AddRange(declaration.Atoms.Select(Evaluate));
        foreach (Population population in declaration.Populations)
        {
            all.Add(Measured(population, budget));
        }

        bool onlyCounts = all.Sections.Count == 0
            && all.Atoms.All(atom => atom.X == Math.Floor(atom.X))
            && declaration.Pieces.All(piece => piece.IsCount);
        bool goesDeeper = declaration.Pieces.Count > 1 && !precision.IsAbsolute;
        Precision piecePrecision = goesDeeper ? precision with { Depth = precision.Depth * ComponentDepth } : precision;
        List<MeasuredPiece> pieces = [];
        foreach (Piece piece in declaration.Pieces)
        {
            if (piece.Collapse is { } collapse && Declaration.ValueOf(collapse.When).Sign > 0)
            {
                all.Add(new() { Atoms = { Collapsed(piece, Declaration.ValueOf(collapse.At)) } });
                continue;
            }

            (Wide from, Wide to) = Bounds(piece);
            Measure measure = Weighted(piece, from, to, piecePrecision, onlyCounts, budget);
            pieces.Add(new(piece, from, to, measure));
            all.Add(measure);
        }

        Wide total = all.Mass;
        CdfJoins.CheckWhole(pieces, all, declaration.Normalize ? total : 1);
        CheckTotal(declaration, total, all.Error, pieces);
        return Normalized(all, precision, budget);
    }

    /// <summary>Scales a measure to a total of exactly 1.</summary>
    public static Law Normalized(Measure measure, Precision precision, Budget budget)
    {
        List<Section> sections = Overlaps.Resolve(measure.Sections, precision, budget);
        Wide atoms = measure.AtomMass;
        Wide continuous = sections.Aggregate(Wide.Zero, (sum, section) => sum + section.Mass);
        Wide total = atoms + continuous;
        if (measure.Error > Wide.Max(MostErrorInPrecisions * precision.Relative, HarmlessError) * total)
        {
            string message = $"The total is known only to {measure.Error / total} of itself: "
                + "the law has a pole or a tail too slow to sum, or is narrower than a double can resolve.";
            throw new FaultException(Fault.Limit, Site.Model, message);
        }

        // If only the rounding of quadrature keeps the total from 1, the atoms keep their exact probabilities.
        bool keepAtoms = Wide.Abs(total - 1) < QuadratureRounding * continuous;
        Wide factor = keepAtoms ? (1 - atoms) / continuous : 1 / total;
        sections.ForEach(section => section.Multiply(factor));
        var table = new AtomTable(measure.Atoms, keepAtoms ? 1 : factor);
        return new(table, new Continuum(sections)) { Unbounded = measure.Unbounded, KnownMoments = measure.Moments };
    }

    /// <summary>The probability that a piece with no inputs left adds to its law.</summary>
    public static Wide MassOf(Piece piece, Precision precision, Budget budget)
    {
        if (piece.Collapse is { } collapse && Declaration.ValueOf(collapse.When).Sign > 0)
        {
            return Collapsed(piece, Declaration.ValueOf(collapse.At)).Mass;
        }

        if (piece.Weight is { } weight)
        {
            return Declaration.ValueOf(weight);
        }

        (Wide from, Wide to) = Bounds(piece);
        return Weighted(piece, from, to, precision, onlyCounts: true, budget).Mass;
    }

    /// <summary>The fault of a total that is not 1.</summary>
    public static FaultException TotalFault(Wide total, Wide error, Site site)
    {
        if (total.Sign <= 0)
        {
            return new(Fault.Total, site, "The total probability is 0, not 1.");
        }

        bool fitsDouble = total > 1e-300 && total < 1e300;
        string figure = fitsDouble ? ((double)total).ToString("G12", CultureInfo.InvariantCulture) : total.ToString();
        double statedError = (double)Wide.Max(error, LeastStatedError * total);
        string bound = error.Sign > 0 ? $" (to within {statedError.ToString("0e+0", CultureInfo.InvariantCulture)})" : "";
        string message = $"The total probability is {figure}{bound}, not 1. "
            + "Correct the law, or add [Distribution(Normalize = true)] if its weights are relative.";
        return new(Fault.Total, site, message, new NormalizeRemedy());
    }

    private static (double X, Wide Mass) Evaluate(Atom atom)
    {
        Wide position = Declaration.ValueOf(atom.Position);
        Wide mass = Amount(atom.Probability, new(atom.Attribute, Argument.Probability), "probability");
        bool fitsDouble = ((Wide)(double)position).IsFinite;
        if (fitsDouble || (mass.IsZero && !position.IsNaN))
        {
            return ((double)position, mass);
        }

        Fault fault = position.IsNaN ? Fault.Undefined : Fault.Malformed;
        var site = new Site(atom.Attribute, Argument.Position);
        throw new FaultException(fault, site, $"The atom's position is {position}. It must be a finite double.");
    }

    /// <summary>Turns a piece with a spread of 0 into an atom, which has no mass if the piece's bounds leave the point out.</summary>
    private static (double X, Wide Mass) Collapsed(Piece piece, Wide point)
    {
        bool isCut = !piece.MayCollapse && (point < Declaration.ValueOf(piece.From) || point > Declaration.ValueOf(piece.To));
        Wide weight = Amount(piece.Weight ?? 1, new(piece.Site.Attribute, Argument.Weight), "weight");
        if (isCut && piece.Weight is not null && weight.Sign > 0)
        {
            string message = $"With a spread of 0 the law is the point {point}, which the bounds leave out.";
            throw new FaultException(Fault.Total, piece.Site, message);
        }

        return Evaluate(new(piece.Site.Attribute, point, isCut ? 0 : weight, 1));
    }

    /// <summary>The value of a probability or a weight, which must be finite and not negative.</summary>
    private static Wide Amount(Formulas.Expr formula, Site site, string name)
    {
        Wide amount = Declaration.ValueOf(formula);
        if (amount < -InputRounding)
        {
            throw new FaultException(Fault.Negative, site, $"The {name} is {amount}. It cannot be negative.");
        }

        if (!amount.IsFinite)
        {
            Fault fault = amount.IsNaN ? Fault.Undefined : Fault.Total;
            throw new FaultException(fault, site, $"The {name} is {amount}. It must be a finite number.");
        }

        return Wide.Max(0, amount);
    }

    private static Measure Measured(Population population, Budget budget)
    {
        DataSpec data = population.Data;
        var measure = new Measure();
        for (int i = 0; i < data.Weights.Count; i++)
        {
            budget.Spend(1);
            if (data.Binned && data.Values[i + 1] > data.Values[i])
            {
                measure.Sections.Add(Section.Of(new FlatPanel(data.Values[i], data.Values[i + 1], data.Weights[i]), []));
            }
            else
            {
                measure.Atoms.Add((data.Values[i], data.Weights[i]));
            }
        }

        measure.Multiply(Amount(population.Weight, new(data.Attribute, Argument.Weight), "weight") / measure.Mass);
        return measure;
    }

    private static (Wide From, Wide To) Bounds(Piece piece)
    {
        Wide from = Declaration.ValueOf(piece.From), to = Declaration.ValueOf(piece.To);
        bool mayBePoint = piece.Kind is PieceKind.Mass or PieceKind.Point or PieceKind.Derived || piece.MayCollapse;
        bool isPoint = from == to && from.IsFinite && mayBePoint;
        if (!(from < to || isPoint))
        {
            Site site = piece.Site.Length > 0 ? piece.Site : new(piece.Site.Attribute);
            throw new FaultException(Fault.Malformed, site, piece.IsTrusted && piece.Site.Argument == Argument.Family
                ? $"The piece's interval holds none of the family's support: it runs from {from} to {to}."
                : $"The piece runs from {from} to {to}. Its first bound must be less than its second.");
        }

        return piece.Kind == PieceKind.Mass ? (Wide.Ceiling(from), Wide.Floor(to)) : (from, to);
    }

    /// <summary>The measure of a piece, checked and then scaled to its share of the law.</summary>
    private static Measure Weighted(Piece piece, Wide from, Wide to, Precision precision, bool onlyCounts, Budget budget)
    {
        Wide? weight = piece.Weight is null ? null : Amount(piece.Weight, new(piece.Site.Attribute, Argument.Weight), "weight");
        if (weight is { IsZero: true } || (from == to && piece.MayCollapse && piece.Kind != PieceKind.Mass))
        {
            return from == to ? new() { Atoms = { ((double)from, weight ?? 0) } } : new();
        }

        Measure measure = Unscaled(piece, from, to, precision, onlyCounts, budget);
        if (piece.Kind == PieceKind.Cdf && weight is not null)
        {
            CdfJoins.CheckComponent(piece, measure);
        }

        if (piece.Complete is var (start, end))
        {
            (Wide least, Wide greatest) = (Declaration.ValueOf(start), Declaration.ValueOf(end));
            bool isUncut = least == from && greatest == to;
            CdfJoins.CheckComplete(piece, isUncut ? measure : Unscaled(piece, least, greatest, precision, onlyCounts: false, budget));
        }

        if (piece.Whole is var (first, last))
        {
            Measure uncut = Unscaled(piece, Declaration.ValueOf(first), Declaration.ValueOf(last), precision, onlyCounts: true, budget);
            measure.Multiply(1 / uncut.Mass);
        }

        if (weight is { } share)
        {
            Wide mass = measure.Mass;
            if (mass.Sign <= 0)
            {
                string message = $"The piece has no probability from {from} to {to}, so it cannot be scaled to its weight.";
                throw new FaultException(Fault.Total, piece.Site, message);
            }

            measure.Multiply(share / mass);
        }

        return measure;
    }

    private static Measure Unscaled(Piece piece, Wide from, Wide to, Precision precision, bool onlyCounts, Budget budget)
    {
        if (piece.Kind == PieceKind.Point)
        {
            Wide mass = new Marginal(piece.Site, budget).Integral(piece.Formula, piece.Inner, from, precision.Relative);
            return new() { Atoms = { ((double)from, mass) } };
        }

        return piece.Kind switch
        {
            PieceKind.Mass => CountMeasure.Of(piece, from, to, precision, onlyCounts, budget),
            PieceKind.Derived => DerivedPieces.Of(piece, from, to, precision, onlyCounts, budget),
            PieceKind.Quantile => QuantileMeasure.Of(piece, from, to, precision, budget),
            _ => PieceMeasure.OfFormula(piece, from, to, precision, budget),
        };
    }

    private static void CheckTotal(Declaration declaration, Wide total, Wide error, List<MeasuredPiece> pieces)
    {
        if (total.Sign > 0 && (declaration.Normalize || Wide.Abs(total - 1) <= Slack + (ErrorMargin * error)))
        {
            return;
        }

        // The fault is shown on the formula if that alone sets the total, and otherwise on the last attribute that adds to it.
        int lastAttribute = declaration.Pieces.Select(piece => piece.Site.Attribute)
            .Concat(declaration.Atoms.Select(atom => atom.Attribute))
            .Concat(declaration.Populations.Select(population => population.Data.Attribute))
            .Max();
        Site site = declaration.Atoms.Count == 0 && pieces is [{ Piece.Weight: null } only] ? only.Piece.Site : new(lastAttribute);
        throw TotalFault(total, error, site);
    }
}
