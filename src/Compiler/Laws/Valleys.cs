using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;

namespace Variates.Compiler.Laws;

/// <summary>Finds the low points between the peaks of a density, where the quantile function is steep.</summary>
internal static class Valleys
{
    /// <summary>A dip counts when the density on both sides rises to this many times its floor.</summary>
    private const double Prominence = 1.5;

    private const int PointsPerPanel = 8;
    private const int PointsPerQuantilePiece = 32;

    public static List<Wide> Of(Section section)
    {
        List<Wide> valleys = [];
        (Wide X, Wide Density) floor = default;
        Wide peak = 0;
        bool falling = false;
        foreach ((Wide x, Wide density) in Profile(section))
        {
            if (falling && density > Prominence * floor.Density)
            {
                valleys.Add(floor.X);
                (falling, peak) = (false, density);
            }
            else if (falling ? density < floor.Density : density * Prominence < peak)
            {
                (falling, floor) = (true, (x, density));
            }

            peak = Wide.Max(peak, density);
        }

        return valleys;
    }

    /// <summary>The density at points close enough to show its shape, in order.</summary>
    public static IEnumerable<(Wide X, Wide Density)> Profile(Section section)
    {
        // A quantile piece is one panel, and its marks are where its slope turns.
        if (section.Panels is [QuantilePanel only])
        {
            IEnumerable<Wide> quantiles = Enumerable.Range(1, PointsPerQuantilePiece - 1)
                .Select(i => only.Locate((double)i / PointsPerQuantilePiece, upper: false));
            return quantiles.Concat(section.Marks).OrderBy(x => x).Select(x => (x, only.Slope(x)));
        }

        return section.Panels.OfType<SeriesPanel>().SelectMany(panel => Enumerable.Range(0, PointsPerPanel + 1)
            .Select(i => panel.From + ((panel.To - panel.From) * i / PointsPerPanel))
            .Select(x => (x, panel.Mass * panel.Slope(x))));
    }
}
