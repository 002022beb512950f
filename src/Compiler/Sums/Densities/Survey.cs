using Variates.Compiler.Numerics;

namespace Variates.Compiler.Sums.Densities;

/// <summary>Reads off a finished fit the landmarks that later sums need, and lets go of those that proved to mark nothing.</summary>
internal static class Survey
{
    /// <summary>A density that changes within this share of the width around a point has a jump, a zero or a pole there.</summary>
    public const double BreakShare = 1e-5;

    /// <summary>A smooth anchor marks something if the fit came this many times nearer to it than it first stood.</summary>
    private const double Graded = 16;

    /// <summary>The order given to a break at which the density vanishes faster than a power, as the lognormal's does at 0.</summary>
    private const double FlatOrder = 4;

    /// <summary>Limits at a break whose logarithms are this close make it a kink, and not a jump.</summary>
    private const double Continuous = 1e-9;

    /// <summary>A peak counts when the logarithm of the density falls by this much on each side.</summary>
    private const double Prominence = 0.1;

    /// <summary>The search for a width stops at this share of its limit, well below <see cref="BreakShare"/>.</summary>
    private const double LeastWidthShare = BreakShare / 10;

    private const int PointsPerPatch = 12;

    public static List<Landmark> Landmarks(List<Anchor> anchors, List<Trial> trials, DensityPatch[] patches, Cumulative cumulative)
    {
        Dictionary<Anchor, Trial> before = [], after = [];
        foreach (Trial trial in trials)
        {
            if (trial.Span.AtStart is { } start)
            {
                after[start] = trial;
            }

            if (trial.Span.AtEnd is { } end)
            {
                before[end] = trial;
            }
        }

        HashSet<Wide> origins = [.. patches.Where(patch => !patch.Tract.IsLinear).Select(patch => patch.Tract.Origin.Anchor)];
        List<Landmark> landmarks = [];
        for (int i = 0; i < anchors.Count; i++)
        {
            Landmark landmark = anchors[i].Landmark;
            DensityPatch? left = before.TryGetValue(anchors[i], out Trial? ending) ? ending.Patch : null;
            DensityPatch? right = after.TryGetValue(anchors[i], out Trial? starting) ? starting.Patch : null;
            if (landmark.IsBreak && (left is not null || right is not null || origins.Contains(landmark.X)))
            {
                landmarks.Add(landmark with { Order = Order(landmark.Order, left, right) });
            }
            else if (!landmark.IsBreak && (IsGraded(left, i - 1) || IsGraded(right, i + 1)))
            {
                landmarks.Add(landmark);
            }

            bool IsGraded(DensityPatch? patch, int neighbour) => patch is not null
                && (neighbour < 0 || neighbour == anchors.Count ? origins.Contains(landmark.X)
                    : Graded * patch.Tract.Width < Wide.Abs(anchors[neighbour].Landmark.X - landmark.X));
        }

        landmarks.RemoveAll(each => each.Order > Landmark.HighestOrder);
        landmarks.AddRange(Peaks(patches));

        // To a much wider law, the whole of this one is a single feature.
        double quartiles = (double)cumulative.Quantile(0.75).From(cumulative.Quantile(0.25));
        Place median = cumulative.Quantile(0.5);
        landmarks.Add(Landmark.Feature(median.Value, WidthAt(place => Patch.LogAt(patches, place, Wide.Zero), median, quartiles / 2)));
        return landmarks;
    }

    /// <summary>The distance, up to a limit, within which the logarithm of a density changes by less than 1.</summary>
    public static double WidthAt(Func<Place, double> log, Place place, double limit)
    {
        double width = limit, here = log(place);
        bool IsNear(int side) => Math.Abs(log(place.Plus(side * width)) - here) <= 1;
        while (width > LeastWidthShare * limit && !(IsNear(-1) && IsNear(1)))
        {
            width /= 2;
        }

        return width;
    }

    /// <summary>The logarithm of the density at places close enough to show its shape, in increasing order.</summary>
    public static IEnumerable<(Place Place, double Log)> Profile(DensityPatch[] patches)
    {
        for (int i = 0; i < patches.Length; i++)
        {
            Tract tract = patches[i].Tract;
            for (int point = 0; point <= PointsPerPatch && tract.Grading != Grading.Stub; point++)
            {
                double coordinate = (double)(tract.Sign > 0 ? point : PointsPerPatch - point) / PointsPerPatch;
                yield return (tract.At(coordinate), patches[i].LogAt(coordinate));
            }

            if (tract.Grading == Grading.Stub)
            {
                yield return (tract.Origin, patches[i].LogPeak);
            }

            if (i + 1 == patches.Length || patches[i + 1].Tract.Start != tract.End)
            {
                yield return (tract.End, double.NegativeInfinity);
            }
        }
    }

    /// <summary>The order of a break, corrected by what the patches beside it show.</summary>
    private static double Order(double expected, DensityPatch? left, DensityPatch? right)
    {
        if (left is SeriesPatch && right is SeriesPatch)
        {
            return Math.Abs(left.LogAt(1) - right.LogAt(0)) < Continuous ? Math.Max(2, expected) : expected;
        }

        double rate = Math.Min(left?.Rate ?? double.PositiveInfinity, right?.Rate ?? double.PositiveInfinity);
        return double.IsInfinity(rate) ? Math.Max(FlatOrder, expected) : rate;
    }

    /// <summary>The smooth peaks.</summary>
    private static IEnumerable<Landmark> Peaks(DensityPatch[] patches)
    {
        List<(Place Place, double Log)> profile = [.. Profile(patches)];
        int top = 0;
        double floor = double.NegativeInfinity;
        bool rising = true;
        for (int i = 1; i < profile.Count; i++)
        {
            double log = profile[i].Log;
            if (rising && log < profile[top].Log - Prominence)
            {
                if (Peak(profile, top, i) is { } peak)
                {
                    yield return peak;
                }

                (rising, floor) = (false, log);
            }
            else if (rising ? log > profile[top].Log : log > floor + Prominence)
            {
                (rising, top) = (true, i);
            }

            floor = Math.Min(floor, log);
        }

        Landmark? Peak(List<(Place Place, double Log)> points, int index, int fallen)
        {
            double Log(Place place) => Patch.LogAt(patches, place, Wide.Zero);
            Place place = points[index].Place;
            double limit = 4 * (double)points[fallen].Place.From(place), width = limit > 0 ? WidthAt(Log, place, limit) : 0;

            // The density changes within any width of a jump or a pole, which has a landmark already.
            return width > BreakShare * limit ? Landmark.Feature(place.Value, width) : null;
        }
    }
}
