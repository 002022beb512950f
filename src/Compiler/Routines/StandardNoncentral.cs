using static Variates.Compiler.Numerics.DoubleMath;

namespace Variates.Compiler.Routines;

/// <summary>The gamma law of shape a + j, where j is Poisson with mean b: half a noncentral chi-squared variable.</summary>
internal sealed class StandardNoncentral : PositiveLaw
{
    /// <summary>Beyond this b the shapes a + j are no longer exact, and the normal law with one correction is good to 1e-12.</summary>
    private const double NearlyNormal = 1e14;

    public static readonly StandardNoncentral Law = new();

    private enum Part
    {
        Density,
        LowerTail,
        UpperTail,
    }

    public override bool HasExactChange => false;

    public override Tail TailAt(Magnitude r, double a, double b)
    {
        if (b == 0 || r.Value > double.MaxValue)
        {
            return StandardGamma.Law.TailAt(r, a, 0);
        }

        if (b > NearlyNormal)
        {
            return NormalFunctions.TailAt(NormalScore(r.Value, a, b, out _));
        }

        // Below the mean the lower tail is usually the smaller, but not if most of the law is next to 0.
        double logLower = r.Value < a + b ? LogMixture(Part.LowerTail, r, a, b) : 0;
        return logLower < Log(0.9) ? Tail.Below(1, logLower) : Tail.Above(1, LogMixture(Part.UpperTail, r, a, b));
    }

    public override Scaled LogScaleDensity(Magnitude r, double a, double b)
    {
        if (b == 0 || r.Value > double.MaxValue)
        {
            return StandardGamma.Law.LogScaleDensity(r, a, 0);
        }

        if (b > NearlyNormal)
        {
            double z = NormalScore(r.Value, a, b, out double slope);
            return new(NormalFunctions.PeakDensity * slope, -0.5 * z * z);
        }

        return Scaled.FromLog(LogMixture(Part.Density, r, a, b));
    }

    public override Magnitude Invert(Tail target, double a, double b)
    {
        target = target.Nearer();

        // Next to 0 only the first term of the mixture counts.
        double logFloor = (target.LogLower + b + GammaFunction.LogFactorial(a)) / a;
        if (logFloor + Magnitude.Of(1 + b).Over(Math.Min(a, 1)).Logarithm < LogOfNegligible)
        {
            return Magnitude.FromLog(logFloor);
        }

        // Patnaik's guess is the gamma law of the same mean and variance.
        double scale = 1 + (b / (a + b));
        double guess = scale * StandardGamma.Law.Invert(target, (a + b) / scale, 0).Value;
        return Magnitude.Of(RootSearch.Root(new Excess(a, b, target), 0, double.PositiveInfinity, guess, origin: 0));
    }

    /// <summary>The score of the power of r that has no skewness, and its derivative by log r.</summary>
    private static double NormalScore(double r, double a, double b, out double slope)
    {
        double mean = a + b;
        double variance = mean + b;
        double power = 1 - (2.0 / 3 * (mean / variance) * ((variance + b) / variance));
        double spread = Math.Sqrt(variance) / mean;
        double growth = Expm1(power * Log1p((r - mean) / mean));
        slope = (1 + growth) / spread;
        return (growth / (power * spread)) + (0.5 * (1 - power) * spread);
    }

    /// <summary>
    /// Sums the terms outward from the largest. They form a smooth bell in j, so when that is wide, a sum over every few terms
    /// has the same value to the last digit.
    /// </summary>
    private static double LogMixture(Part part, Magnitude r, double a, double b)
    {
        const double StridesInRoot = 2.5;
        double root = Math.Sqrt(b) * Math.Sqrt(r.Value);
        double densest = root * (root / ((0.5 * a) + Math.Sqrt((0.25 * a * a) + (root * root))));
        double peak = Math.Floor(part switch
        {
            Part.LowerTail => Math.Min(b, densest),
            Part.UpperTail => Math.Max(b, densest),
            _ => densest,
        });
        double stride = Math.Max(1, Math.Floor(Math.Sqrt(peak) / StridesInRoot));
        double logSum = LogTerm(part, peak, r, a, b);
        for (int direction = -1; direction <= 1; direction += 2)
        {
            for (int count = 1; count < StandardGamma.MostTerms && peak + (direction * count * stride) is >= 0 and var j; count++)
            {
                double logTerm = LogTerm(part, j, r, a, b);
                logSum = Accumulation.LogSum(logSum, logTerm);
                if (!(logTerm - logSum > LogOfNegligible))
                {
                    break;
                }
            }
        }

        return logSum + Log(stride);
    }

    private static double LogTerm(Part part, double j, Magnitude r, double a, double b) =>
        StandardGamma.PoissonMass(j, Magnitude.Of(b)).Logarithm + part switch
        {
            Part.LowerTail => StandardGamma.Law.TailAt(r, a + j, 0).LogLower,
            Part.UpperTail => StandardGamma.Law.TailAt(r, a + j, 0).LogUpper,
            _ => StandardGamma.Law.LogScaleDensity(r, a + j, 0).Logarithm,
        };

    private readonly struct Excess(double a, double b, Tail target) : IExcess
    {
        public double At(double x) => Law.TailAt(Magnitude.Of(x), a, b).Excess(target);

        public double Reach(double x, double excess) =>
            x * Exp(target.Size.Logarithm + (target.IsUpper ? -excess : excess) - Law.LogScaleDensity(Magnitude.Of(x), a, b).Logarithm);
    }
}
