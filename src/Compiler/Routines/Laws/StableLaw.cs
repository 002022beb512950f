using Variates.Compiler.Numerics;
using Variates.Kernels.Bits64;
using static Variates.Compiler.Numerics.DoubleMath;
using static Variates.Compiler.Routines.GammaFunction;

namespace Variates.Compiler.Routines.Laws;

/// <summary>
/// stable(alpha, beta, scale, location). Each tail and the density is an integral of positive terms, so it keeps its digits. The standard
/// variable is a wide number, since it may overflow a double, and since near alpha 1 the whole law lies far from the location.
/// </summary>
internal sealed class StableLaw : FamilyLaw
{
    /// <summary>The leading term of a series serves where the next one is smaller by a factor of this logarithm.</summary>
    private const double LogOfNegligible = -42;

    /// <summary>
    /// With alpha 1, the second term of the tail's series is log(x) / x of the first, which is lost in rounding from here on.
    /// </summary>
    private const double FarTail = 1e19;

    /// <summary>With alpha 1 and less skew than this, the law is Cauchy's to the last digit.</summary>
    private const double LeastSkew = 1e-18;

    /// <summary>A tail above this has too few digits left in its complement, which is then integrated itself.</summary>
    private const double GreatestTail = 0.75;

    /// <summary>
    /// Below this alpha the angles underflow. All but 1e-97 of such a law is beyond the range of a double, at 0 or infinity.
    /// </summary>
    private const double LeastAlpha = 1e-100;

    private static readonly NormalLaw Normal = new();
    private static readonly CauchyLaw Cauchy = new();

    /// <summary>The weights of the central differences of the sixth order, at one, two and three steps.</summary>
    private static readonly double[] Differences = [3.0 / 4, -3.0 / 20, 1.0 / 60];

    public override (double From, double To) Support(in FamilyArguments args)
    {
        (double alpha, double beta, double scale, double location) = (args.A, args.B, args.C, args.D);
        double from = scale == 0 || (alpha < 1 && beta == 1) ? location : double.NegativeInfinity;
        return (from, scale == 0 || (alpha < 1 && beta == -1) ? location : double.PositiveInfinity);
    }

    public override Scaled DensityInside(double x, in FamilyArguments args) => Elementary(args, out FamilyArguments own) is { } law
        ? law.DensityInside(x, own)
        : StandardDensity(Standardize(x, args), Math.Max(args.A, LeastAlpha), args.B).Over(args.C);

    public override Tail TailInside(double x, in FamilyArguments args) => Elementary(args, out FamilyArguments own) is { } law
        ? law.TailInside(x, own)
        : StandardTail(Standardize(x, args), Math.Max(args.A, LeastAlpha), args.B);

    public override double Invert(Tail target, in FamilyArguments args)
    {
        if (Elementary(args, out FamilyArguments own) is { } law)
        {
            return law.Invert(target, own);
        }

        target = target.Nearer();
        double location = args.D;
        double atLocation = TailAt(location, args).Excess(target);
        if (atLocation == 0)
        {
            return location;
        }

        (double low, double high) = atLocation > 0 ? (double.NegativeInfinity, location) : (location, double.PositiveInfinity);
        var excess = new SharpenedExcess(new(this, args, target), args.A);
        return RootSearch.Root(excess, low, high, location + (args.C * Guess(target, args.A, args.B)), origin: location);
    }

    /// <summary>The normal and Cauchy laws are stable, and have formulas.</summary>
    private static FamilyLaw? Elementary(in FamilyArguments args, out FamilyArguments own)
    {
        own = new(args.D, args.A == 2 ? Sqrt2 * args.C : args.C);
        return args.A == 2 ? Normal : args.A == 1 && Math.Abs(args.B) < LeastSkew ? Cauchy : null;
    }

    private static Wide Standardize(double x, in FamilyArguments args) => ((Wide)x - args.D) / args.C;

    /// <summary>beta tan(pi alpha / 2), within a few units of which the mode lies.</summary>
    private static double Centre(double alpha, double beta) =>
        alpha == 1 ? 0 : beta * Circular.Sin(0.5 * Math.PI * alpha) / Circular.Sin(0.5 * Math.PI * (1 - alpha));

    /// <summary>The greater of the quantiles of the heavy tail's leading power and of the normal law, measured from the centre.</summary>
    private static double Guess(Tail target, double alpha, double beta)
    {
        double sign = target.IsUpper ? 1 : -1;
        double weight = (1 + (sign * beta)) * Circular.Sin(0.5 * Math.PI * alpha) / (Math.PI * alpha * InverseFactorial(alpha));
        double heavy = Exp((Log(weight) - target.Size.Logarithm) / alpha) * (1 - (2 * target.Size.Value));
        double light = Math.Abs(NormalFunctions.RoughScore(target)) * 0.5 * alpha;
        return Centre(alpha, beta) + (sign * Math.Max(heavy, light));
    }

    /// <summary>
    /// The mirror image of a law has the opposite skew. The integrals need a positive variable, or with alpha 1 a positive skew.
    /// </summary>
    private static bool IsMirrored(Wide z, double alpha, double beta) => alpha == 1 ? beta < 0 : z.Sign < 0;

    private static Tail StandardTail(Wide z, double alpha, double beta)
    {
        if (IsMirrored(z, alpha, beta))
        {
            return StandardTail(-z, alpha, -beta).Mirrored;
        }

        var side = new StableSide(alpha, beta);
        if (side.Length == 0)
        {
            return Tail.All;
        }

        if (z.IsZero && alpha != 1)
        {
            return Tail.OfBoth(side.NearGap / Math.PI, side.Length / Math.PI);
        }

        if (HeavyTail(side, z) is { } heavy)
        {
            return new(heavy, IsUpper: z.Sign > 0);
        }

        // The tail on the side of the centre where z lies is nearly always the smaller one.
        Tail likely = IntegratedTail(side, z, upper: z > Centre(alpha, beta));
        return likely.Size.Value > GreatestTail ? IntegratedTail(side, z, !likely.IsUpper) : likely;
    }

    private static Tail IntegratedTail(in StableSide side, Wide z, bool upper)
    {
        StablePart part = upper == side.Alpha > 1 ? StablePart.Falling : StablePart.Rising;
        Scaled size = StableIntegral.Of(side, LogFactor(side, z), part);
        return new(upper || side.NearGap == 0 ? size : new((side.NearGap / Math.PI) + size.Value, 0), upper);
    }

    private static Scaled StandardDensity(Wide z, double alpha, double beta)
    {
        if (IsMirrored(z, alpha, beta))
        {
            return StandardDensity(-z, alpha, -beta);
        }

        var side = new StableSide(alpha, beta);
        if (side.Length == 0 || (z.IsZero && alpha < 1 && side.NearGap == 0))
        {
            return default;
        }

        if (HeavyTail(side, z) is { } heavy)
        {
            return Over(heavy.Times(alpha), Wide.Abs(z));
        }

        if (alpha != 1 && side.NearGap > 0 && LogOfScaled(side, z) + LogRise(1 + (1 / alpha), 1 / alpha) < LogOfNegligible)
        {
            double sine = StableSide.Sine(side.Length, side.NearGap);
            return new((double)side.Scale * sine / Math.PI, LogFactorial(1 / alpha));
        }

        Scaled peak = StableIntegral.Of(side, LogFactor(side, z), StablePart.Peaked);
        if (double.IsNaN(peak.Factor))
        {
            return SlopeOfTail(z, alpha, beta);
        }

        return alpha == 1 ? peak.Times(0.5 * Math.PI / beta) : Over(peak.Times(Math.Abs(side.Exponent)), z);
    }

    /// <summary>
    /// The density where its integrand is too steep. That happens only near alpha 1, in a law that is nearly Cauchy's or in a heavy tail.
    /// The tail is then smooth on the scale of the distance from the centre, and its differences are good to about 1e-12.
    /// </summary>
    private static Scaled SlopeOfTail(Wide z, double alpha, double beta)
    {
        const double StepsInDistance = 256;
        Wide distance = z - Centre(alpha, beta);
        Wide step = Wide.Max(1, Wide.Abs(distance)) / StepsInDistance;
        double SignedTail(Wide at) => distance.Sign > 0 ? -StandardTail(at, alpha, beta).Upper : StandardTail(at, alpha, beta).Lower;
        double rise = 0;
        for (int steps = 1; steps <= Differences.Length; steps++)
        {
            rise += Differences[steps - 1] * (SignedTail(z + (steps * step)) - SignedTail(z - (steps * step)));
        }

        return Over(new(rise, 0), step);
    }

    /// <summary>The tail beyond z where the leading power of its series is all that counts; otherwise null.</summary>
    private static Scaled? HeavyTail(in StableSide side, Wide z)
    {
        if (side.Alpha == 1)
        {
            double weight = (1 + (z.Sign * side.Beta)) / Math.PI;
            return weight > 0 && Wide.Abs(z) > FarTail ? Over(new(weight, 0), Wide.Abs(z)) : null;
        }

        double logPower = -side.Alpha * LogOfScaled(side, z);
        if (!(logPower < LogOfNegligible && side.FarGap > 0))
        {
            return null;
        }

        double sine = StableSide.Sine(side.Alpha * side.Length, side.FarGap);
        return new(sine / (Math.PI * side.Alpha * InverseFactorial(side.Alpha)), logPower);
    }

    private static double LogFactor(in StableSide side, Wide z) =>
        side.Alpha == 1 ? (double)z * (-0.5 * Math.PI / side.Beta) : side.Exponent * LogOfScaled(side, z);

    private static double LogOfScaled(in StableSide side, Wide z) => (double)WideMath.Log(z * side.Scale);

    private static Scaled Over(Scaled value, Wide divisor) => Magnitude.IsPlain((double)divisor)
        ? value.Over((double)divisor)
        : value with { Exponent = value.Exponent - (double)WideMath.Log(divisor) };

    /// <summary>
    /// With a small alpha the CDF bends so sharply at the location that a last Newton step there hardly helps. The excess is then
    /// magnified, which makes the search go on until the step no longer matters.
    /// </summary>
    private readonly struct SharpenedExcess(TailExcess plain, double alpha) : IExcess
    {
        private const double SmallAlpha = 0.5, Magnified = 1e3;

        private double Factor => alpha < SmallAlpha ? Magnified : 1;

        public double At(double x) => Factor * plain.At(x);

        public double Reach(double x, double excess) => plain.Reach(x, excess / Factor) / Factor;
    }
}
