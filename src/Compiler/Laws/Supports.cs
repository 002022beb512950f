using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws;

/// <summary>Puts extents together into a support.</summary>
internal static class Supports
{
    /// <summary>More separate extents than this are described by one that spans them.</summary>
    private const int MostExtents = 2048;

    /// <summary>Past a gap, u changes in steps of 2^-53, so a draw is taken to come no nearer to an end at 0 than this share.</summary>
    private const double NearestShare = 1e-20;

    /// <summary>Joins what overlaps or abuts. A point at the end of an interval stays, since it has probability of its own.</summary>
    public static Support Union(ValueKind kind, IEnumerable<Extent> extents, double leastDraw, double greatestDraw)
    {
        List<Extent> joined = [];
        foreach (Extent extent in extents.OrderBy(extent => extent.Low).ThenBy(extent => extent.High))
        {
            if (joined is [.., var last] && Continues(last, extent))
            {
                double high = Math.Max(last.High, extent.High);
                joined[joined.Count - 1] = last with { High = high, Integers = last.Integers && extent.Integers };
            }
            else
            {
                joined.Add(extent);
            }
        }

        if (joined.Count > MostExtents)
        {
            joined = [Extent.Between(joined[0].Low, joined[joined.Count - 1].High, joined.All(extent => extent.Integers))];
        }

        return new(kind, joined.Select(extent => WithDraws(extent, leastDraw, greatestDraw)).ToArray());
    }

    /// <summary>Whether an extent makes one with the extent before it.</summary>
    private static bool Continues(Extent last, Extent next)
    {
        if (next.Integers && last.Integers && next.Low <= last.High + 1)
        {
            return true;
        }

        return next.IsPoint ? next.Low < last.High || (last.IsPoint && next.Low == last.High) : !last.IsPoint && next.Low <= last.High;
    }

    /// <summary>Records how far draws reach in one extent, given how far they reach in the whole law.</summary>
    private static Extent WithDraws(Extent extent, double leastDraw, double greatestDraw)
    {
        if (extent.IsPoint)
        {
            return extent with { LeastDraw = extent.Low, GreatestDraw = extent.High };
        }

        bool startsAtZeroPastGap = extent.Low == 0 && !extent.Integers && leastDraw < 0;
        double nearest = startsAtZeroPastGap ? Math.Min(1, extent.High) * NearestShare : extent.Low;
        return extent with { LeastDraw = Math.Max(nearest, leastDraw), GreatestDraw = Math.Min(extent.High, greatestDraw) };
    }
}
