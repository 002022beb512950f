// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using static Variates.Kernels.Bits64.Lanes;
using static Variates.Kernels.OneLane;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>Stirling's series, and first guesses at quantiles.</summary>
internal static class Asymptotics
{
    /// <summary>From this argument on, <see cref="StirlingError"/> is good to 1e-15.</summary>
    public const double StirlingStart = 8;

    public const double InverseOfTwoPi = 0.15915494309189535;

    /// <summary>A tail's leading power is a good guess while its first correction is below this.</summary>
    private const double PowerReach = 0.25;

    /// <summary>Whether a comparison held in any lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Any(V mask) => mask.AsUInt64() != Create(0UL);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Within(V x, double low, double high) => BitwiseAnd(LessThanOrEqual(Create(low), x), LessThanOrEqual(x, Create(high)));

    /// <summary>The logarithm of Gamma(x) over Stirling's formula for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V StirlingError(V x)
    {
        V inverse = Create(1.0) / x;
        V t = inverse * inverse;
        V t2 = t * t;
        V low = Create(1.0 / 12) - (t * (1.0 / 360));
        V middle = Create(1.0 / 1260) - (t * (1.0 / 1680));
        V high = Create(1.0 / 1188) - (t * (691.0 / 360360)) + (t2 * (1.0 / 156));
        return inverse * (low + (t2 * (middle + (t2 * high))));
    }

    /// <summary>
    /// Raises a shape to where Stirling's series holds, and returns the factor c of
    /// Gamma(shape) = raised^shape * exp(StirlingError(raised) - raised) / c.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V StirlingFactor(V shape, out V raised)
    {
        V small = LessThan(shape, Create(StirlingStart));
        raised = shape + BitwiseAnd(small, Create(StirlingStart));

        // shape (shape + 1) ... (shape + 7), with the factors paired from the outside in.
        V outer = shape * (shape + Create(7.0));
        V rising = outer * (outer + Create(6.0)) * ((outer + Create(10.0)) * (outer + Create(12.0)));
        V square = raised * raised;
        V fourth = square * square;
        return ConditionalSelect(small, rising / (fourth * fourth), Create(1.0)) * Sqrt(raised * InverseOfTwoPi);
    }

    /// <summary>The normal score of a tail of at most 1/2, from its logarithm, to 4.5e-4 (Hastings's approximation).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V RoughScore(V logTail)
    {
        V t = Sqrt(logTail * -2.0);
        V above = Create(2.515517) + (t * (Create(0.802853) + (t * 0.010328)));
        V below = Create(1.0) + (t * (Create(1.432788) + (t * (Create(0.189269) + (t * 0.001308)))));
        return t - (above / below);
    }

    /// <summary>Guesses a quantile of the gamma law from its normal score. The cube root is nearly normal (Wilson and Hilferty).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V GuessGamma(V shape, V score)
    {
        V variance = Create(1.0 / 9) / shape;
        V spread = Sqrt(variance);
        V root = Create(1.0) - variance + (score * spread) + CubeRootCorrection(score, spread);
        return shape * root * (root * root);
    }

    /// <summary>Replaces that guess near 0, where it fails.</summary>
    /// <param name="shape">The law's shape.</param>
    /// <param name="central">The guess from the normal score.</param>
    /// <param name="floor">The quantile if the CDF were its leading power at 0. The true one is greater.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V GuessGamma(V shape, V central, V floor)
    {
        V correction = floor / (shape + Create(1.0));
        V nearZero = BitwiseOr(LessThan(correction, Create(PowerReach)), LessThan(central, floor));
        return ConditionalSelect(nearZero, floor * PowerCorrection(correction, shape), central);
    }

    /// <summary>
    /// Guesses a quantile of the odds x / (1 - x) of the beta law from its normal score. The odds are a ratio of two gamma variables,
    /// whose cube roots are nearly normal (Paulson).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V GuessOdds(V a, V b, V score)
    {
        V varianceA = Create(1.0 / 9) / a;
        V varianceB = Create(1.0 / 9) / b;
        V meanA = Create(1.0) - varianceA;
        V meanB = Create(1.0) - varianceB;
        V square = score * score;
        V leading = (meanB * meanB) - (square * varianceB);
        V root = ((meanA * meanB) + (score * Sqrt((varianceA * leading) + (varianceB * meanA * meanA)))) / leading;
        return root * root * root * (a / b);
    }

    /// <summary>Replaces that guess near 0 and infinity, where it fails.</summary>
    /// <param name="a">The first shape.</param>
    /// <param name="b">The second shape.</param>
    /// <param name="central">The guess from the normal score.</param>
    /// <param name="floor">The quantile if the CDF were its leading power at 0. The true one is greater.</param>
    /// <param name="ceiling">The quantile if the upper tail were its leading power at infinity. The true one is less.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V GuessOdds(V a, V b, V central, V floor, V ceiling)
    {
        V plausible = BitwiseAnd(LessThan(floor, central), LessThan(central, ceiling));

        V lowCorrection = floor * (a + b) / (a + Create(1.0));
        V highCorrection = (a + b) / ((b + Create(1.0)) * ceiling);
        V low = LessThan(lowCorrection, highCorrection);
        V correction = Lesser(lowCorrection, highCorrection);
        V factor = PowerCorrection(correction, ConditionalSelect(low, a, b));
        V outer = ConditionalSelect(low, floor * factor, ceiling / factor);
        return ConditionalSelect(BitwiseAnd(plausible, LessThan(Create(PowerReach), correction)), central, outer);
    }

    /// <summary>The next three terms of the expansion of Cornish and Fisher, held to where they converge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V CubeRootCorrection(V score, V spread)
    {
        const double GreatestSpread = 0.5, GreatestOffset = 0.8;
        V bounded = Lesser(spread, Create(GreatestSpread));
        V offset = Lesser(Greater(score * bounded, Create(-GreatestOffset)), Create(GreatestOffset));
        V w = offset * offset;
        V v = bounded * bounded;
        V odd = (v * 0.25) - (w * (1.0 / 12)) - ((w * ((w * (1.0 / 32)) + (v * (5.0 / 12)))) + (v * v * (15.0 / 32)));
        V even = ((w * (w + (v * 4.0))) - (v * v * 7.0)) * (1.0 / 15);
        return even + (offset * odd);
    }

    /// <summary>The Padé form of the series 1 + e + (3a + 5) / (2a + 4) e^2 that corrects the leading power, kept off its pole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V PowerCorrection(V correction, V shape)
    {
        V bounded = Lesser(correction, Create(0.5));
        V twice = (shape * 2.0) + Create(4.0);
        return Create(1.0) + (bounded * twice / (twice - (bounded * ((shape * 3.0) + Create(5.0)))));
    }
}
