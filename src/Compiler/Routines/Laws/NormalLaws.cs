using static Variates.Compiler.Numerics.DoubleMath;
using static Variates.Compiler.Routines.NormalFunctions;

namespace Variates.Compiler.Routines.Laws;

/// <summary>normal(mean, stddev).</summary>
internal sealed class NormalLaw : FamilyLaw
{
    /// <summary>Within this score the standard density does not underflow.</summary>
    public const double PlainScore = 37;

    public override bool HasExactRatio => true;

    public override (double From, double To) Support(in FamilyArguments args) => LocationScale.Line(args);

    public override Scaled DensityInside(double x, in FamilyArguments args)
    {
        double z = LocationScale.Score(x, args);
        return new Scaled(PeakDensity, -0.5 * z * z).Over(args.B);
    }

    /// <summary>The commonest query of all, without the general care for underflow where none is needed.</summary>
    public override double Density(double x, in FamilyArguments args)
    {
        double inverse = 1 / args.B;
        double z = (x - args.A) * inverse;
        return Math.Abs(z) < PlainScore ? PeakDensity * inverse * QuickExp.Of(-0.5 * z * z) : base.Density(x, args);
    }

    public override Tail TailInside(double x, in FamilyArguments args) => NormalFunctions.TailAt(LocationScale.Score(x, args));

    public override double Invert(Tail target, in FamilyArguments args) => args.A + (args.B * Score(target));

    public override double Turn(in FamilyArguments args) => args.A;

    public override double LogRatio(double from, double logAtFrom, double offset, in FamilyArguments args)
    {
        double step = offset / args.B;
        return -step * (LocationScale.Score(from, args) + (0.5 * step));
    }
}

/// <summary>lognormal(mu, sigma).</summary>
internal sealed class LogNormalLaw : FamilyLaw
{
    /// <summary>Where mu is this many times sigma, the rounding of log x would show, so x is taken relative to the median.</summary>
    private const double Narrowness = 4;

    public override bool HasExactRatio => true;

    public override (double From, double To) Support(in FamilyArguments args) =>
        args.B == 0 ? (Exp(args.A), Exp(args.A)) : (0, double.PositiveInfinity);

    public override Scaled DensityInside(double x, in FamilyArguments args)
    {
        double z = ScoreOf(x, args);
        return x == 0 ? default : new Scaled(PeakDensity, -0.5 * z * z).Over(args.B).Over(x);
    }

    /// <summary>The plain formula, where nothing underflows and the rounding of log x costs less than 1e-14 of the score.</summary>
    public override double Density(double x, in FamilyArguments args)
    {
        const double PlainNarrowness = 100;
        double z = (Log(x) - args.A) / args.B;
        double width = args.B * x;
        bool isPlain = Math.Abs(z) < NormalLaw.PlainScore && Math.Abs(args.A) < PlainNarrowness * args.B && Magnitude.IsPlain(width);
        return isPlain ? PeakDensity / width * QuickExp.Of(-0.5 * z * z) : base.Density(x, args);
    }

    public override Tail TailInside(double x, in FamilyArguments args) => NormalFunctions.TailAt(ScoreOf(x, args));

    public override double Invert(Tail target, in FamilyArguments args)
    {
        double offset = args.B * Score(target);
        return IsNarrow(args, out double median) ? Magnitude.FromLog(offset).Times(median).Value : Exp(args.A + offset);
    }

    public override double LogRatio(double from, double logAtFrom, double offset, in FamilyArguments args)
    {
        double growth = Log1p(offset / from);
        double step = growth / args.B;
        double ofShortStep = (-step * (ScoreOf(from, args) + (0.5 * step))) - growth;
        return IsShort(offset, from) ? ofShortStep : base.LogRatio(from, logAtFrom, offset, args);
    }

    private static bool IsNarrow(in FamilyArguments args, out double median)
    {
        median = Math.Abs(args.A) > Narrowness * args.B ? Exp(args.A) : 0;
        return Magnitude.IsPlain(median);
    }

    private static double ScoreOf(double x, in FamilyArguments args) =>
        (IsNarrow(args, out double median) ? Magnitude.Of(x).Over(median).Logarithm : Log(x) - args.A) / args.B;
}

/// <summary>inversegaussian(mu, lambda), whose CDF is a sum of two normal tails.</summary>
internal sealed class InverseGaussianLaw : FamilyLaw
{
    /// <summary>Two normal tails closer than this share of their scale are subtracted by a series, which has no cancellation.</summary>
    private const double CloseGap = 0.25;

    public override (double From, double To) Support(in FamilyArguments args) => (0, double.PositiveInfinity);

    public override Scaled DensityInside(double x, in FamilyArguments args)
    {
        double root = Math.Sqrt(args.B) / Math.Sqrt(x);
        double z = root * ((x - args.A) / args.A);
        return x == 0 ? default : new Scaled(PeakDensity, -0.5 * z * z).Times(root).Over(x);
    }

    public override Tail TailInside(double x, in FamilyArguments args)
    {
        double root = Math.Sqrt(args.B) / Math.Sqrt(x);
        double z = root * ((x - args.A) / args.A);
        double gap = 2 * root;
        if (double.IsInfinity(z))
        {
            return z < 0 ? Tail.None : Tail.All;
        }

        if (gap < CloseGap * Math.Max(1, z))
        {
            return Tail.Above(ScaledTailFall(z, gap), -0.5 * z * z);
        }

        double mirror = ScaledTail(z + gap);
        return z < 0 ? Tail.Below(ScaledTail(-z) + mirror, -0.5 * z * z) : Tail.Above(ScaledTail(z) - mirror, -0.5 * z * z);
    }

    public override double Invert(Tail target, in FamilyArguments args)
    {
        // The guess inverts the first of the two tails, or takes the limit of a small lambda, in which x is lambda over a squared score.
        target = target.Nearer();
        double half = RoughScore(target) * 0.5 / Math.Sqrt(args.B / args.A);
        double root = Math.Abs(half) + Math.Sqrt(1 + (half * half));
        double byFirstTail = half < 0 ? args.A / (root * root) : args.A * root * root;
        double score = target.IsUpper ? target.Size.Value * 0.5 / PeakDensity : RoughScore(new(target.Size.Times(0.5), IsUpper: false));
        double guess = Math.Min(byFirstTail, args.B / (score * score));
        return RootSearch.Root(new TailExcess(this, args, target), 0, double.PositiveInfinity, guess, origin: 0);
    }

    /// <summary>ScaledTail(z) - ScaledTail(z + gap), by Taylor's series in the gap.</summary>
    private static double ScaledTailFall(double z, double gap)
    {
        // The terms fall by at least CloseGap, and the recurrence of the derivatives is stable upward only for a small z.
        const int Terms = 28, FractionTerms = 80;
        const double GreatestUpward = 3;
        double scaled = ScaledTail(z);
        double sum = 0;
        if (z > GreatestUpward)
        {
            // The ratios of successive coefficients are the tails of Laplace's continued fraction.
            double ratio = 0;
            for (int n = FractionTerms; n >= 1; n--)
            {
                ratio = 1 / (z + ((n + 1) * ratio));
                sum = gap * ratio * (1 - sum);
            }

            return scaled * sum;
        }

        double before = PeakDensity;
        double power = -1;
        for (int n = 1; n <= Terms; n++)
        {
            (scaled, before) = ((before - (z * scaled)) / n, scaled);
            power *= -gap;
            sum += power * scaled;
        }

        return sum;
    }
}

/// <summary>skewnormal(location, scale, shape), whose density is twice the normal one times a normal CDF.</summary>
internal sealed class SkewNormalLaw : AccumulatedLaw
{
    public override (double From, double To) Support(in FamilyArguments args) => LocationScale.Line(args);

    public override Scaled DensityInside(double x, in FamilyArguments args) => new Scaled(2 * PeakDensity, LogKernel(x, args)).Over(args.B);

    public override double LogKernel(double x, in FamilyArguments args)
    {
        double z = LocationScale.Score(x, args);
        return NormalFunctions.TailAt(args.C * z).LogLower - (0.5 * z * z);
    }

    /// <summary>
    /// The density is within a factor of 2 of its peak here, and a large shape gives it a cliff that no panel may straddle.
    /// </summary>
    public override double Turn(in FamilyArguments args) => args.A;

    public override double Shoulder(in FamilyArguments args)
    {
        // At this score the normal CDF is 1 to the last digit. With a smaller shape the step is as wide as the bell.
        const double Saturated = 8.5;
        return Math.Abs(args.C) > Saturated ? args.A + (args.B * (Saturated / args.C)) : double.NaN;
    }
}
