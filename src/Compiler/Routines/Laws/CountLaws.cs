using static Variates.Compiler.Numerics.DoubleMath;

namespace Variates.Compiler.Routines.Laws;

/// <summary>A family of counts with a formula for its CDF, which is searched from a guess.</summary>
internal abstract class CountLaw : FamilyLaw
{
    public override bool IsDiscrete => true;

    public override double Invert(Tail target, in FamilyArguments args)
    {
        (double from, double to) = Support(args);
        Tail nearer = target.Nearer();
        return RootSearch.Count(new TailExcess(this, args, nearer), from, to, Guess(nearer, args));
    }

    /// <summary>The expansion of Cornish and Fisher to the skewness, with half a step for the continuity correction.</summary>
    protected static double CornishFisher(Tail target, double mean, double variance, double thirdOverSecond)
    {
        double z = NormalFunctions.Score(target);
        return mean + (Math.Sqrt(variance) * z) + (thirdOverSecond * ((z * z) - 1) / 6) + 0.5;
    }

    protected abstract double Guess(Tail target, in FamilyArguments args);
}

/// <summary>poisson(lambda).</summary>
internal sealed class PoissonLaw : CountLaw
{
    // Up to this count the plain formula for the mass loses at most 1e-13 to cancellation, and is twice as fast.
    private static readonly double[] LogFactorials = [.. Enumerable.Range(0, 128).Select(k => GammaFunction.LogFactorial(k))];

    public override double Density(double x, in FamilyArguments args)
    {
        bool isListed = x >= 0 && x < LogFactorials.Length && Math.Floor(x) == x;
        double logMass = isListed ? (x * Log(args.A)) - args.A - LogFactorials[(int)x] : double.NaN;
        return logMass > -QuickExp.Reach ? QuickExp.Of(logMass) : base.Density(x, args);
    }

    public override (double From, double To) Support(in FamilyArguments args) => (0, args.A == 0 ? 0 : double.PositiveInfinity);

    public override Scaled DensityInside(double x, in FamilyArguments args) => StandardGamma.PoissonMass(x, Magnitude.Of(args.A));

    public override Tail TailInside(double x, in FamilyArguments args) => StandardGamma.Law.TailAt(Magnitude.Of(args.A), x + 1, 0).Mirrored;

    public override double MassRatio(double k, in FamilyArguments args) => args.A / (k + 1);

    protected override double Guess(Tail target, in FamilyArguments args) => CornishFisher(target, args.A, args.A, 1);
}

/// <summary>binomial(p, n).</summary>
internal sealed class BinomialLaw : CountLaw
{
    public override (double From, double To) Support(in FamilyArguments args) => (args.A == 1 ? args.B : 0, args.A == 0 ? 0 : args.B);

    public override Scaled DensityInside(double x, in FamilyArguments args) =>
        StandardOdds.BinomialMass(Proportion.Of(args.A), x, args.B - x);

    public override Tail TailInside(double x, in FamilyArguments args) =>
        StandardOdds.BetaTail(Proportion.Of(args.A), x + 1, args.B - x).Mirrored;

    public override double MassRatio(double k, in FamilyArguments args) => (args.B - k) * args.A / ((k + 1) * (1 - args.A));

    protected override double Guess(Tail target, in FamilyArguments args) =>
        CornishFisher(target, args.B * args.A, args.B * args.A * (1 - args.A), 1 - (2 * args.A));
}

/// <summary>negativebinomial(r, p): the failures before the r-th success.</summary>
internal sealed class NegativeBinomialLaw : CountLaw
{
    public override (double From, double To) Support(in FamilyArguments args) => (0, args.B == 1 ? 0 : double.PositiveInfinity);

    public override Scaled DensityInside(double x, in FamilyArguments args)
    {
        var p = Proportion.Of(args.B);
        return x == 0 ? Scaled.FromLog(args.A * p.LogX) : StandardOdds.DensityOfLogOdds(p, args.A, x).Over(x);
    }

    public override Tail TailInside(double x, in FamilyArguments args) => StandardOdds.BetaTail(Proportion.Of(args.B), args.A, x + 1);

    public override double MassRatio(double k, in FamilyArguments args) => (args.A + k) * (1 - args.B) / (k + 1);

    /// <summary>The gamma law with the same first three moments, which is also right for a small r.</summary>
    protected override double Guess(Tail target, in FamilyArguments args)
    {
        (double size, double p) = (args.A, args.B);
        double scale = (2 - p) / (2 * p);
        double shape = size * (1 - p) / ((1 - (0.5 * p)) * (1 - (0.5 * p)));
        double shift = -size * (1 - p) / (2 - p);
        return shift + (scale * StandardGamma.Law.Invert(target, shape, 0).Value) + 0.5;
    }
}

/// <summary>geometric(p): the trials up to the first success.</summary>
internal sealed class GeometricLaw : FamilyLaw
{
    public override bool IsDiscrete => true;

    public override (double From, double To) Support(in FamilyArguments args) => (1, args.A == 1 ? 1 : double.PositiveInfinity);

    public override Scaled DensityInside(double x, in FamilyArguments args) => new(args.A, (x - 1) * Log1p(-args.A));

    public override Tail TailInside(double x, in FamilyArguments args) => Tail.Above(1, x * Log1p(-args.A));

    public override double Invert(Tail target, in FamilyArguments args) => 1 + Math.Floor(target.LogUpper / Log1p(-args.A));

    public override double MassRatio(double k, in FamilyArguments args) => 1 - args.A;
}

/// <summary>bernoulli(p).</summary>
internal sealed class BernoulliLaw : FamilyLaw
{
    public override bool IsDiscrete => true;

    public override (double From, double To) Support(in FamilyArguments args) => (args.A == 1 ? 1 : 0, args.A == 0 ? 0 : 1);

    public override Scaled DensityInside(double x, in FamilyArguments args) => x == 0 ? Scaled.FromLog(Log1p(-args.A)) : new(args.A, 0);

    public override Tail TailInside(double x, in FamilyArguments args) => Tail.OfBoth(1 - args.A, args.A);

    public override double Invert(Tail target, in FamilyArguments args) =>
        (target.IsUpper ? target.Upper > args.A : target.Lower < 1 - args.A) ? 0 : 1;
}

/// <summary>discreteuniform(lower, upper).</summary>
internal sealed class DiscreteUniformLaw : FamilyLaw
{
    public override bool IsDiscrete => true;

    public override (double From, double To) Support(in FamilyArguments args) => (args.A, args.B);

    public override Scaled DensityInside(double x, in FamilyArguments args) => new(1 / Count(args), 0);

    public override Tail TailInside(double x, in FamilyArguments args) =>
        Tail.OfBoth((x - args.A + 1) / Count(args), (args.B - x) / Count(args));

    public override double Invert(Tail target, in FamilyArguments args) =>
        target.IsUpper ? args.B + 1 - Math.Ceiling(target.Upper * Count(args)) : args.A + Math.Floor(target.Lower * Count(args));

    private static double Count(in FamilyArguments args) => args.B - args.A + 1;
}

/// <summary>zipf(s, n), whose sums of powers come from the Euler-Maclaurin formula.</summary>
internal sealed class ZipfLaw : CountLaw
{
    // The Bernoulli numbers B(2j) over (2j)!.
    private static readonly double[] Bernoulli =
    [
        1.0 / 12, -1.0 / 720, 1.0 / 30240, -1.0 / 1209600, 1.0 / 47900160, -691.0 / 1307674368000, 1.0 / 74724249600,
        -3617.0 / 10670622842880000,
    ];

    public override (double From, double To) Support(in FamilyArguments args) => (1, args.B);

    public override Scaled DensityInside(double x, in FamilyArguments args) => new(1 / PowerSum(args.A, 1, args.B), LogKernel(x, args));

    public override double LogKernel(double x, in FamilyArguments args) => -args.A * Log(x);

    public override double MassRatio(double k, in FamilyArguments args) => Exp(-args.A * Log1p(1 / k));

    public override Tail TailInside(double x, in FamilyArguments args)
    {
        double below = PowerSum(args.A, 1, x);
        var above = new Scaled(PowerSum(args.A, x + 1, args.B), LogKernel(x + 1, args));
        double total = below + above.Value;
        return below < 0.5 * total ? Tail.Below(below / total) : new(above.Over(total), IsUpper: true);
    }

    /// <summary>Inverts the integral of x^-s from half a step above the count, which is close to the sum above it.</summary>
    protected override double Guess(Tail target, in FamilyArguments args)
    {
        double rise = 1 - args.A;
        double end = args.B + 0.5;
        double logAbove = target.LogUpper + Log(PowerSum(args.A, 1, args.B));
        if (rise < 0)
        {
            return 0.5 + Exp(Accumulation.LogSum(rise * Log(end), Log(-rise) + logAbove) / rise);
        }

        return 0.5 + (end * Exp(-ParetoForm.Length(Exp(logAbove - (rise * Log(end))), rise)));
    }

    /// <summary>The sum of (k / from)^-s over the whole numbers k from one bound to the other.</summary>
    private static double PowerSum(double s, double from, double to)
    {
        // From here on the terms of the formula fall fast enough to reach the last digit.
        double smoothFrom = 8 + (1.5 * s);
        double sum = 0;
        double term = 1;
        double k = from;
        for (; k < smoothFrom; k++)
        {
            sum += term;
            if (k >= to || term < StandardGamma.Negligible * sum)
            {
                return sum;
            }

            term = Exp(-s * Log1p((k + 1 - from) / from));
        }

        double length = ParetoForm.LogOfRatio(to, k);
        double growth = (1 - s) * length;
        double integral = k * (growth == 0 ? length : Expm1(growth) / (1 - s));
        double atEnd = double.IsInfinity(to) ? 0 : Exp(-s * length) * (0.5 - Derivatives(s, to));
        return sum + (term * (integral + 0.5 + Derivatives(s, k) + atEnd));
    }

    /// <summary>The terms of the formula in the derivatives at k, over k^-s.</summary>
    private static double Derivatives(double s, double k)
    {
        double sum = 0;
        double factor = s / k;
        double inverseSquare = 1 / (k * k);
        for (int j = 0; j < Bernoulli.Length; j++)
        {
            sum += Bernoulli[j] * factor;
            factor *= (s + (2 * j) + 1) * (s + (2 * j) + 2) * inverseSquare;
        }

        return sum;
    }
}
