using static System.FormattableString;

namespace Variates.Runtime.Tests.Sums;

/// <summary>Holds a total to its promise: an absolute error of 1e-8 in u.</summary>
internal static class Accuracy
{
    public const double Promised = 1e-8;

    /// <summary>Both tails, and the middle at points that are no simple fractions, which could be the levels of atoms.</summary>
    public static double[] Uniforms { get; } =
        [1e-9, 1e-6, 1e-3, .. Enumerable.Range(0, 17).Select(i => (i + 0.3719) / 17), 1 - 1e-3, 1 - 1e-6, 1 - 1e-9];

    /// <summary>The greatest distance from u to the range of a CDF over the doubles next to the draw for u.</summary>
    public static double ErrorOf(Sampler<double> law, Func<double, double> cdf) => Uniforms.Max(u =>
    {
        double x = law.Transform(u), ulps = 4 * (Math.BitIncrement(Math.Abs(x)) - Math.Abs(x));
        return Math.Max(u - cdf(x + ulps), cdf(x - ulps) - u);
    });

    public static void AssertInverts(Sampler<double> law, Func<double, double> cdf, double tolerance = Promised)
    {
        double error = ErrorOf(law, cdf);
        Assert.True(error <= tolerance, Invariant($"{law} is off by {error} in u"));
    }

    /// <summary>A moment must be right to seven digits, or be the same infinity or NaN.</summary>
    public static void AssertMoment(double expected, double actual)
    {
        const double Relative = 1e-7, NearZero = 1e-12;
        bool isClose = double.IsFinite(expected) && Math.Abs(actual - expected) <= (Relative * Math.Abs(expected)) + NearZero;
        Assert.True(isClose || expected.Equals(actual), Invariant($"expected {expected}, but it is {actual}"));
    }
}
