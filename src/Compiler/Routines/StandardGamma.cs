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

        if (a < SmallShape && x < a + 1)
        {
            return Tail.Below(1, (a * r.Logarithm) - LogFactorial(a) + Log1p(a * SmallShapeSeries(a, x)));
        }

        if (IsNear((x - a) / a) && Deviance(a, r, x - a) is var deviance && UniformExpansion.Applies(a, deviance))
        {
            return UniformExpansion.TailAt(deviance, x > a, 1 / Math.Sqrt(a), 0, Asymptotics.StirlingError(a));
        }

        // Legendre's fraction is slow for a small x, so the lower tail serves up to one past the mean.
        bool upper = x - a >= 1;
        double fraction = upper ? LegendreFraction(a, x) : Expansions.BetaFraction(a, x, 0, a - x, Negligible);
        return new(LogScaleDensity(r, a, b).Over(fraction), upper);
    }

    public override Magnitude Invert(Tail target, double a, double b)
    {
        target = target.Nearer();
        double logFloor = ((target.LogLower + LogFactorial(a)) / a) is var found && found < double.MaxValue ? found : 0;
        if (logFloor < LogOfNegligible)
        {
            return Magnitude.FromLog(logFloor);
        }

        double guess = Asymptotics.GuessGamma(a, NormalFunctions.RoughScore(target), Exp(logFloor));
        return Magnitude.Of(Refine(target, guess, a, b, spread: 1 / Math.Sqrt(1 + a)));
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

    /// <summary>The density of log x over the upper tail, by Steed's method.</summary>
    private static double LegendreFraction(double a, double x)
    {
        double start = x - a + 1;
        double value = start;
        double quotient = 0;
        double carry = -1;
        for (int m = 1; m < MostTerms; m++)
        {
            double numerator = m * (a - m);
            quotient = 1 / (start + (2 * m) + (numerator * quotient));
            double change = numerator * carry * quotient;
            value -= change;
            carry = -change * quotient;
            if (!(Math.Abs(change) > Negligible * value))
            {
                break;
            }
        }

        return value;
    }
}
