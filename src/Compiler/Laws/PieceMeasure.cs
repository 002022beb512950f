using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws;

/// <summary>Turns a density or CDF formula into a measure.</summary>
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
            // Marks that a double cannot tell apart are one mark, and a rough one takes the place of a smooth one.
            bool isInside = !(mark.X <= from || mark.X >= to || IsSame(mark.X, to));
            bool repeatsLast = IsSame(mark.X, last) && (!mark.Rough || last == from);
            if (!isInside || repeatsLast)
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

    /// <summary>The smooth marks that lie inside an interval, in increasing order and each once.</summary>
    public static List<Wide> MarksInside(Wide from, Wide to, IEnumerable<Wide> points) =>
        Split(from, to, points.Select(x => new Mark(x, Rough: false))).First().Marks;

    /// <summary>A part of a section, not yet integrated. With <paramref name="count"/> it is a spread count of those masses.</summary>
    public static Section PartOf(Section section, Wide from, Wide to, Func<Wide, Wide>? count = null) =>
        new(from, to, section.Density, MarksInside(from, to, section.Marks)) { Count = count, IsFitted = section.IsFitted };

    public static Measure OfDensity(
        Wide from, Wide to, Func<Wide, Wide> density, IEnumerable<Mark> marks, Precision precision, Site site, Budget budget,
        int nesting = 0, bool isFitted = false)
    {
        var measure = new Measure();
        foreach ((Wide first, Wide last, List<Wide> smooth) in Split(from, to, marks))
        {
            measure.Sections.Add(new(first, last, density, smooth) { Nesting = nesting, IsFitted = isFitted });
        }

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

        Func<Wide, Wide> function = marginal.Density(density, piece.Inner, precision.Relative);
        return OfDensity(from, to, function, marks, precision, piece.Site, budget, piece.Inner.Count);
    }

    /// <summary>Whether two points are within one ulp of a double.</summary>
    private static bool IsSame(Wide a, Wide b) => a == b || (b.IsFinite && Wide.Abs(a - b) <= Wide.Scale(Wide.Abs(b), -52));
}
