namespace Variates.Compiler.Numerics;

internal static partial class WideMath
{
    // From here on, Stirling's series with the Bernoulli numbers up to B30 is right to 1e-32; seven terms exceed 1e-19.
    private const int StirlingStart = 20;
    private const int WideStirlingTerms = 7;

    // A step this much shorter than the distance to the pole is taken by Taylor's series, in eight terms.
    private const double ShortGammaStep = 1e-4;
    private const int GammaTaylorTerms = 8;

    // Binomial coefficients with at most this many factors are multiplied out.
    private const int MostChooseFactors = 24;

    // Below this an integer result is known to better than a half, and is rounded to be exact.
    private const double GreatestRoundedInteger = 1e26;

    /// <summary>The gamma function: exact at small integers, infinite at 0, NaN at the negative integers.</summary>
    public static Wide Gamma(Wide x)
    {
        if (x.Sign < 0)
        {
            return x.IsInteger || !x.IsFinite ? Wide.NaN : Pi / (SinPi(x) * Gamma(1 - x));
        }

        Wide[] factorials = GammaTables.Factorials;
        return x >= 1 && x <= factorials.Length && x.IsInteger ? factorials[(int)(double)x - 1] : Exp(LogGamma(x));
    }

    /// <summary>The logarithm of the absolute value of the gamma function.</summary>
    public static Wide LogGamma(Wide x)
    {
        if (x.IsZero || !x.IsFinite)
        {
            return x.IsNaN ? x : Wide.PositiveInfinity;
        }

        if (x.Sign < 0)
        {
            return Log(Pi / Wide.Abs(SinPi(x))) - LogGamma(1 - x);
        }

        if (x >= StirlingStart)
        {
            return ((x - 0.5) * Log(x)) - x + GammaTables.LogSqrtTwoPi + StirlingRemainder(x);
        }

        // At the zeros 1 and 2 the difference below would keep no relative accuracy.
        double whole = Math.Round((double)x);
        if (whole is 1 or 2 && Wide.Abs(x - whole) < ShortGammaStep)
        {
            return LogGammaRatio(whole, x - whole);
        }

        DoubleDouble start = x.ToDoubleDouble(), product = 1;
        int shift = StirlingStart + 1 - (int)whole;
        for (int i = 1; i < shift; i++)
        {
            product *= start + i;
        }

        return LogGamma(x + shift) - Log(x * product);
    }

    /// <summary>The derivative of order <paramref name="order"/> + 1 of <see cref="LogGamma"/>; order 0 is digamma.</summary>
    public static Wide Polygamma(int order, Wide x)
    {
        bool odd = (order & 1) != 0;
        if (order < 0 || !x.IsFinite)
        {
            return order < 0 || x.Sign <= 0 ? Wide.NaN : order == 0 ? x : Wide.Zero;
        }

        if (x.Sign <= 0 && x.IsInteger)
        {
            return odd ? Wide.PositiveInfinity : x.IsZero ? Wide.NegativeInfinity : Wide.NaN;
        }

        if (x < -1)
        {
            // The two sides of the reflection formula differ by a function of period 1.
            Wide gap = Polygamma(order, Wide.Ceiling(x) - x) - Polygamma(order, 1 - x);
            return Polygamma(order, x - Wide.Floor(x)) + (odd ? gap : -gap);
        }

        // Euler-Maclaurin summation of 1 / (x + i)^(order + 1).
        Wide sum = Wide.Zero;
        for (; x < StirlingStart + 5 + (2 * order); x += 1)
        {
            sum += Pow(x, -order - 1);
        }

        Wide power = Pow(x, -order), inverseSquare = 1 / (x * x);
        sum += (order == 0 ? -Log(x) : power / order) + (power / (2 * x));
        Wide factor = power * inverseSquare * (order + 1) * 0.5;
        for (int k = 1; k <= GammaTables.Bernoulli.Length; k++)
        {
            sum += factor * GammaTables.Bernoulli[k - 1];
            factor *= inverseSquare * ((2.0 * k) + order) * ((2.0 * k) + order + 1) / (((2 * k) + 1) * ((2 * k) + 2));
        }

        return Gamma(order + 1) * (odd ? sum : -sum);
    }

    public static Wide Beta(Wide a, Wide b) =>
        a.Sign > 0 && b.Sign > 0 ? Exp(LogBeta(a, b)) : Gamma(a) * Gamma(b) * InverseGamma(a + b);

    /// <summary>The binomial coefficient of real arguments. For integers it is 0 unless 0 &lt;= k &lt;= n.</summary>
    public static Wide Choose(Wide n, Wide k)
    {
        if (n.IsNaN || k.IsNaN)
        {
            return Wide.NaN;
        }

        bool integers = n.IsInteger && k.IsInteger;
        if ((k.IsInteger && k.Sign < 0) || (integers && k > n))
        {
            return Wide.Zero;
        }

        Wide rest = n - k, factors = integers ? Wide.Min(k, rest) : k, value = Wide.One;
        if (factors.IsInteger && factors <= MostChooseFactors)
        {
            for (int i = (int)(double)factors - 1; i >= 0; i--)
            {
                value *= n - i;
            }

            value /= Gamma(factors + 1);
        }
        else
        {
            value = n > -1 && k > -1 && rest > -1 ? Exp(-LogBeta(k + 1, rest + 1)) / (n + 1)
                : k.IsInteger && n.Sign < 0 ? Pow(-Wide.One, k) / (k * Beta(k, -n))
                : n > -1 && rest.Sign < 0 ? -SinPi(rest) * Beta(n + 1, -rest) / Pi
                : Gamma(n + 1) * InverseGamma(k + 1) * InverseGamma(rest + 1);
        }

        return integers && value < GreatestRoundedInteger ? Wide.Floor(value + 0.5) : value;
    }

    private static Wide InverseGamma(Wide x) => x.Sign <= 0 && x.IsInteger ? Wide.Zero : 1 / Gamma(x);

    private static Wide LogBeta(Wide a, Wide b)
    {
        Wide small = Wide.Min(a, b), large = Wide.Max(a, b);
        return !large.IsFinite ? -large
            : large < StirlingStart ? LogGamma(a) + LogGamma(b) - LogGamma(a + b)
            : LogGamma(small) - StirlingDifference(large, small);
    }

    // log Gamma(x + step) - log Gamma(x) for x > 0, without the cancellation of a short step.
    private static Wide LogGammaRatio(Wide x, Wide step)
    {
        if (Wide.Abs(step) >= ShortGammaStep * x)
        {
            return LogGamma(x + step) - LogGamma(x);
        }

        Wide sum = Wide.Zero;
        for (int n = GammaTaylorTerms; n > 0 && !step.IsZero; n--)
        {
            sum = (sum + Polygamma(n - 1, x)) * step / n;
        }

        return sum;
    }

    // The same for x >= StirlingStart, with the large terms of Stirling's formula cancelled by hand.
    private static Wide StirlingDifference(Wide x, Wide step) =>
        ((x - 0.5) * Log1p(step / x)) + (step * (Log(x + step) - 1)) + (StirlingRemainder(x + step) - StirlingRemainder(x));

    // log Gamma(x) - ((x - 1/2) log x - x + log sqrt(2 pi)), for x >= StirlingStart.
    private static Wide StirlingRemainder(Wide x)
    {
        Wide inverse = 1 / x;
        return inverse * DoubleDouble.Polynomial(GammaTables.Stirling, WideStirlingTerms, (inverse * inverse).ToDoubleDouble());
    }

    private static class GammaTables
    {
        public static readonly Wide LogSqrtTwoPi = Log(SqrtTwoPi);

        /// <summary>B2, B4, ..., B30.</summary>
        public static readonly DoubleDouble[] Bernoulli =
        [
            Ratio(1, 6), Ratio(-1, 30), Ratio(1, 42), Ratio(-1, 30), Ratio(5, 66), Ratio(-691, 2730), Ratio(7, 6),
            Ratio(-3617, 510), Ratio(43867, 798), Ratio(-174611, 330), Ratio(854513, 138), Ratio(-236364091, 2730),
            Ratio(8553103, 6), Ratio(-23749461029, 870), Ratio(8615841276005, 14322),
        ];

        public static readonly DoubleDouble[] Stirling = TabulateStirling();
        public static readonly Wide[] Factorials = TabulateFactorials(count: 256);

        private static DoubleDouble Ratio(double numerator, double denominator) => (DoubleDouble)numerator / denominator;

        private static DoubleDouble[] TabulateStirling()
        {
            var series = new DoubleDouble[Bernoulli.Length];
            for (int k = 1; k <= series.Length; k++)
            {
                series[k - 1] = Bernoulli[k - 1] / (2 * k * ((2 * k) - 1));
            }

            return series;
        }

        private static Wide[] TabulateFactorials(int count)
        {
            var factorials = new Wide[count];
            factorials[0] = Wide.One;
            for (int n = 1; n < count; n++)
            {
                factorials[n] = factorials[n - 1] * n;
            }

            return factorials;
        }
    }
}
