using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws;

/// <summary>Puts extents together into a support.</summary>
internal static class Supports
{
    /// <summary>More separate extents than this are described by one that spans them.</summary>
    private const int MostExtents = 2048;

    /// <summary>Joins what overlaps or abuts. A point at the end of an interval stays, since it has probability of its own.</summary>
    public static Support Union(ValueKind kind, IEnumerable<Extent> extents, double leastDraw, double greatestDraw)
    {
        List<Extent> joined = [];
        int open = -1;
        foreach (Extent extent in extents.OrderBy(extent => extent.Low).ThenBy(extent => extent.High))
        {
            Extent last = open < 0 ? default : joined[open];
            bool runsOn = open >= 0 && extent.Integers && last.Integers && extent.Low <= last.High + 1;
            bool within = open >= 0 && (extent.IsPoint ? extent.Low < last.High || last.IsPoint && extent.Low == last.High : !last.IsPoint && extent.Low <= last.High);
            if (runsOn || within)
            {
                joined[open] = last with { High = Math.Max(last.High, extent.High), Integers = last.Integers && extent.Integers };
            }
            else
            {
                open = joined.Count;
                joined.Add(extent);
            }
        }

        if (joined.Count > MostExtents)
        {
            joined = [Extent.Between(joined[0].Low, joined[joined.Count - 1].High, joined.All(extent => extent.Integers))];
        }

        return new(kind, joined.Select(extent => extent with
        {
            LeastDraw = extent.IsPoint ? extent.Low : Math.Max(Math.Max(extent.Low, leastDraw), extent.Low < leastDraw || extent.Integers ? extent.Low : Near(extent.Low, extent.High, leastDraw)),
            GreatestDraw = extent.IsPoint ? extent.High : Math.Min(extent.High, greatestDraw),
        }).ToArray());
    }

    /// <summary>How near a draw comes to a lower end that is not the least: doubles crowd at 0, but the values of u do not.</summary>
    private static double Near(double low, double high, double leastDraw) => low != 0 || low == leastDraw ? low : Math.Min(1, high) * 1e-20;
}
