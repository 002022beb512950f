// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using static Variates.Kernels.Bits64.Lanes;
using static Variates.Kernels.OneLane;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>
/// Quantiles of the gamma and beta laws at everyday shapes: a guess, then steps of the inverse series until one is short
/// enough to be the last. A lane that is out of range, or does not settle, gives NaN, and is left to the family's own law.
/// </summary>
internal static class QuickShapes
{
    /// <summary>Below this shape the guesses are poor, and a tail that is found as a complement loses digits.</summary>
    private const double LeastShape = 0.05;

    /// <summary>Beyond this shape the sums are long, and rounding in the density passes 1e-13.</summary>
    private const double GreatestShape = 1000;

    /// <summary>The gamma series gives the upper tail as a complement, whose error of 2e-14 must stay small beside it.</summary>
    private const double GreatestGammaUniform = 1 - (1.0 / 1024);

    /// <summary>The values that are far enough from underflow and overflow to keep all their digits.</summary>
    private const double Tiny = 1e-200;

    /// <summary>A last step with this squared ratio misses by about 3e-12 of the nearer tail.</summary>
    private const double Settled = 0.015 * 0.015;

    /// <summary>A gamma quantile below this share of shape + 1 is guessed from the leading power of the CDF.</summary>
    private const double NearZero = 0.3;

    /// <summary>The last term of the gamma series, as a share of the upper tail. What follows it adds at most four times as much.</summary>
    private const double SeriesTolerance = 3e-12;

    /// <summary>The last term of the beta fraction. A small shape may magnify it a hundred times in the complement.</summary>
    private const double FractionTolerance = 1e-13;

    /// <summary>With both shapes from here on and a score within the next limit, the guess from the score needs no rival.</summary>
    private const double CentralShape = 4, CentralScore = 2.5;

    /// <summary>Nearly all lanes settle in one or two steps.</summary>
    private const int MostSteps = 6;

    /// <summary>The quantile of the gamma law of rate 1.</summary>
    public static V Gamma(V u, V shape)
    {
        V open = BitwiseAnd(Asymptotics.Within(shape, LeastShape, GreatestShape), Asymptotics.Within(u, Tiny, GreatestGammaUniform));
        u = ConditionalSelect(open, u, Create(0.5));
        shape = ConditionalSelect(open, shape, Create(1.0));

        // The density of log x is factor * ratio^shape * exp(raised - x - error), where ratio = x / raised.
        V factor = Asymptotics.StirlingFactor(shape, out V raised);
        V error = Asymptotics.StirlingError(raised);
        V guess = Asymptotics.GuessGamma(shape, Score(u));
        V nearZero = LessThan(guess, (shape + Create(1.0)) * NearZero);
        if (Asymptotics.Any(nearZero))
        {
            V floor = raised * Exp((Log(u * shape / factor) - raised + error) / shape);
            guess = ConditionalSelect(nearZero, Asymptotics.GuessGamma(shape, guess, floor), guess);
        }

        V ratio = guess * (Create(1.0) / raised);
        open = BitwiseAnd(open, LessThan(Create(Tiny), ratio));

        V negligible = (Create(1.0) - u) * SeriesTolerance;
        V result = Create(double.NaN);
        for (int step = 0; step < MostSteps && Asymptotics.Any(open); step++)
        {
            ratio = ConditionalSelect(open, ratio, Create(Tiny));
            V x = ratio * raised;
            V density = factor * Exp((shape * Log(ratio)) - (raised * (ratio - Create(1.0))) - error);
            V newton = (u / density) - (Expansions.GammaSeries(shape, x, negligible) / shape);
            var series = new InverseSeries(newton, x - shape, x, Create(0.0), Create(1.0));
            ratio += ratio * Growth(series.Step());

            V settled = BitwiseAnd(open, LessThan(series.SquaredRatio, Create(Settled)));
            result = ConditionalSelect(settled, ratio * raised, result);
            open = ConditionalSelect(settled, Create(0.0), open);
        }

        return result;
    }

    /// <summary>The quantile of the odds x / (1 - x) of the beta law, which keep the digits of both x and 1 - x.</summary>
    public static V Odds(V u, V a, V b)
    {
        V one = Create(1.0);
        V open = BitwiseAnd(Asymptotics.Within(a, LeastShape, GreatestShape), Asymptotics.Within(b, LeastShape, GreatestShape));
        open = BitwiseAnd(open, BitwiseAnd(LessThan(Create(Tiny), u), LessThan(u, one)));
        u = ConditionalSelect(open, u, Create(0.5));
        a = ConditionalSelect(open, a, one);
        b = ConditionalSelect(open, b, one);

        // The density of the log odds is factor * (x scaleA)^a * (y scaleB)^b * exp(offset), where y = 1 - x.
        V total = a + b;
        V factor = Asymptotics.StirlingFactor(a, out V raisedA) * Asymptotics.StirlingFactor(b, out V raisedB);
        factor /= Asymptotics.StirlingFactor(total, out V raisedTotal);
        V errors = Asymptotics.StirlingError(raisedTotal) - Asymptotics.StirlingError(raisedA) - Asymptotics.StirlingError(raisedB);
        V offset = (raisedA - a) + (raisedB - b) - (raisedTotal - total) + errors;
        V scaleA = raisedTotal / raisedA;
        V scaleB = raisedTotal / raisedB;

        V score = Score(u);
        V odds = Asymptotics.GuessOdds(a, b, score);
        V outlying = BitwiseOr(LessThan(Lesser(a, b), Create(CentralShape)), LessThan(Create(CentralScore), Abs(score)));
        if (Asymptotics.Any(outlying))
        {
            V logBeta = -((a * Log(scaleA)) + (b * Log(scaleB)) + offset);
            V floor = Exp((Log(u * a / factor) + logBeta) / a);
            V ceiling = Exp(-(Log((one - u) * b / factor) + logBeta) / b);
            odds = ConditionalSelect(outlying, Asymptotics.GuessOdds(a, b, odds, floor, ceiling), odds);
        }

        open = BitwiseAnd(open, Asymptotics.Within(odds, Tiny, 1 / Tiny));

        V result = Create(double.NaN);
        for (int step = 0; step < MostSteps && Asymptotics.Any(open); step++)
        {
            odds = ConditionalSelect(open, odds, Create(Tiny));
            V y = one / (one + odds);
            V x = odds * y;
            V density = factor * Exp((a * Log(x * scaleA)) + (b * Log(y * scaleB)) + offset);
            V slope = (b * x) - (a * y);
            var series = new InverseSeries(BetaNewtonStep(u, a, b, x, y, density), slope, total * x * y, x, y);
            odds += odds * Growth(series.Step());

            V settled = BitwiseAnd(open, LessThan(series.SquaredRatio, Create(Settled)));
            result = ConditionalSelect(settled, odds, result);
            open = ConditionalSelect(settled, Create(0.0), open);
        }

        return result;
    }

    // These two stay out of line: the JIT stops inlining when a method has grown too much, and would then leave smaller calls.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static V Exp(V x) => Exponential.Exp(x);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static V Log(V x) => Exponential.Log(x);

    /// <summary>(u - CDF) / density, from the tail in which the continued fraction converges.</summary>
    private static V BetaNewtonStep(V u, V a, V b, V x, V y, V density)
    {
        V lower = LessThan(x * (b + Create(1.0)), y * (a + Create(1.0)));
        V sign = ConditionalSelect(lower, Create(1.0), Create(-1.0));
        V near = ConditionalSelect(lower, x, y);
        V farShape = ConditionalSelect(lower, b, a);
        V shortfall = sign * ((a * y) - (b * x));
        V fraction = Expansions.BetaFraction(ConditionalSelect(lower, a, b), farShape * near, near, shortfall, FractionTolerance);
        V wanted = ConditionalSelect(lower, u, Create(1.0) - u);
        return sign * ((wanted / density) - (Create(1.0) / fraction));
    }

    /// <summary>exp(step) - 1 by its Padé form, which is exact for a last step and close enough for any other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Growth(V step)
    {
        V square = step * step;
        V odd = step * (Create(60.0) + square);
        return (odd + odd) / (Create(120.0) + (square * 12.0) - odd);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Score(V u)
    {
        V size = Asymptotics.RoughScore(Log(Lesser(u, Create(1.0) - u)));
        return ConditionalSelect(LessThan(u, Create(0.5)), -size, size);
    }
}
