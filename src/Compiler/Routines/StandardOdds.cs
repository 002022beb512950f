using Variates.Compiler.Numerics;
using Variates.Kernels.Bits64;
using static Variates.Compiler.Numerics.DoubleMath;
using static Variates.Compiler.Routines.GammaFunction;
using static Variates.Compiler.Routines.StandardGamma;

namespace Variates.Compiler.Routines;

/// <summary>A point x of the unit interval, with y = 1 - x. The lesser of the two is exact, and the other may be rounded.</summary>
internal readonly record struct Proportion(Magnitude X, Magnitude Y)
{
    public double LogX => Y.Value < 0.5 ? Log1p(-Y.Value) : X.Logarithm;

    public double LogY => Mirrored.LogX;

    public Proportion Mirrored => new(Y, X);

    public static Proportion Of(double x) => new(Magnitude.Of(x), Magnitude.Of(1 - x));

    public static Proportion OfOdds(Magnitude odds) =>
        odds.Value > 1 ? OfOdds(odds.Reciprocal).Mirrored : new(odds.Over(1 + odds.Value), Magnitude.Of(1 / (1 + odds.Value)));

    /// <summary>a - (a + b) x, which is 0 at the mean of the beta law. Large shapes need the product with all its digits.</summary>
    public double Shortfall(double a, double b)
    {
        if (X.Value > Y.Value)
        {
            return -Mirrored.Shortfall(b, a);
        }

        double total = a + b;
        double product = total * X.Value;
        double lost = DoubleDouble.ProductError(total, X.Value, product) + (DoubleDouble.SumError(a, b, total) * X.Value);
        return double.IsNaN(lost) ? a - product : a - product - lost;
    }
}

/// <summary>The odds x / (1 - x) of the beta law: the incomplete beta function and its inverse, for all shapes.</summary>
internal sealed class StandardOdds : PositiveLaw
{
    public static readonly StandardOdds Law = new();

    /// <summary>x^a y^b / B(a, b), which is the density of the log odds.</summary>
    public static Scaled DensityOfLogOdds(Proportion at, double a, double b)
    {
        if (a > b)
        {
            return DensityOfLogOdds(at.Mirrored, b, a);
        }

        double total = a + b;
        if (b < StirlingStart)
        {
            double factorials = InverseFactorial(a) * InverseFactorial(b) / InverseFactorial(total);
            return new Scaled(factorials * (b / total), (a * at.LogX) + (b * at.LogY)).Times(a);
        }

        // The product of two Poisson masses, at a and at b, over the mass at a + b for that same mean.
        double shortfall = at.Shortfall(a, b);
        double rest = Asymptotics.StirlingError(total) - Asymptotics.StirlingError(b) - Deviance(b, at.Y.Times(total), shortfall);
        double root = Math.Sqrt(b / total);
        if (a < StirlingStart)
        {
            Scaled first = PoissonMass(a, at.X.Times(total));
            return new Scaled(first.Factor * root, first.Exponent + rest).Times(a);
        }

        double exponent = rest - Asymptotics.StirlingError(a) - Deviance(a, at.X.Times(total), -shortfall);
        return new(root * Math.Sqrt(a * Asymptotics.InverseOfTwoPi), exponent);
    }

    /// <summary>The binomial mass, for any numbers of successes and failures that are not negative, and p inside (0, 1).</summary>
    public static Scaled BinomialMass(Proportion p, double successes, double failures)
    {
        if (successes == 0 || failures == 0)
        {
            return Scaled.FromLog((successes * p.LogX) + (failures * p.LogY));
        }

        return DensityOfLogOdds(p, successes, failures).Times((1 / successes) + (1 / failures));
    }

    /// <summary>The CDF of the beta law.</summary>
    public static Tail BetaTail(Proportion at, double a, double b)
    {
        double shortfall = at.Shortfall(a, b);
        double total = a + b;
        if (IsNear(shortfall / a) && IsNear(shortfall / b))
        {
            double deviance = -((a * Log1pMinus(-shortfall / a)) + (b * Log1pMinus(shortfall / b)));
            if (UniformExpansion.Applies(Math.Min(a, b), deviance))
            {
                double skew = (b - a) / total / Math.Sqrt(a * (b / total));
                double errors = Asymptotics.StirlingError(a) + Asymptotics.StirlingError(b) - Asymptotics.StirlingError(total);
                return UniformExpansion.TailAt(deviance, shortfall < 0, skew, 1 / total, errors);
            }
        }

        // The fraction converges quickly below (a + 1) / (a + b + 2).
        bool lower = shortfall > at.X.Value - at.Y.Value;
        return lower ? LowerTail(at, a, b, shortfall) : LowerTail(at.Mirrored, b, a, -shortfall).Mirrored;
    }

    public override Tail TailAt(Magnitude r, double a, double b) => BetaTail(Proportion.OfOdds(r), a, b);

    public override Scaled LogScaleDensity(Magnitude r, double a, double b) => DensityOfLogOdds(Proportion.OfOdds(r), a, b);

    public override Magnitude Invert(Tail target, double a, double b)
    {
        target = target.Nearer();
        if (Math.Min(a, b) > NormalShape)
        {
            return Magnitude.Of(a).Over(b).Times(Exp(NormalFunctions.Score(target) * Math.Sqrt((1 / a) + (1 / b))));
        }

        double total = a + b;
        double logFloor = (target.LogLower + LogScaledBeta(a, b)) / a;
        if (logFloor + Log1p(total) < LogOfNegligible)
        {
            return Magnitude.FromLog(logFloor);
        }

        double logCeiling = -(target.LogUpper + LogScaledBeta(b, a)) / b;
        if (Log1p(total) - logCeiling < LogOfNegligible)
        {
            return Magnitude.FromLog(logCeiling);
        }

        double central = Asymptotics.GuessOdds(a, b, NormalFunctions.RoughScore(target));
        double guess = Asymptotics.GuessOdds(a, b, central, Exp(logFloor), Exp(logCeiling));
        double start = guess is > 0 and < double.MaxValue ? guess : (a + 1) / (b + 1);
        return Magnitude.Of(Refine(target, start, a, b, spread: 1 / Math.Sqrt(1 + Math.Min(a, b))));
    }

    public override double LogDensityChange(Magnitude r, double growth, double a, double b)
    {
        if (r.Value > 1)
        {
            return LogDensityChange(r.Reciprocal, -growth, b, a);
        }

        var at = Proportion.OfOdds(r);
        double x = at.X.Value;
        double relative = Expm1(growth);
        if (IsNear(relative))
        {
            return (at.Shortfall(a, b) * growth) + ((a + b) * ((x * Log1pMinus(relative)) - Log1pMinus(x * relative)));
        }

        return (a * growth) - ((a + b) * (Magnitude.FromLog(r.Logarithm + growth).LogOfOneMore - r.LogOfOneMore));
    }

    protected override InverseSeries SeriesAt(double newton, double r, double a, double b)
    {
        var at = Proportion.OfOdds(Magnitude.Of(r));
        return new(newton, -at.Shortfall(a, b), (a + b) * at.X.Value * at.Y.Value, at.X.Value, at.Y.Value);
    }

    private static Tail LowerTail(Proportion at, double a, double b, double shortfall)
    {
        double x = at.X.Value;
        if (a < SmallShape)
        {
            return Tail.Below(1, (a * at.LogX) - LogScaledBeta(a, b) + Log1p(a * SmallShapeSeries(a, b, x)));
        }

        return new(DensityOfLogOdds(at, a, b).Over(Expansions.BetaFraction(a, b * x, x, shortfall, Negligible)), IsUpper: false);
    }

    /// <summary>The sum of (1 - b) ... (n - b) x^n / (n! (a + n)) from n = 1.</summary>
    private static double SmallShapeSeries(double a, double b, double x)
    {
        double sum = 0;
        double power = 1;
        for (int n = 1; n < MostTerms && Math.Abs(power) > Negligible; n++)
        {
            power *= (n - b) * x / n;
            sum += power / (a + n);
        }

        return sum;
    }
}
