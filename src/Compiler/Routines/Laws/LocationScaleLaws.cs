using Variates.Kernels.Bits64;
using static Variates.Compiler.Numerics.DoubleMath;

namespace Variates.Compiler.Routines.Laws;

/// <summary>What the families share whose first two arguments are a location and a scale.</summary>
internal static class LocationScale
{
    public static (double From, double To) Line(in FamilyArguments args) =>
        args.B == 0 ? (args.A, args.A) : (double.NegativeInfinity, double.PositiveInfinity);

    public static double Score(double x, in FamilyArguments args) => (x - args.A) / args.B;

    /// <summary>|score + step| - |score|, without the rounding of a large score.</summary>
    public static double Outward(double score, double step) =>
        score >= 0 ? Math.Max(step, -step - (2 * score)) : Math.Max(-step, step + (2 * score));
}

/// <summary>cauchy(location, scale).</summary>
internal sealed class CauchyLaw : FamilyLaw
{
    /// <summary>Beyond this score the tail is 1 / (pi z) to the last digit.</summary>
    private const double Far = 1e9;

    public override (double From, double To) Support(in FamilyArguments args) => LocationScale.Line(args);

    public override Scaled DensityInside(double x, in FamilyArguments args)
    {
        double size = Math.Abs(LocationScale.Score(x, args));
        Scaled peak = new Scaled(1 / Math.PI, 0).Over(args.B);
        return size < Far ? peak.Over(1 + (size * size)) : peak.Over(size).Over(size);
    }

    public override Tail TailInside(double x, in FamilyArguments args) =>
        new(new(Circular.Atan(args.B / Math.Abs(x - args.A)) / Math.PI, 0), IsUpper: x > args.A);

    public override double Invert(Tail target, in FamilyArguments args)
    {
        Tail nearer = target.Nearer();
        double tail = nearer.Size.Value;
        double distance = args.B * Circular.Sin(Math.PI * (0.5 - tail)) / Circular.Sin(Math.PI * tail);
        return nearer.IsUpper ? args.A + distance : args.A - distance;
    }
}

/// <summary>laplace(location, scale).</summary>
internal sealed class LaplaceLaw : FamilyLaw
{
    public override bool HasExactRatio => true;

    public override (double From, double To) Support(in FamilyArguments args) => LocationScale.Line(args);

    public override Scaled DensityInside(double x, in FamilyArguments args) =>
        new Scaled(0.5, -Math.Abs(LocationScale.Score(x, args))).Over(args.B);

    public override Tail TailInside(double x, in FamilyArguments args) =>
        new(new(0.5, -Math.Abs(LocationScale.Score(x, args))), IsUpper: x > args.A);

    public override double Invert(Tail target, in FamilyArguments args)
    {
        Tail nearer = target.Nearer();
        double distance = -args.B * nearer.Size.Times(2).Logarithm;
        return nearer.IsUpper ? args.A + distance : args.A - distance;
    }

    public override double Turn(in FamilyArguments args) => args.A;

    public override double LogRatio(double from, double logAtFrom, double offset, in FamilyArguments args) =>
        -LocationScale.Outward(LocationScale.Score(from, args), offset / args.B);
}

/// <summary>logistic(mean, scale).</summary>
internal sealed class LogisticLaw : FamilyLaw
{
    public override bool HasExactRatio => true;

    public override (double From, double To) Support(in FamilyArguments args) => LocationScale.Line(args);

    public override Scaled DensityInside(double x, in FamilyArguments args)
    {
        double z = LocationScale.Score(x, args);
        double share = LargerTail(z);
        return new Scaled(share * share, -Math.Abs(z)).Over(args.B);
    }

    public override Tail TailInside(double x, in FamilyArguments args)
    {
        double z = LocationScale.Score(x, args);
        return new(new(LargerTail(z), -Math.Abs(z)), IsUpper: z > 0);
    }

    public override double Invert(Tail target, in FamilyArguments args) => args.A + (args.B * (target.LogLower - target.LogUpper));

    public override double LogRatio(double from, double logAtFrom, double offset, in FamilyArguments args)
    {
        double z = LocationScale.Score(from, args);
        double step = offset / args.B;
        return (2 * Log(LargerTail(z + step) / LargerTail(z))) - LocationScale.Outward(z, step);
    }

    private static double LargerTail(double z) => 1 / (1 + Exp(-Math.Abs(z)));
}

/// <summary>
/// The families that are made from y = log(1 + shape z) / shape, with the arguments location, scale and shape. The generalized
/// Pareto law has the upper tail exp(-y), and the generalized extreme value law the CDF exp(-exp(-y)). Gumbel's has shape 0.
/// </summary>
internal sealed class ExtremeValueLaw(bool pareto, bool shaped = true) : FamilyLaw
{
    /// <summary>Beyond this, exp(shape y) may overflow where its product with a small scale does not.</summary>
    private const double LogOfLarge = 600;

    public override (double From, double To) Support(in FamilyArguments args)
    {
        (double location, double scale, double shape) = (args.A, args.B, Shape(args));
        double from = pareto ? location : shape > 0 ? location - (scale / shape) : double.NegativeInfinity;
        return scale == 0 ? (location, location) : (from, shape < 0 ? location - (scale / shape) : double.PositiveInfinity);
    }

    public override Scaled DensityInside(double x, in FamilyArguments args)
    {
        double y = Reduced(x, args);
        double power = Shape(args) == -1 ? 0 : -(1 + Shape(args)) * y;
        double hazard = pareto ? 0 : Exp(-y);
        return double.IsInfinity(hazard) ? default : Scaled.FromLog(power - hazard).Over(args.B);
    }

    public override Tail TailInside(double x, in FamilyArguments args) =>
        pareto ? Tail.Above(1, -Reduced(x, args)) : Tail.OfHazard(Magnitude.FromLog(-Reduced(x, args))).Mirrored;

    public override double Invert(Tail target, in FamilyArguments args)
    {
        double y = pareto ? -target.LogUpper : -target.Mirrored.Hazard.Logarithm;
        double growth = Shape(args) * y;
        if (growth > LogOfLarge)
        {
            return args.A + (Math.Sign(Shape(args)) * Magnitude.FromLog(growth).Times(args.B).Over(Math.Abs(Shape(args))).Value);
        }

        return args.A + (args.B * (Math.Abs(growth) < Magnitude.Least ? y : Expm1(growth) / Shape(args)));
    }

    // A routine's operands beyond those of its family hold anything.
    private double Shape(in FamilyArguments args) => shaped ? args.C : 0;

    private double Reduced(double x, in FamilyArguments args)
    {
        double z = LocationScale.Score(x, args);
        double growth = Shape(args) * z;
        if (double.IsPositiveInfinity(growth))
        {
            return Magnitude.Of(Math.Abs(x - args.A)).Over(args.B).Times(Math.Abs(Shape(args))).Logarithm / Shape(args);
        }

        return Shape(args) == 0 || Math.Abs(growth) < Magnitude.Least ? z : Log1p(Math.Max(-1, growth)) / Shape(args);
    }
}

/// <summary>vonmises(mean, concentration), on one turn about its mean.</summary>
internal sealed class VonMisesLaw : AccumulatedLaw
{
    /// <summary>From this concentration on, the asymptotic series of the Bessel function reaches the last digit.</summary>
    private const double LargeConcentration = 20;

    public override (double From, double To) Support(in FamilyArguments args) => (args.A - Math.PI, args.A + Math.PI);

    public override Scaled DensityInside(double x, in FamilyArguments args)
    {
        double kappa = args.B;
        bool large = kappa >= LargeConcentration;
        double sum = 1;
        double term = 1;
        for (int n = 1; n < StandardGamma.MostTerms && term > StandardGamma.Negligible * sum; n++)
        {
            term *= large ? (n - 0.5) * (n - 0.5) / (2 * n * kappa) : 0.25 * kappa * kappa / (n * n);
            sum += term;
        }

        return large
            ? new(NormalFunctions.PeakDensity * Math.Sqrt(kappa) / sum, LogKernel(x, args))
            : new(Asymptotics.InverseOfTwoPi / sum, LogKernel(x, args) + kappa);
    }

    public override double LogKernel(double x, in FamilyArguments args)
    {
        double sine = Circular.Sin(0.5 * (x - args.A));
        return -2 * (args.B * sine) * sine;
    }

    public override double Turn(in FamilyArguments args) => args.A;
}
