using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// Cuts the laws of a box into segments. Atoms, ends and kinks may move with the inputs by a formula. Valleys and sharp bends are
/// found at the centre of the box, and stay put.
/// </summary>
internal static class Segmentation
{
    /// <summary>A count over more values than this is smooth enough for a curve.</summary>
    private const int WideCount = 120;

    /// <summary>The width of a count is taken between tails of a tenth of the default tolerance.</summary>
    private const double CountTail = 1e-11;

    /// <summary>The values at each end of a wide count that stay atoms, since the curve is not smooth there.</summary>
    private const int EndAtoms = 32;

    /// <summary>A valley or a bend is worth a cut if it has this many times the negligible probability on each side.</summary>
    private const double WorthACut = 100;

    public static bool IsWideCount(Law law) =>
        (law.Floored || (law.Continuum.Sections.Length == 0 && law.Atoms.Positions.All(x => x == Math.Floor(x))))
        && law.Invert(1 - CountTail) - law.Invert(CountTail) > WideCount;

    /// <summary>The segments that hold more than <paramref name="negligible"/> in some slice. The first slice is the centre.</summary>
    public static List<BoxSegment> Of(IReadOnlyList<Slice> slices, IReadOnlyList<Expr> formulas, bool asCurve, double negligible)
    {
        Slice centre = slices[0];
        Expr[] moving = [.. formulas.Select(cut => HeldIfStepped(cut, slices))];
        IEnumerable<double> Unexplained(Slice slice) =>
            (asCurve ? EndsOfCount(centre.Law) : Features(slice, slices, negligible)).Except(moving.Select(slice.Place));
        Expr[] hard = [.. moving, .. slices.SelectMany(Unexplained).Distinct().Select(x => (Expr)x)];
        List<Expr> soft = asCurve ? [] : ValleysAndBends(centre, hard, WorthACut * negligible);

        IEnumerable<Expr> finite = hard.Concat(soft).Where(cut => Math.Abs(centre.Place(cut)) <= double.MaxValue);
        IEnumerable<Expr> ordered = finite.GroupBy(centre.Place).OrderBy(same => same.Key).Select(same => same.First());
        Expr[] cuts = [double.NegativeInfinity, .. ordered, double.PositiveInfinity];
        List<BoxSegment> segments = [];
        for (int i = 1; i < cuts.Length; i++)
        {
            var between = new BoxSegment(cuts[i - 1], cuts[i], asCurve);
            if (!asCurve)
            {
                // A valley is no end of the support, so a draw need not be held to it.
                between.Least = cuts.Take(i).Last(cut => !soft.Contains(cut));
                between.Greatest = cuts.Skip(i).First(cut => !soft.Contains(cut));
            }

            segments.AddRange(i + 1 < cuts.Length ? [between, new(cuts[i], cuts[i])] : [between]);
        }

        bool Matters(BoxSegment segment) => slices.Select(segment.Levels).Any(levels => levels.End - levels.Start > negligible);
        return [.. segments.Where(Matters)];
    }

    /// <summary>A stepped formula is held at its value in this box. At the box's end, rounding could take it to the next step.</summary>
    private static Expr HeldIfStepped(Expr cut, IReadOnlyList<Slice> slices)
    {
        bool isStepped = cut.Nodes().Any(part => part.As(Functions.Floor) is not null);
        return isStepped && slices.All(slice => slice.Place(cut) == slices[0].Place(cut)) ? slices[0].Place(cut) : cut;
    }

    private static IEnumerable<double> EndsOfCount(Law law) =>
        Enumerable.Range(0, EndAtoms).SelectMany(i => new[] { law.Minimum + i, law.Maximum - i });

    /// <summary>The atoms of a slice. The centre adds those ends of its sections that most slices share.</summary>
    private static IEnumerable<double> Features(Slice slice, IReadOnlyList<Slice> slices, double negligible)
    {
        IEnumerable<double> atoms = slice.Law.Atoms.Positions.Where((_, i) => slice.Law.Atoms.Masses[i] > negligible);
        bool IsShared(double end) => 2 * slices.Count(other => Ends(other).Contains(end)) > slices.Count;
        return slice == slices[0] ? atoms.Concat(Ends(slice).Where(IsShared)) : atoms;
    }

    private static List<Expr> ValleysAndBends(Slice centre, Expr[] cuts, double least)
    {
        Law law = centre.Law;
        IEnumerable<int> curves = Enumerable.Range(0, law.Count).Where(i => law.Outline(i).Kind == StretchKind.Curve);
        Expr[] valleys = [.. curves.SelectMany(i => law.ValleysOf(i, least)).Select(x => (Expr)(double)x)];
        IEnumerable<double> places = cuts.Concat(valleys).Select(centre.Place).Where(x => !double.IsNaN(x));
        return [.. valleys, .. SharpBends.Of(law, places, least).Select(x => (Expr)x)];
    }

    private static IEnumerable<double> Ends(Slice slice) =>
        slice.Law.Continuum.Sections.SelectMany(section => new[] { (double)section.From, (double)section.To });
}
