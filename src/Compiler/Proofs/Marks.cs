using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Proofs;

/// <summary>A point to cut at. At a <paramref name="Rough"/> one the formula may jump, kink, branch or have a pole.</summary>
internal readonly record struct Mark(Wide X, bool Rough);

/// <summary>
/// Finds the points between which a formula is smooth and each of its terms is monotone, so that nothing hides from quadrature.
/// </summary>
internal static class Marks
{
    // Marks closer than this fraction of their size are one.
    private const double Distinct = 1e-24;

    // Endless marks are followed until the formula falls below any double, or else below any accuracy that is promised.
    private static readonly Wide BelowDoubles = Wide.Scale(1, -1100);
    private static readonly Wide BelowAccuracy = Wide.Scale(1, -110);

    /// <summary>The marks of a formula in slot 0, sorted, distinct and strictly inside the interval.</summary>
    /// <remarks>
    /// For a caller that asks at thousands of inputs, <paramref name="brisk"/> samples for the turns that algebra does not
    /// give, and does not search. Rough marks and the centres of bells and steps are found all the same.
    /// </remarks>
    public static IReadOnlyList<Mark> Find(Expr f, Wide from, Wide to, Budget budget, bool brisk = false)
    {
        if (!f.Uses(0) || !(from < to))
        {
            return [];
        }

        var workspace = new Workspace(budget);
        (List<Wide> Points, bool All) Collect(Interval range, bool rough)
        {
            Diligence diligence = rough ? Diligence.Thorough : brisk ? Diligence.Brisk : Diligence.Ordinary;
            var roots = new Roots(range.Low, range.High, diligence, workspace);
            return (rough ? roots.Breaks(f) : new Features(roots, workspace).Of(f), !roots.Overflowed);
        }

        (List<Wide> Points, bool All) smooth = Collect(new(from, to), rough: false), breaks = Collect(new(from, to), rough: true);
        if (!smooth.All || !breaks.All)
        {
            List<(Wide X, Wide Mass)> survey = Survey(new Curve(f, workspace), from, to, smooth.Points);
            smooth.Points.AddRange(smooth.All ? [] : Collect(Window(survey, BelowAccuracy), rough: false).Points);
            foreach (Wide negligible in new[] { BelowDoubles, BelowAccuracy }.TakeWhile(_ => !breaks.All))
            {
                (List<Wide> points, breaks.All) = Collect(Window(survey, negligible), rough: true);
                breaks.Points.AddRange(breaks.All ? points : []);
            }
        }

        if (!breaks.All)
        {
            string limit = FormattableString.Invariant($"{Roots.MostLevels:N0}");
            string message = $"The formula has more than the limit of {limit} jumps, kinks or poles where it is not negligible. "
                + "Narrow its range, or write a law on the integers with Mass.";
            throw new FaultException(Fault.Limit, Site.Model, message);
        }

        return Merge(smooth.Points.Select(x => new Mark(x, Rough: false)).Concat(breaks.Points.Select(x => new Mark(x, Rough: true))));
    }

    private static List<Mark> Merge(IEnumerable<Mark> marks)
    {
        var merged = new List<Mark>();
        foreach (Mark mark in marks.OrderBy(mark => mark.X))
        {
            if (merged.Count == 0 || mark.X - merged[merged.Count - 1].X > Wide.Abs(mark.X) * Distinct)
            {
                merged.Add(mark);
            }
            else if (mark.Rough)
            {
                merged[merged.Count - 1] = mark;
            }
        }

        return merged;
    }

    /// <summary>Estimates the mass near points at every scale around the ends, 0 and some known features.</summary>
    private static List<(Wide X, Wide Mass)> Survey(Curve curve, Wide from, Wide to, List<Wide> features)
    {
        // An irrational ratio, so that the points do not all fall on the zeros of a periodic factor.
        const double Ratio = 1.3247179572447460;
        const int FineSteps = 160;
        const int CoarseSteps = 100;
        const int MostFeatures = 8;
        var distances = new List<Wide> { 1 };
        Wide distance = Ratio;
        while (distances.Count < 2 * (FineSteps + CoarseSteps))
        {
            distances.AddRange([distance, 1 / distance]);
            distance *= distances.Count < 2 * FineSteps ? Ratio : 1000 * Ratio;
        }

        Wide[] anchors = [.. new[] { from, to, 0 }.Concat(features.Distinct().Take(MostFeatures)).Where(x => x.IsFinite).Distinct()];
        IEnumerable<Wide> around = anchors.SelectMany(x => distances.SelectMany(d => new[] { x - d, x + d }));
        Wide[] points = [from, .. around.Where(x => x > from && x < to).Distinct().OrderBy(x => x), to];
        Wide Mass(int i) => Wide.Abs(curve.At(points[i])) * Wide.Min(points[i + 1] - points[i - 1], Stretch.Far);
        return [.. points.Select((x, i) => (x, i > 0 && i < points.Length - 1 && Mass(i) is { IsFinite: true } mass ? mass : Wide.Zero))];
    }

    /// <summary>The range outside which the mass is a negligible fraction of the whole.</summary>
    private static Interval Window(List<(Wide X, Wide Mass)> survey, Wide negligible)
    {
        Wide least = survey.Max(point => point.Mass) * negligible;
        int first = survey.FindIndex(point => point.Mass >= least), last = survey.FindLastIndex(point => point.Mass >= least);
        return new(survey[Math.Max(first - 1, 0)].X, survey[Math.Min(last + 1, survey.Count - 1)].X);
    }
}
