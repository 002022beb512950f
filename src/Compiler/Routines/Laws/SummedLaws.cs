using Variates.Compiler.Numerics;
using static Variates.Compiler.Numerics.DoubleMath;
using static Variates.Compiler.Routines.StandardOdds;

namespace Variates.Compiler.Routines.Laws;

/// <summary>hypergeometric(population, success, draws).</summary>
internal sealed class HypergeometricLaw : AccumulatedLaw
{
    public override bool IsDiscrete => true;

    public override (double From, double To) Support(in FamilyArguments args) =>
        (Math.Max(0, args.C - (args.A - args.B)), Math.Min(args.C, args.B));

    public override Scaled DensityInside(double x, in FamilyArguments args) =>
        Scaled.FromLog(LogKernel(x, args) - BinomialMass(Proportion.Of(args.C / args.A), args.C, args.A - args.C).Logarithm);

    /// <summary>Draws among the successes and among the failures are binomial, given their total. Any p would do.</summary>
    public override double LogKernel(double x, in FamilyArguments args)
    {
        (double population, double success, double draws) = (args.A, args.B, args.C);
        var p = Proportion.Of(draws / population);
        return BinomialMass(p, x, success - x).Logarithm + BinomialMass(p, draws - x, population - success - draws + x).Logarithm;
    }

    public override double MassRatio(double k, in FamilyArguments args) =>
        (args.B - k) * (args.C - k) / ((k + 1) * (args.A - args.B - args.C + k + 1));

    public override double Turn(in FamilyArguments args) => Math.Floor((args.B + 1) * ((args.C + 1) / (args.A + 2)));
}

/// <summary>betabinomial(n, a, b).</summary>
internal sealed class BetaBinomialLaw : AccumulatedLaw
{
    public override bool IsDiscrete => true;

    public override (double From, double To) Support(in FamilyArguments args) => (0, args.A);

    public override Scaled DensityInside(double x, in FamilyArguments args) => Scaled.FromLog(LogKernel(x, args));

    /// <summary>Bayes's rule: likelihood times prior over posterior, at the posterior mean, where none of the three cancels.</summary>
    public override double LogKernel(double x, in FamilyArguments args)
    {
        double failures = args.A - x;
        (double a, double b) = (args.B + x, args.C + failures);
        var p = Proportion.OfOdds(Magnitude.Of(a).Over(b));
        double priorOverPosterior = DensityOfLogOdds(p, args.B, args.C).Logarithm - DensityOfLogOdds(p, a, b).Logarithm;
        return BinomialMass(p, x, failures).Logarithm + priorOverPosterior;
    }

    public override double MassRatio(double k, in FamilyArguments args) =>
        (args.A - k) / (k + 1) * ((args.B + k) / (args.C + (args.A - k - 1)));

    /// <summary>The mode, or the lowest point when both shapes are below 1.</summary>
    public override double Turn(in FamilyArguments args) => Math.Floor((args.A + 1) * ((args.B - 1) / (args.B + args.C - 2)));
}

/// <summary>conwaymaxwellpoisson(lambda, nu).</summary>
internal sealed class ConwayMaxwellPoissonLaw : AccumulatedLaw
{
    /// <summary>No type of draw holds a count beyond this, and the sums could not resolve one.</summary>
    private const double GreatestMode = 1e19;

    public override bool IsDiscrete => true;

    public override (double From, double To) Support(in FamilyArguments args) => (0, double.PositiveInfinity);

    /// <summary>With a mode far from 0, the mass is a power of a Poisson mass, whose form has no cancellation.</summary>
    public override double LogKernel(double x, in FamilyArguments args)
    {
        if (Centre(args) is > GammaFunction.StirlingStart and var centre)
        {
            return args.B * StandardGamma.PoissonMass(x, Magnitude.Of(centre)).Logarithm;
        }

        double logFactorial = GammaFunction.LogFactorial(x);
        return double.IsInfinity(logFactorial) ? double.NegativeInfinity : (x * Log(args.A)) - (args.B * logFactorial);
    }

    public override double MassRatio(double k, in FamilyArguments args) => args.A * Exp(-args.B * Log(k + 1));

    public override double Turn(in FamilyArguments args) => Math.Floor(Centre(args));

    public override double Invert(Tail target, in FamilyArguments args) =>
        Centre(args) > GreatestMode ? Centre(args) : base.Invert(target, args);

    /// <summary>lambda^(1 / nu), where the ratio of successive masses passes 1. A narrow law far from 0 needs its last digit.</summary>
    private static double Centre(in FamilyArguments args)
    {
        const double Far = 1e4;
        double rough = Magnitude.Of(args.A).Power(1 / args.B).Value;
        return rough is > Far and < GreatestMode ? (double)WideMath.Exp(WideMath.Log(args.A) / args.B) : rough;
    }
}
