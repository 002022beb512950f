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

    /// <summary>The bends of a law that is already cut at <paramref name="cuts"/>, each with more than <paramref name="least"/> on both sides.</summary>
    public static List<double> Of(Law law, IEnumerable<double> cuts, double least)
    {
        Point[] profile = [.. law.Continuum.Sections.SelectMany(Valleys.Profile).Where(point => point.Density.Sign > 0)
            .Select(point => new Point((double)point.X, point.Density, (double)law.Tail((double)point.X, upper: false)))];
        List<double> levels = [0, 1, .. cuts.Select(x => (double)law.Tail(x, upper: false))], bends = [];
        double[] slopes = [.. profile.Zip(profile.Skip(1), (a, b) => b.Below - a.Below > least / 1000 ? Math.Abs(DoubleMath.Log((double)(b.Density / a.Density))) / (b.Below - a.Below) : 0)];
        while (bends.Count < Most && slopes.Length > 0)
        {
            // Sharpness is how fast the logarithm of the density changes with u, times the distance in u to the nearest cut.
            double[] room = [.. profile.Select(point => levels.Min(level => Math.Abs(point.Below - level)))];
            double[] sharpness = [.. slopes.Select((slope, i) => Math.Min(room[i], room[i + 1]) is var near && near > least ? slope * near : 0)];
            int best = Enumerable.Range(0, slopes.Length).Where(i => sharpness[i] > Sharp && StandsOut(sharpness, i)).OrderByDescending(i => sharpness[i]).DefaultIfEmpty(-1).First();
            if (best < 0)
            {
                break;
            }

            bends.Add(profile[best].X);
            levels.Add(profile[best].Below);
        }

        return bends;
    }

    /// <summary>At a pole or in a heavy tail the sharpness is high all the way, and the warp of the share deals with it.</summary>
    private static bool StandsOut(double[] sharpness, int index)
    {
        bool Falls(IEnumerable<double> side) => side.TakeWhile(value => value <= sharpness[index]).Any(value => value > 0 && value < sharpness[index] / 3);
        return Falls(sharpness.Skip(index + 1)) && Falls(sharpness.Take(index).Reverse());
    }

    private readonly record struct Point(double X, Wide Density, double Below);
}
