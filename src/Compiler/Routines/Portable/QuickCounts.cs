// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using static Variates.Kernels.Bits64.Lanes;
using static Variates.Kernels.OneLane;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>
/// Quantiles of the Poisson, binomial and negative binomial laws of moderate spread. Masses are added by their recurrence,
/// from below all that matters, until they pass u. A lane that is out of range gives NaN, and is left to the family's own law.
/// </summary>
internal static class QuickCounts
{
    /// <summary>A wider law is inverted sooner from its CDF.</summary>
    private const double GreatestVariance = 1024;

    /// <summary>The sum starts this many standard deviations below the mean, which leaves out less than 4e-14.</summary>
    private const double Deviations = 7.5;

    /// <summary>The sum has an error of up to 1e-13, which must stay small beside the nearer tail.</summary>
    private const double LeastTail = 1.0 / 256;

    /// <summary>The negative binomial is summed from 0, and its first mass loses digits as the mean grows.</summary>
    private const double GreatestNegativeBinomialMean = 150;

    /// <summary>A lane that is done goes on beside the others. Its mass stays at this, since arithmetic on subnormals is slow.</summary>
    private const double LeastMass = 1e-150;

    private const int MostRounds = 1000;

    public static V Poisson(V u, V mean)
    {
        V start = Start(mean, mean);
        V open = BitwiseAnd(Asymptotics.Within(mean, 0, GreatestVariance), IsCentral(u, start));
        V late = BitwiseAnd(open, LessThan(Create(0.0), start));
        V exponent = -mean;
        V factor = Create(1.0);
        if (Asymptotics.Any(late))
        {
            exponent = ConditionalSelect(late, StirlingExponent(start, mean - start), exponent);
            factor = ConditionalSelect(late, Sqrt(Create(Asymptotics.InverseOfTwoPi) / start), factor);
        }

        return Search(open, u, start, factor * QuickShapes.Exp(exponent), mean, Create(0.0));
    }

    public static V Binomial(V u, V p, V trials)
    {
        // The rarer outcome is counted, since the lower tail of its law is lighter than a normal one.
        V one = Create(1.0);
        V mirrored = LessThan(Create(0.5), p);
        V rare = ConditionalSelect(mirrored, one - p, p);
        V level = ConditionalSelect(mirrored, one - u, u);
        V mean = trials * rare;
        V variance = mean * (one - rare);
        V start = Start(mean, variance);
        V open = BitwiseAnd(Asymptotics.Within(variance, 0, GreatestVariance), IsCentral(level, start));
        V late = BitwiseAnd(open, LessThan(Create(0.0), start));
        V exponent = trials * Log1p(-rare);
        V factor = one;
        if (Asymptotics.Any(late))
        {
            V rest = trials - start;
            V both = StirlingExponent(start, mean - start) + StirlingExponent(rest, start - mean) + Asymptotics.StirlingError(trials);
            exponent = ConditionalSelect(late, both, exponent);
            factor = ConditionalSelect(late, Sqrt(trials / rest * Asymptotics.InverseOfTwoPi / start), factor);
        }

        V odds = rare / (one - rare);
        V count = Search(open, level, start, factor * QuickShapes.Exp(exponent), trials * odds, odds);
        return ConditionalSelect(mirrored, trials - count, count);
    }

    public static V NegativeBinomial(V u, V size, V p)
    {
        V failure = Create(1.0) - p;
        V mean = size * failure / p;
        V moderate = BitwiseAnd(Asymptotics.Within(mean, 0, GreatestNegativeBinomialMean), Asymptotics.Within(p, 1.0 / 256, 1));
        V open = BitwiseAnd(moderate, IsCentral(u, Create(0.0)));
        return Search(open, u, Create(0.0), QuickShapes.Exp(size * QuickShapes.Log(p)), size * failure, -failure);
    }

    /// <summary>The least k from <paramref name="start"/> on at which the sum of the masses exceeds u.</summary>
    /// <param name="open">The lanes to work on.</param>
    /// <param name="u">The probability.</param>
    /// <param name="start">The first value.</param>
    /// <param name="mass">Its probability.</param>
    /// <param name="gain">The mass at k + 1 is that at k times (gain - loss * k) / (k + 1).</param>
    /// <param name="loss">See <paramref name="gain"/>.</param>
    private static V Search(V open, V u, V start, V mass, V gain, V loss)
    {
        V one = Create(1.0);
        V k = start;
        V left = ConditionalSelect(open, u - mass, Create(-1.0));
        V going = LessThanOrEqual(Create(0.0), left);
        V count = start;
        for (int round = 0; round < MostRounds && Asymptotics.Any(going); round++)
        {
            // Two masses share one division.
            V next = k + one;
            V afterNext = next + one;
            V shared = (gain - (loss * k)) / (next * afterNext);
            V halfway = left - (mass * (shared * afterNext));
            mass = Greater(mass * (shared * (gain - (loss * next))), Create(LeastMass));
            left = halfway - mass;
            count += BitwiseAnd(going, one) + BitwiseAnd(LessThanOrEqual(Create(0.0), halfway), one);
            going = LessThanOrEqual(Create(0.0), left);
            k = afterNext;
        }

        return ConditionalSelect(ConditionalSelect(going, Create(0.0), open), count, Create(double.NaN));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Start(V mean, V variance)
    {
        V start = Floor(mean - (Sqrt(variance) * Deviations));
        return BitwiseAnd(LessThanOrEqual(Create(Asymptotics.StirlingStart), start), start);
    }

    /// <summary>A sum from 0 leaves nothing out, and so serves the whole lower tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V IsCentral(V u, V start)
    {
        V least = BitwiseAnd(LessThan(Create(0.0), start), Create(LeastTail));
        return BitwiseAnd(LessThan(least, u), LessThan(u, Create(1 - LeastTail)));
    }

    /// <summary>The logarithm of the Poisson mass at k for the mean k + excess, less that of 1 / sqrt(2 pi k).</summary>
    private static V StirlingExponent(V k, V excess) => (k * Log1p(excess / k)) - excess - Asymptotics.StirlingError(k);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static V Log1p(V x) => Exponential.Log1p(x);
}
