namespace Variates.Compiler.Numerics;

// The regularized incomplete gamma and beta functions. Each method computes the tail that lies away from the mean,
// and the other tail is its complement.
internal static partial class WideMath
{
    private const double SeriesTolerance = 1e-31;

    // Series and continued fractions take about 12 sqrt(shape) terms near the mean. Quadrature is cheaper from this
    // shape on, so the limit on terms is never reached.
    private const double LargeShape = 1e4;
    private const int MostTerms = 5000;

    // Below this shape nearly all the mass is next to 0, and the complement would lose the digits of the upper tail.
    private const double SmallShape = 0.01;

    // The series of the gamma function is used this far past the mean, where the continued fraction is still slow.
    private const double GammaSeriesReach = 4;

    /// <summary>The regularized lower incomplete gamma function P(a, x).</summary>
    public static Wide GammaLower(Wide a, Wide x) => IncompleteGamma(a, x).Lower;

    /// <summary>The regularized upper incomplete gamma function Q(a, x).</summary>
    public static Wide GammaUpper(Wide a, Wide x) => IncompleteGamma(a, x).Upper;

    /// <summary>The regularized incomplete beta function I_x(a, b).</summary>
    public static Wide BetaRegularized(Wide a, Wide b, Wide x)
    {
        if (!(a >= 0 && b >= 0 && x >= 0 && x <= 1) || (a.IsZero && b.IsZero) || !(a.IsFinite || b.IsFinite))
        {
            return Wide.NaN;
        }

        if (x.IsZero || x == Wide.One)
        {
            return x;
        }

        if (a.IsZero || b.IsZero || !a.IsFinite || !b.IsFinite)
        {
            return a < b ? Wide.One : Wide.Zero;
        }

        Wide y = 1 - x;
        return x * (b + 1) < y * (a + 1) ? BetaBelowMean(a, b, x, y).Lower : BetaBelowMean(b, a, y, x).Upper;
    }

    private static (Wide Lower, Wide Upper) FromLower(Wide lower) => (lower, 1 - lower);

    private static (Wide Lower, Wide Upper) FromUpper(Wide upper) => (1 - upper, upper);

    private static (Wide Lower, Wide Upper) IncompleteGamma(Wide a, Wide x)
    {
        if (!(a >= 0 && x >= 0) || (a.IsZero && x.IsZero) || !(a.IsFinite || x.IsFinite))
        {
            return (Wide.NaN, Wide.NaN);
        }

        if (a.IsZero || x.IsZero || !a.IsFinite || !x.IsFinite)
        {
            return FromLower(a < x ? Wide.One : Wide.Zero);
        }

        // x^a exp(-x) / Gamma(a)
        Wide front = a < StirlingStart
            ? Exp((a * Log(x)) - x - LogGamma(a))
            : Sqrt(a) / SqrtTwoPi * Exp(Deviance(a, x, x - a) - StirlingRemainder(a));
        if (a > LargeShape)
        {
            Wide slope = (a - x - 1) / x;
            return x < a
                ? FromLower(front / x * TailIntegral(-slope, a - 1, -1 / x, Wide.Zero, Wide.Zero))
                : FromUpper(front / x * TailIntegral(slope, a - 1, 1 / x, Wide.Zero, Wide.Zero));
        }

        return x > a + GammaSeriesReach ? FromUpper(front / GammaFraction(a, x))
            : a < SmallShape ? SmallShapeTails(a, (a * Log(x)) - LogGammaRatio(Wide.One, a), -x, Wide.Zero)
            : FromLower(front * GammaSeries(a, x));
    }

    private static Wide GammaSeries(Wide a, Wide x)
    {
        Wide term = 1 / a, sum = term;
        for (int n = 1; n < MostTerms && term > SeriesTolerance * sum; n++)
        {
            term *= x / (a + n);
            sum += term;
        }

        return sum;
    }

    // Legendre's continued fraction.
    private static Wide GammaFraction(Wide a, Wide x)
    {
        var fraction = new ContinuedFraction(x - a + 1);
        for (int n = 1; n < MostTerms && !fraction.Converged; n++)
        {
            fraction.Append(n * (a - n), x - a + ((2 * n) + 1));
        }

        return fraction.Value;
    }

    // Both x and y = 1 - x are passed, because only the smaller of them has all its digits.
    private static (Wide Lower, Wide Upper) BetaBelowMean(Wide a, Wide b, Wide x, Wide y)
    {
        Wide logX = x < y ? Log(x) : Log1p(-y), logY = x < y ? Log1p(-x) : Log(y);
        if (a < SmallShape && x < 0.6)
        {
            return SmallShapeTails(a, (a * logX) + LogGammaRatio(b, a) - LogGammaRatio(Wide.One, a), -b * x, x);
        }

        // x^a y^b / B(a, b)
        Wide total = a + b, shortfall = (a * y) - (b * x), least = Wide.Min(a, b);
        Wide front = least < StirlingStart
            ? Exp((a * logX) + (b * logY) - LogBeta(a, b))
            : Sqrt(a * b / total) / SqrtTwoPi * Exp(Deviance(a, total * x, -shortfall) + Deviance(b, total * y, shortfall)
                + StirlingRemainder(total) - StirlingRemainder(a) - StirlingRemainder(b));
        return FromLower(least > LargeShape
            ? front / (x * y) * TailIntegral((y - x - shortfall) / (x * y), a - 1, -1 / x, b - 1, 1 / y)
            : front / BetaFraction(a, b, x, shortfall));
    }

    // The continued fraction of DiDonato and Morris (1992), which does not cancel when one shape is huge.
    private static Wide BetaFraction(Wide a, Wide b, Wide x, Wide shortfall)
    {
        var fraction = new ContinuedFraction(a * (shortfall + 1) / (a + 1));
        for (int n = 1; n < MostTerms && !fraction.Converged; n++)
        {
            Wide step = x / (a + ((2 * n) - 1)), shared = n * (b - n) * step;
            fraction.Append(
                (a + (n - 1)) * (a + b + (n - 1)) * shared * step,
                n + shared + ((a + n) * (shortfall + 1 + (n * (2 - x))) / (a + ((2 * n) + 1))));
        }

        return fraction.Value;
    }

    // For either function the lower tail is exp(logFront) (1 + a sum c_n / (a + n)), c_n = c_(n-1) (p / n + q).
    private static (Wide Lower, Wide Upper) SmallShapeTails(Wide a, Wide logFront, Wide p, Wide q)
    {
        Wide term = Wide.One, sum = Wide.Zero;
        for (int n = 1; n < MostTerms && Wide.Abs(term) > SeriesTolerance * Wide.Abs(sum); n++)
        {
            term *= (p / n) + q;
            sum += term / (a + n);
        }

        Wide logLower = logFront + Log1p(a * sum);
        return (Exp(logLower), -Expm1(logLower));
    }

    // a log(x / a) - (x - a), given the difference x - a.
    private static Wide Deviance(Wide a, Wide x, Wide difference) =>
        Wide.Abs(difference) < a * 0.5 ? a * Log1pMinusLinear(difference / a) : (a * Log(x / a)) - difference;

    // log(1 + t) - t
    private static Wide Log1pMinusLinear(Wide t)
    {
        // Above this the plain difference loses at most three digits; below it, eleven terms reach 1e-33.
        const double SeriesReach = 1e-3;
        const int Terms = 11;
        if (Wide.Abs(t) > SeriesReach)
        {
            return Log1p(t) - t;
        }

        DoubleDouble near = t.ToDoubleDouble(), sum = 0;
        for (int n = Terms + 1; n >= 2; n--)
        {
            sum = ((DoubleDouble)1 / n) - (near * sum);
        }

        return -(t * t * sum);
    }

    // The integral over s > 0 of (1 + u s)^p (1 + v s)^q exp(c s), whose logarithm has the given slope at 0, for
    // large p. It is the double exponential rule of Takahasi and Mori, with s proportional to exp(t - exp(-t)).
    private static Wide TailIntegral(Wide slope, Wide p, Wide u, Wide q, Wide v)
    {
        // The nodes run from s = 1e-32 to 74 decay lengths, and the step leaves an error near 1e-30.
        const double Spacing = 1.0 / 16;
        const int Reach = 69;
        Wide length = 1 / (Wide.Abs(slope) + Sqrt((p * u * u) + (q * v * v))), sum = Wide.Zero;
        for (int i = -Reach; i <= Reach; i++)
        {
            Wide decay = Exp(-i * Spacing), s = length * Exp((i * Spacing) - decay);
            Wide log = (slope * s) + (p * Log1pMinusLinear(u * s)) + (q.IsZero ? q : q * Log1pMinusLinear(v * s));
            sum += s * (1 + decay) * Exp(log);
        }

        return sum * Spacing;
    }

    /// <summary>b0 + a1 / (b1 + a2 / (b2 + ...)) by Steed's method, which adds up the differences of the convergents.</summary>
    private struct ContinuedFraction(Wide first)
    {
        private Wide ratio;
        private Wide change;

        public Wide Value { get; private set; } = first;

        public bool Converged { get; private set; }

        public void Append(Wide numerator, Wide denominator)
        {
            Wide next = 1 / (denominator + (numerator * ratio));
            change = ratio.IsZero ? numerator * next : -(numerator * ratio * next * change);
            ratio = next;
            Value += change;
            Converged = !(Wide.Abs(change) > SeriesTolerance * Wide.Abs(Value));
        }
    }
}
