using Variates.Compiler.Numerics;

namespace Variates.Compiler.Sums.Densities;

/// <summary>A landmark that a fit is graded toward. Nearer to it than <paramref name="Clearance"/> lies no other feature.</summary>
internal sealed record Anchor(Landmark Landmark, double Clearance)
{
    public Place Place => new(Landmark.X, Wide.Zero);
}

/// <summary>Chooses the landmarks that a fit needs.</summary>
internal static class Anchors
{
    /// <summary>A feature still shows at this many of its widths, so an anchor on a sharper one that near serves for both.</summary>
    private const double SharedWithinWidths = 3;

    /// <summary>The density may vanish at a break, which therefore serves for a feature only if it lies well inside that.</summary>
    private const double BreakServesWithinWidths = 0.5;

    /// <summary>Beyond this many breaks, those of the higher orders are left to halving, which is then the cheaper.</summary>
    private const int ManyBreaks = 100;
    private const double HighestOrderOfMany = 5;

    /// <summary>Returns anchors in increasing order, with one at each finite end.</summary>
    public static List<Anchor> Choose(IEnumerable<Landmark> landmarks, Wide low, Wide high)
    {
        bool IsInside(Landmark each) => (each.X >= low || Place.AreSame(each.X, low)) && (each.X <= high || Place.AreSame(each.X, high));
        List<Landmark> all = [.. landmarks];
        List<Landmark> breaks = Breaks(all.Where(each => each.IsBreak && IsInside(each)), low, high);
        List<Anchor> anchors = [.. breaks.Select(each => new Anchor(each, double.PositiveInfinity))];
        List<Wide> positions = [.. breaks.Select(each => each.X)];
        foreach (Landmark feature in all.Where(each => !each.IsBreak).OrderBy(each => each.Width))
        {
            Insert(feature with { X = Wide.Max(low, Wide.Min(high, feature.X)) }, anchors, positions);
        }

        for (int i = 0; i < anchors.Count; i++)
        {
            double before = i > 0 ? (double)(positions[i] - positions[i - 1]) : double.PositiveInfinity;
            double after = i + 1 < anchors.Count ? (double)(positions[i + 1] - positions[i]) : double.PositiveInfinity;
            anchors[i] = anchors[i] with { Clearance = Math.Min(anchors[i].Clearance, Math.Min(before, after)) };
        }

        return anchors;
    }

    /// <summary>The distinct breaks in increasing order, each with the lowest order that it is given.</summary>
    private static List<Landmark> Breaks(IEnumerable<Landmark> given, Wide low, Wide high)
    {
        IEnumerable<Landmark> ends = new[] { low, high }.Where(end => end.IsFinite).Select(end => Landmark.Break(end, double.MaxValue));
        List<Landmark> breaks = [];
        foreach (Landmark each in given.Where(each => each.Order <= Landmark.HighestOrder).Concat(ends).OrderBy(each => each.X))
        {
            int last = breaks.Count - 1;
            if (last >= 0 && Place.AreSame(breaks[last].X, each.X))
            {
                breaks[last] = breaks[last] with { Order = Math.Min(breaks[last].Order, each.Order) };
            }
            else
            {
                breaks.Add(each);
            }
        }

        if (breaks.Count > ManyBreaks)
        {
            breaks.RemoveAll(each => each.Order > HighestOrderOfMany && !Place.AreSame(each.X, low) && !Place.AreSame(each.X, high));
        }

        return breaks;
    }

    /// <summary>Adds a feature, unless a neighbour serves for it. Features come sharpest first.</summary>
    private static void Insert(Landmark feature, List<Anchor> anchors, List<Wide> positions)
    {
        int found = positions.BinarySearch(feature.X), index = found >= 0 ? found : ~found;
        for (int i = Math.Max(0, index - 1); i <= index && i < anchors.Count; i++)
        {
            double reach = feature.Width * (anchors[i].Landmark.IsBreak ? BreakServesWithinWidths : SharedWithinWidths);
            if (Wide.Abs(Place.Sum(feature.X, -positions[i])) <= reach)
            {
                anchors[i] = anchors[i] with { Clearance = Math.Min(anchors[i].Clearance, feature.Width) };
                return;
            }
        }

        anchors.Insert(index, new(feature, feature.Width));
        positions.Insert(index, feature.X);
    }
}
