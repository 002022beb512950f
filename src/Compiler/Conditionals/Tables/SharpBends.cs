using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// Finds where a steep component of a density gives way to a flatter one with no valley between. The quantile function
/// turns sharply there, at a u that moves with the inputs, which a table follows cheaply only as the end of a segment.
/// </summary>
internal static class SharpBends
{
    private const int Most = 6;

    /// <summary>The sharpness of a normal or exponential tail is 1, and of a Cauchy tail 2.</summary>
    private const double Sharp = 6;

    /// <summary>A peak of sharpness counts if the sharpness falls by this factor on both sides of it.</summary>
    private const double Prominence = 3;

    /// <summary>A step with this share of the least probability that matters is too light for its slope to be trusted.</summary>
    private const double LightStep = 1e-3;

    /// <summary>The bends of a law that already has some cuts. Each has more than <paramref name="least"/> on both sides.</summary>
    public static List<double> Of(Law law, IEnumerable<double> cuts, double least)
    {
        double Below(double x) => (double)law.Tail(x, upper: false);
        var samples = law.Continuum.Sections.SelectMany(Valleys.Profile).Where(point => point.Density.Sign > 0);
        Point[] profile = [.. samples.Select(point => new Point((double)point.X, point.Density, Below((double)point.X)))];
        double[] slopes = [.. profile.Zip(profile.Skip(1), (from, to) => Slope(from, to, LightStep * least))];
        List<double> levels = [0, 1, .. cuts.Select(Below)], bends = [];
        while (bends.Count < Most && slopes.Length > 0)
        {
            // Sharpness is how fast the logarithm of the density changes with u, times the distance in u to the nearest cut.
            double[] room = [.. profile.Select(point => levels.Min(level => Math.Abs(point.Below - level)))];
            double Sharpness(double slope, int i) => Math.Min(room[i], room[i + 1]) is var near && near > least ? slope * near : 0;
            double[] sharpness = [.. slopes.Select(Sharpness)];
            IEnumerable<int> peaks = Enumerable.Range(0, slopes.Length).Where(i => sharpness[i] > Sharp && StandsOut(sharpness, i));
            if (peaks.OrderByDescending(i => sharpness[i]).ToList() is not [int sharpest, ..])
            {
                break;
            }

            bends.Add(profile[sharpest].X);
            levels.Add(profile[sharpest].Below);
        }

        return bends;
    }

    private static double Slope(Point from, Point to, double leastStep)
    {
        double step = to.Below - from.Below;
        return step > leastStep ? Math.Abs(DoubleMath.Log((double)(to.Density / from.Density))) / step : 0;
    }

    /// <summary>At a pole or in a heavy tail the sharpness is high all the way, and the warp of the share deals with it.</summary>
    private static bool StandsOut(double[] sharpness, int index)
    {
        double peak = sharpness[index];
        bool Falls(IEnumerable<double> side) => side.TakeWhile(value => value <= peak).Any(value => value > 0 && value < peak / Prominence);
        return Falls(sharpness.Skip(index + 1)) && Falls(sharpness.Take(index).Reverse());
    }

    private readonly record struct Point(double X, Wide Density, double Below);
}
