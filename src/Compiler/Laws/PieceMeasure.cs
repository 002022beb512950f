using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws;

/// <summary>Turns a density, CDF or quantile formula into a measure.</summary>
internal static class PieceMeasure
{
    /// <summary>The formula as a function that charges each evaluation to the budget.</summary>
    public static Func<Wide, Wide> Function(Expr formula, Budget budget)
    {
        var tape = new Tape(formula);
        return x =>
        {
            budget.Spend(tape.Cost);
            return tape.Evaluate(x);
        };
    }

    /// <summary>Cuts an interval at the rough marks, and hands each part the smooth ones inside it.</summary>
    public static IEnumerable<(Wide From, Wide To, List<Wide> Marks)> Split(Wide from, Wide to, IEnumerable<Mark> marks)
    {
        List<Wide> smooth = [];
        Wide last = from;
        foreach (Mark mark in marks.OrderBy(mark => mark.X).ThenBy(mark => !mark.Rough))
        {
            // Marks that a double cannot tell apart are one mark.
            if (mark.X <= from || mark.X >= to || IsSame(mark.X, to) || (IsSame(mark.X, last) && (!mark.Rough || last == from)))
            {
                continue;
            }

            last = mark.X;
            if (mark.Rough)
            {
                smooth.RemoveAll(x => IsSame(x, mark.X));
                yield return (from, mark.X, smooth);
                (from, smooth) = (mark.X, []);
            }
            else
            {
                smooth.Add(mark.X);
            }
        }

        yield return (from, to, smooth);
    }

    public static Measure OfDensity(Wide from, Wide to, Func<Wide, Wide> density, IEnumerable<Mark> marks, Precision precision, Site site, Budget budget, int nesting = 0)
    {
        var measure = new Measure();
        measure.Sections.AddRange(Split(from, to, marks).Select(part => new Section(part.From, part.To, density, part.Marks) { Nesting = nesting }));
        measure.Error = Paneling.Integrate(measure.Sections, precision, site, budget).Error;
        return measure;
    }

    /// <summary>A CDF is differentiated and integrated again, since 1 - F has no digits left in the upper tail.</summary>
    public static Measure OfFormula(Piece piece, Wide from, Wide to, Precision precision, Budget budget)
    {
        Expr density = piece.Kind == PieceKind.Cdf ? piece.Formula.Derivative(0) : piece.Formula;
        var marginal = new Marginal(piece.Site, budget);
        IEnumerable<Mark> marks = marginal.MarksOf(density, piece.Inner, from, to, brisk: precision.IsAbsolute);
        if (piece.Kind == PieceKind.Cdf)
        {
            marks = marks.Concat(Marks.Find(piece.Formula, from, to, budget, brisk: true).Where(mark => mark.Rough));
        }

        return OfDensity(from, to, marginal.Density(density, piece.Inner, precision.Relative), marks, precision, piece.Site, budget, piece.Inner.Count);
    }

    /// <summary>Where a quantile formula is flat it makes an atom, and where it jumps, a gap.</summary>
    public static Measure OfQuantile(Piece piece, Wide from, Wide to, Precision precision, Budget budget)
    {
        Expr derivative = piece.Formula.Derivative(0);
        Func<Wide, Wide> value = Function(piece.Formula, budget), slope = Function(derivative, budget);
        IEnumerable<Mark> marks = Marks.Find(piece.Formula, 0, 1, budget).Concat(Marks.Find(derivative, 0, 1, budget));
        var measure = new Measure();
        Wide reached = Wide.NegativeInfinity;
        foreach ((Wide first, Wide last, List<Wide> turns) in Split(0, 1, marks))
        {
            Wide width = last - first, middle = value(first + (width / 2));
            bool flat = Rounding.AreClose(value(first + (width / 1e6)), middle) && Rounding.AreClose(value(last - (width / 1e6)), middle);
            QuantilePanel? panel = flat ? null : new(
                new(value, slope, new(first, false), width / 2), new(value, slope, new(last, true), width / 2), width, [.. turns.Select(u => u - first)], piece.Site, budget);
            (Wide low, Wide high) = panel is null ? (middle, middle) : (panel.From, panel.To);
            if (!middle.IsFinite || low.IsNaN || high.IsNaN)
            {
                throw new FaultException(Fault.Undefined, piece.Site, $"The quantile function has no finite value for u from {first} to {last}.");
            }

            if (high < low || (low < reached && !(reached - low <= 1e-15 * (Wide.Abs(middle) + Wide.Abs(low)) && low.IsFinite)))
            {
                string fall = high < low ? $"from {low} at u = {first} to {high} at u = {last}" : $"from {reached} to {low} at u = {first}";
                throw new FaultException(Fault.Decreasing, piece.Site, $"The quantile function falls {fall}. It must never decrease.");
            }

            // Where the proof was undecided, a dip still shows at the marks.
            if (turns.Zip(turns.Skip(1), (a, b) => (a, b)).Concat(turns.SelectMany(u => new[] { (first + (0.999 * (u - first)), u), (u, last - (0.999 * (last - u))) }))
                .FirstOrDefault(pair => value(pair.Item1) - value(pair.Item2) > 1e-20 * Wide.Abs(value(pair.Item1))) is var (before, after) && before < after)
            {
                throw new FaultException(Fault.Decreasing, piece.Site, $"The quantile function falls from {value(before)} at u = {before} to {value(after)} at u = {after}. It must never decrease.");
            }

            reached = high;
            if (panel is null && middle >= from && middle <= to)
            {
                measure.Atoms.Add(((double)middle, width));
            }
            else if (panel is not null && low < to && high > from)
            {
                Section whole = Section.Of(panel, [.. turns.Select(value).Append(middle).Distinct().OrderBy(x => x)]);
                measure.Add(low >= from && high <= to ? new() { Sections = { whole } }
                    : OfDensity(Wide.Max(from, low), Wide.Min(to, high), whole.Density, whole.Marks.Select(x => new Mark(x, false)), precision, piece.Site, budget));
            }
        }

        return measure;
    }

    private static bool IsSame(Wide a, Wide b) => a == b || (b.IsFinite && Wide.Abs(a - b) <= Wide.Scale(Wide.Abs(b), -52));
}
