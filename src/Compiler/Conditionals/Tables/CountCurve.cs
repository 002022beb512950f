using Variates.Compiler.Laws;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// A smooth curve through P(X &lt; k) at the integers, by local interpolation. The count is the floor of its inverse,
/// whatever it does between them; its smoothness only decides how small the table is.
/// </summary>
internal static class CountCurve
{
    private const int Stencil = 12;

    private const int Refinements = 8;

    /// <summary>The barycentric weights of evenly spaced nodes: binomial coefficients of alternating sign.</summary>
    private static readonly double[] Weights = [1, -11, 55, -165, 330, -462, 462, -330, 165, -55, 11, -1];

    public static double Level(Law law, double y) => Interpolate(Around(law, Math.Floor(y)), y - Math.Floor(y));

    public static double Invert(Law law, double u)
    {
        double k = Math.Floor((double)law.Invert(u));
        double[] levels = Around(law, k);
        double low = 0, high = 1, atLow = levels[(Stencil / 2) - 1] - u, atHigh = levels[Stencil / 2] - u;

        // The curve is all but straight over one step, so the rule of false position gains digits fast.
        double f = 0;
        for (int i = 0; i < Refinements && atLow < 0 && atHigh > 0; i++)
        {
            f = low + ((high - low) * atLow / (atLow - atHigh));
            double at = Interpolate(levels, f) - u;
            (low, atLow, high, atHigh) = at < 0 ? (f, at, high, atHigh) : (low, atLow, f, at);
        }

        return k + f;
    }

    private static double[] Around(Law law, double k) =>
        [.. Enumerable.Range(0, Stencil).Select(i => (double)law.Tail(k + i - (Stencil / 2), upper: false))];

    /// <summary>The barycentric formula, at a fraction past the middle node.</summary>
    private static double Interpolate(double[] levels, double fraction)
    {
        double start = levels[(Stencil / 2) - 1], sum = 0, weights = 0;
        if (fraction <= 0 || fraction >= 1)
        {
            return fraction <= 0 ? start : levels[Stencil / 2];
        }

        for (int i = 0; i < Stencil; i++)
        {
            double weight = Weights[i] / (fraction - (i - (Stencil / 2) + 1));
            (sum, weights) = (sum + (weight * (levels[i] - start)), weights + weight);
        }

        return start + (sum / weights);
    }
}
