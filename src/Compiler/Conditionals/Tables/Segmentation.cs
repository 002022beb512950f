using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Conditionals;

/// <summary>Cuts the laws of a box into segments: at atoms, ends and kinks, which may move by a formula, and at valleys and bends, which stay put.</summary>
internal static class Segmentation
{
    /// <summary>A count over more values than this is smooth enough for a curve.</summary>
    private const int WideCount = 120;

    /// <summary>The values at each end of a wide count that stay atoms, since the curve is not smooth there.</summary>
    private const int EndAtoms = 32;

    public static bool IsWideCount(Law law) =>
        (law.Floored || (law.Continuum.Sections.Length == 0 && law.Atoms.Positions.All(x => x == Math.Floor(x))))
        && law.Invert(1 - 1e-11) - law.Invert(1e-11) > WideCount;

    /// <summary>The segments that hold more than <paramref name="negligible"/> in some slice. The first slice is the centre.</summary>
    public static List<BoxSegment> Of(IReadOnlyList<Slice> slices, IReadOnlyList<Expr> formulas, bool asCurve, double negligible)
    {
        Slice centre = slices[0];

        // A stepped formula is held at its value in this box: at the box's end, rounding could take it to the next step.
        formulas = [.. formulas.Select(cut => cut.Nodes().Any(part => part.As(Functions.Floor) is not null) && slices.All(slice => slice.Place(cut) == centre.Place(cut)) ? centre.Place(cut) : cut)];
        List<Expr> valleys = asCurve ? [] : [.. Enumerable.Range(0, centre.Law.Count).Where(i => centre.Law.Outline(i).Kind == StretchKind.Curve).SelectMany(i => centre.Law.ValleysOf(i, 100 * negligible)).Select(x => (Expr)(double)x)];
        IEnumerable<double> Features(Slice slice) => asCurve
            ? Enumerable.Range(0, EndAtoms).SelectMany(i => new[] { centre.Law.Minimum + i, centre.Law.Maximum - i })
            : slice.Law.Atoms.Positions.Where((_, i) => slice.Law.Atoms.Masses[i] > negligible)
                .Concat(centre == slice ? Ends(slice).Where(x => 2 * slices.Count(other => Ends(other).Contains(x)) > slices.Count) : []);
        IEnumerable<Expr> still = slices.SelectMany(slice => Features(slice).Except(formulas.Select(slice.Place))).Distinct().Select(x => (Expr)x);
        valleys.AddRange(asCurve ? [] : SharpBends.Of(centre.Law, formulas.Concat(still).Concat(valleys).Select(centre.Place).Where(x => !double.IsNaN(x)), 100 * negligible).Select(x => (Expr)x));
        Expr[] cuts =
        [
            double.NegativeInfinity,
            .. formulas.Concat(still).Concat(valleys).Where(cut => Math.Abs(centre.Place(cut)) <= double.MaxValue)
                .GroupBy(centre.Place).OrderBy(same => same.Key).Select(same => same.First()),
            double.PositiveInfinity,
        ];
        List<BoxSegment> segments = [];
        for (int i = 1; i < cuts.Length; i++)
        {
            // A valley is no end of the support, so a draw need not be held to it.
            BoxSegment between = new(cuts[i - 1], cuts[i], asCurve);
            between.Least = asCurve ? between.Least : cuts.Take(i).Last(cut => !valleys.Contains(cut));
            between.Greatest = asCurve ? between.Greatest : cuts.Skip(i).First(cut => !valleys.Contains(cut));
            segments.AddRange(i + 1 < cuts.Length ? [between, new(cuts[i], cuts[i])] : [between]);
        }

        return [.. segments.Where(segment => slices.Any(slice => segment.Levels(slice) is var (start, end) && end - start > negligible))];
    }

    private static IEnumerable<double> Ends(Slice slice) => slice.Law.Continuum.Sections.SelectMany(section => new[] { (double)section.From, (double)section.To });
}
