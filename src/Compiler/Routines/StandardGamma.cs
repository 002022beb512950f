using Variates.Kernels.Bits64;
using static Variates.Compiler.Numerics.DoubleMath;
using static Variates.Compiler.Routines.GammaFunction;

namespace Variates.Compiler.Routines;

/// <summary>The gamma law of shape a and rate 1: the incomplete gamma function and its inverse, for every shape.</summary>
internal sealed class StandardGamma : PositiveLaw
{
    /// <summary>Below this shape nearly all the mass is next to 0, and the complement of the CDF would lose its digits.</summary>
    public const double SmallShape = 0.25;

    /// <summary>The relative size of the last term of a sum.</summary>
    public const double Negligible = 5e-17;

    /// <summary>No sum needs half as many terms. The bound ends the loops for arguments that are invalid.</summary>
    public const int MostTerms = 1000;

    /// <summary>
    /// Beyond this size the series is long. The uniform expansion then has the middle, and a continued fraction the rest.
    /// </summary>
    private const double SeriesReach = 300;

    /// <summary>The series is checked after every fourth term, so it usually ends with a far smaller one than this.</summary>
    private const double LastSeriesTerm = 1e-15;

    public static readonly StandardGamma Law = new();

    /// <summary>The Poisson mass x^k exp(-x) / k!, for any k that is not negative.</summary>
    public static Scaled PoissonMass(double k, Magnitude x)
    {
        if (k < StirlingStart)
        {
            return new(InverseFactorial(k), k == 0 ? -x.Value : (k * x.Logarithm) - x.Value);
        }

        return new(Math.Sqrt(Asymptotics.InverseOfTwoPi / k), -Deviance(k, x, x.Value - k) - Asymptotics.StirlingError(k));
    }

    public override Scaled LogScaleDensity(Magnitude r, double a, double b) =>
        r.Value > double.MaxValue ? default : PoissonMass(a, r).Times(a);

    public override Tail TailAt(Magnitude r, double a, double b)
    {
        double x = r.Value;
        if (x > double.MaxValue)
        {
            return Tail.All;
        }

        if (a >= UniformExpansion.LeastShape && Deviance(a, r, x - a) is var deviance && UniformExpansion.Applies(a, deviance))
        {
            return UniformExpansion.TailAt(deviance, x > a, 1 / Math.Sqrt(a), 0, Asymptotics.StirlingError(a));
        }

        // The continued fractions are slow near the mean. There the series serves, as far as its complement keeps 14 digits.
        double reach = 2 * Math.Sqrt(a);
        if (x - a > 1 + reach)
        {
            return new(LogScaleDensity(r, a, b).Over(LegendreFraction(a, x)), IsUpper: true);
        }

        if (a < SmallShape)
        {
            return Tail.Below(1, (a * r.Logarithm) - LogFactorial(a) + Log1p(a * SmallShapeSeries(a, x)));
        }

        return Math.Max(x, a) < SeriesReach
            ? new(PoissonMass(a, r).Times(Expansions.GammaSeries(a, x, LastSeriesTerm)), IsUpper: false)
            : new(LogScaleDensity(r, a, b).Over(Expansions.BetaFraction(a, x, 0, a - x, Negligible)), IsUpper: false);
    }

    public override Magnitude Invert(Tail target, double a, double b)
    {
        target = target.Nearer();
        if (a > NormalShape)
        {
            return Magnitude.Of(a).Times(Exp(NormalFunctions.Score(target) / Math.Sqrt(a)));
        }

        double logFloor = (target.LogLower + LogFactorial(a)) / a;
        if (logFloor < LogOfNegligible)
        {
            return Magnitude.FromLog(logFloor);
        }

        double central = Asymptotics.GuessGamma(a, NormalFunctions.RoughScore(target));
        double guess = Asymptotics.GuessGamma(a, central, Exp(logFloor));
        return Magnitude.Of(Refine(target, guess, a, b, spread: 1 / Math.Sqrt(1 + a)));
    }

    public override double LogDensityChange(Magnitude r, double growth, double a, double b)
    {
        double relative = Expm1(growth);
        if (IsNear(relative))
        {
            return ((a - r.Value) * growth) + (r.Value * Log1pMinus(relative));
        }

        return (a * growth) - (Exp(r.Logarithm + growth) - r.Value);
    }

    protected override InverseSeries SeriesAt(double newton, double r, double a, double b) => new(newton, r - a, r, 0, 1);

    /// <summary>The sum of (-x)^n / (n! (a + n)) from n = 1.</summary>
    private static double SmallShapeSeries(double a, double x)
    {
        double sum = 0;
        double power = 1;
        for (int n = 1; n < MostTerms && Math.Abs(power) > Negligible; n++)
        {
            power *= -x / n;
            sum += power / (a + n);
        }

        return sum;
    }

    /// <summary>The density of log x over the upper tail. The fraction is scaled by its first term, so that nothing overflows.</summary>
    private static double LegendreFraction(double a, double x)
    {
        double start = x - a + 1;
        double unit = 1 / start;
        (double above, double aboveBefore) = (1, 1);
        (double below, double belowBefore) = (1, 0);

        // Over the last two denominators, this is the change that the last term made.
        double determinant = 1;
        for (int m = 1; m < MostTerms && Math.Abs(determinant) > Negligible * above * belowBefore; m++)
        {
            double numerator = m * unit * ((a - m) * unit);
            double denominator = 1 + (2 * m * unit);
            (above, aboveBefore) = ((denominator * above) + (numerator * aboveBefore), above);
            (below, belowBefore) = ((denominator * below) + (numerator * belowBefore), below);
            determinant *= numerator;
        }

        return start * (above / below);
    }
}
