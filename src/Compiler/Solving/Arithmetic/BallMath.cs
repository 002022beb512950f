using Variates.Compiler.Numerics;
using Variates.Compiler.Routines;
using Variates.Kernels.Bits64;

namespace Variates.Compiler.Solving;

/// <summary>
/// The functions of a formula on balls. They use no function of the host's C library, so every system gets the same bits.
/// </summary>
internal static class BallMath
{
    /// <summary>The errors of the kernels, in roundings: exp and log are good to about one ulp, the circular functions to three.</summary>
    private const double ExponentialRoundings = 3, CircularRoundings = 8, NormalRoundings = 16;

    /// <summary>Below this radius a function is taken to be as steep across a ball as at its middle, give or take the radius.</summary>
    private const double SmallRadius = 0.25;

    /// <summary>The exponential of anything below this underflows.</summary>
    private const double LeastExponent = -705;

    /// <summary>Past this angle the kernels' reduction by pi is no longer exact.</summary>
    private const double LargestAngle = 1e8;

    /// <summary>Up to here, repeated multiplication is quicker and more exact than exp and log.</summary>
    private const double LargestMultipliedPower = 16;

    /// <summary>From here on, the terms kept of the series of Stirling and de Moivre reach the last digit.</summary>
    private const double SeriesStart = 12;

    private static readonly Ball LogOfRootOfTwoPi = Ball.Of(WideMath.Log(2 * WideMath.Pi) / 2);
    private static readonly Ball RootOfTwo = Ball.Of(WideMath.Sqrt(2));

    public static Ball Abs(Ball a) => new(Math.Abs(a.Value), a.Radius);

    public static Ball Sign(Ball a) => a.HasCertainSign ? Math.Sign(a.Value) : Ball.Unknown;

    public static Ball Floor(Ball a) =>
        a.Radius == 0 || Math.Abs(a.Value - Math.Round(a.Value)) > a.Radius ? Math.Floor(a.Value) : Ball.Unknown;

    /// <summary>-1, 0 or 1 as a is below, equal to or above b; NaN if the radii leave that open.</summary>
    public static double Order(Ball a, Ball b)
    {
        double gap = a.Value - b.Value, doubt = a.Radius + b.Radius;
        return gap > doubt ? 1 : gap < -doubt ? -1 : doubt == 0 && a.Value == b.Value ? 0 : double.NaN;
    }

    public static Ball Min(Ball a, Ball b)
    {
        double order = Order(a, b);
        return order <= 0 ? a : order > 0 ? b : new(Math.Min(a.Value, b.Value), a.Radius + b.Radius);
    }

    public static Ball Max(Ball a, Ball b) => -Min(-a, -b);

    public static Ball Sqrt(Ball a)
    {
        double root = Math.Sqrt(a.Value);
        return a.Value > a.Radius ? Ball.Rounded(root, a.Radius / root) : a.Value == 0 && a.Radius == 0 ? a : Ball.Unknown;
    }

    public static Ball Exp(Ball a)
    {
        if (a.Value + a.Radius < LeastExponent)
        {
            return new(0, Ball.Underflow);
        }

        double value = DoubleMath.Exp(a.Value);
        return a.Radius < SmallRadius ? Ball.Rounded(value, value * Grown(a.Radius), ExponentialRoundings) : Ball.Unknown;
    }

    public static Ball Expm1(Ball a)
    {
        double value = DoubleMath.Expm1(a.Value);
        return a.Radius < SmallRadius ? Ball.Rounded(value, (1 + value) * Grown(a.Radius), ExponentialRoundings) : Exp(a) - 1;
    }

    public static Ball Log(Ball a) =>
        a.Value > a.Radius ? Ball.Rounded(DoubleMath.Log(a.Value), a.RelativeRadius, ExponentialRoundings) : Ball.Unknown;

    public static Ball Log1p(Ball a)
    {
        double least = 1 + a.Value - a.Radius;
        return least > 0 ? Ball.Rounded(DoubleMath.Log1p(a.Value), a.Radius / least, ExponentialRoundings) : Ball.Unknown;
    }

    public static Ball Power(Ball a, Ball exponent)
    {
        bool isWhole = exponent.Radius == 0 && Math.Floor(exponent.Value) == exponent.Value;
        if (isWhole && Math.Abs(exponent.Value) <= LargestMultipliedPower && exponent.Value != 0)
        {
            Ball power = WholePower(a, (int)Math.Abs(exponent.Value));
            return exponent.Value > 0 ? power : 1 / power;
        }

        if (isWhole && a.Value < 0)
        {
            Ball size = Exp(exponent * Log(-a));
            return Math.Floor(exponent.Value / 2) == exponent.Value / 2 ? size : -size;
        }

        return Exp(exponent * Log(a));
    }

    public static Ball Sin(Ball a) => OfAngle(a, Circular.Sin(a.Value));

    public static Ball Cos(Ball a) => OfAngle(a, Circular.Cos(a.Value));

    public static Ball Tan(Ball a) => Sin(a) / Cos(a);

    public static Ball Atan(Ball a)
    {
        double least = Math.Max(0, Math.Abs(a.Value) - a.Radius);
        return Ball.Rounded(Circular.Atan(a.Value), a.Radius / (1 + (least * least)), CircularRoundings);
    }

    public static Ball Asin(Ball a) => Atan(a / Sqrt((1 - a) * (1 + a)));

    public static Ball Acos(Ball a) => 2 * Atan(Sqrt((1 - a) / (1 + a)));

    public static Ball Sinh(Ball a) => 0.5 * (Expm1(a) - Expm1(-a));

    public static Ball Cosh(Ball a) => 0.5 * (Exp(a) + Exp(-a));

    public static Ball Tanh(Ball a)
    {
        Ball shrunk = Expm1(-2 * Abs(a));
        return Odd(a, -shrunk / (2 + shrunk));
    }

    public static Ball Asinh(Ball a)
    {
        Ball square = a * a;
        return Odd(a, Log1p(Abs(a) + (square / (1 + Sqrt(1 + square)))));
    }

    public static Ball Acosh(Ball a) => Log1p(a - 1 + Sqrt((a - 1) * (a + 1)));

    public static Ball Atanh(Ball a) => 0.5 * (Log1p(a) - Log1p(-a));

    public static Ball Cbrt(Ball a) => Odd(a, Exp(Log(Abs(a)) / 3));

    public static Ball NormalCdf(Ball z)
    {
        // The logarithm of the CDF is no steeper than |z| + 1, and its exponent -z^2 / 2 is itself rounded.
        double size = Math.Abs(z.Value), change = ((size + 1 + z.Radius) * z.Radius) + (size * size * Ball.Roundoff);
        Tail tail = NormalFunctions.TailAt(z.Value);
        double lesser = z.Value < 0 ? tail.Lower : tail.Upper;
        return change < SmallRadius ? Ball.Rounded(tail.Lower, lesser * Grown(change), NormalRoundings) : Ball.Unknown;
    }

    public static Ball Erfc(Ball a) => 2 * NormalCdf(-a * RootOfTwo);

    public static Ball Erf(Ball a) => Odd(a, 1 - Erfc(Abs(a)));

    public static Ball LogGamma(Ball a)
    {
        if (!(a.Value > a.Radius))
        {
            return Ball.Unknown;
        }

        Ball x = a, skipped = 1;
        for (; x.Value < SeriesStart; x += 1)
        {
            skipped *= x;
        }

        double r = 1 / x.Value, s = r * r;
        double later = (1.0 / 1680) - (s * ((1.0 / 1188) - (s * 691 / 360360)));
        double series = r * ((1.0 / 12) - (s * ((1.0 / 360) - (s * ((1.0 / 1260) - (s * later))))));
        Ball stirling = ((x - 0.5) * Log(x)) - x + LogOfRootOfTwoPi + new Ball(series, Ball.Roundoff);
        return a.Value < SeriesStart ? stirling - Log(skipped) : stirling;
    }

    public static Ball Digamma(Ball a)
    {
        if (!(a.Value > a.Radius))
        {
            return Ball.Unknown;
        }

        Ball x = a, skipped = 0;
        for (; x.Value < SeriesStart; x += 1)
        {
            skipped += 1 / x;
        }

        double s = 1 / (x.Value * x.Value);
        double later = (1.0 / 240) - (s * ((1.0 / 132) - (s * 691 / 32760)));
        double series = s * ((1.0 / 12) - (s * ((1.0 / 120) - (s * ((1.0 / 252) - (s * later))))));
        return Log(x) - (0.5 / x) - new Ball(series, Ball.Roundoff) - skipped;
    }

    public static Ball Gamma(Ball a) => Exp(LogGamma(a));

    public static Ball Beta(Ball a, Ball b) => Exp(LogGamma(a) + LogGamma(b) - LogGamma(a + b));

    public static Ball Choose(Ball n, Ball k) => Exp(LogGamma(n + 1) - LogGamma(k + 1) - LogGamma(n - k + 1));

    /// <summary>A bound on expm1 of a small radius.</summary>
    private static double Grown(double radius) => radius * (1 + radius);

    /// <summary>The value of an odd function at a, from its value at |a|.</summary>
    private static Ball Odd(Ball a, Ball atSize) => a.Value < 0 ? -atSize : atSize;

    private static Ball OfAngle(Ball angle, double value) =>
        Math.Abs(angle.Value) < LargestAngle ? Ball.Rounded(value, angle.Radius, CircularRoundings) : new(0, 1);

    private static Ball WholePower(Ball a, int exponent)
    {
        if (exponent == 1)
        {
            return a;
        }

        Ball half = WholePower(a, exponent / 2);
        return exponent % 2 == 0 ? half * half : half * half * a;
    }
}
