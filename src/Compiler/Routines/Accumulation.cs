using static Variates.Compiler.Numerics.DoubleMath;

namespace Variates.Compiler.Routines;

/// <summary>
/// Weighs intervals by summing a family's masses or integrating its density, and finds quantiles from those weights. All are
/// relative to the density at one point, the anchor, so that no constant factor is needed and nothing underflows.
/// </summary>
internal readonly struct Accumulation(FamilyLaw law, FamilyArguments args, double anchor)
{
    /// <summary>A walk from the anchor has an absolute error, and so serves only tails of at least this size.</summary>
    private const double LeastWalkedTail = 1.0 / 128;

    /// <summary>A longer walk takes more time than a search.</summary>
    private const int LongestWalk = 4096;

    private readonly double logAtAnchor = law.LogKernel(anchor, args);
    private readonly double turn = law.Turn(args);
    private readonly double shoulder = law.Shoulder(args);

    /// <summary>
    /// Whether the weights are good to about 2e-11, or to a few ulp of the variable. A log density far out in a tail is large, and its
    /// rounding is harmless only if a change of the variable in its last digits would do as much.
    /// </summary>
    public bool IsResolved
    {
        get
        {
            const double LargestHarmless = 1e5, Nudge = 1e-9;
            double change = Math.Abs(LogDensity(anchor * (1 - Nudge))) / Nudge;
            return law.HasExactRatio || Math.Abs(logAtAnchor) < LargestHarmless || !(change < Math.Abs(logAtAnchor) / 8);
        }
    }

    /// <summary>Anchors at the densest point of an interval.</summary>
    public static Accumulation Over(FamilyLaw law, in FamilyArguments args, double from, double to)
    {
        double best = Denser(law, args, from, to);
        double turn = law.Turn(args);
        return new(law, args, turn > from && turn < to ? Denser(law, args, turn, best) : best);
    }

    public static double LogSum(double a, double b)
    {
        double greater = Math.Max(a, b);
        return double.IsInfinity(greater) ? greater : greater + Log1p(Exp(Math.Min(a, b) - greater));
    }

    /// <summary>The log density at x less that at the anchor.</summary>
    public double LogDensity(double x) =>
        law.HasExactRatio ? law.LogRatio(anchor, logAtAnchor, x - anchor, args) : law.LogKernel(x, args) - logAtAnchor;

    /// <summary>The logarithm of the family's probability of an interval, for a family whose density is normalized.</summary>
    public double LogProbability(double from, double to) => LogWeight(from, to) + law.LogDensity(anchor, args);

    public double LogWeight(double from, double to)
    {
        if (law.IsDiscrete ? from > to : from >= to)
        {
            return double.NegativeInfinity;
        }

        if (shoulder > from && shoulder < to)
        {
            return LogSum(LogWeight(from, shoulder), LogWeight(shoulder, to));
        }

        bool turnsInside = turn > from && turn < to;
        return turnsInside ? LogSum(Monotone(from, turn), Monotone(law.IsDiscrete ? turn + 1 : turn, to)) : Monotone(from, to);
    }

    /// <summary>The quantile of the law cut to an interval. The target is held as its nearer tail.</summary>
    public double Quantile(Tail target, double from, double to)
    {
        double logBelow = LogWeight(from, anchor);
        double logTotal = LogSum(logBelow, LogWeight(law.IsDiscrete ? anchor + 1 : anchor, to));
        double guess = anchor;
        if (law.IsDiscrete)
        {
            bool arrived = Walk((target.Lower * Exp(logTotal)) - Exp(logBelow), from, to, out guess);
            if (arrived && target.Size.Value >= LeastWalkedTail)
            {
                return guess;
            }
        }

        return Locate(target.Size.Logarithm + logTotal, target.IsUpper, from, to, guess);
    }

    /// <summary>The point of an interval that has a given weight below it, or above it.</summary>
    public double Locate(double logWeight, bool upper, double from, double to, double guess)
    {
        var excess = new WeightExcess(this, law.IsDiscrete, upper ? to : from, upper, logWeight);
        if (law.IsDiscrete)
        {
            return RootSearch.Count(excess, from, to, guess);
        }

        // The anchor is no start for Newton's method if it is an end. Next to it the density is 1, and a weight is a distance.
        double inward = guess == from ? 1 : guess == to ? -1 : 0;
        bool measuredFromGuess = guess == (upper ? to : from);
        double distance = inward == 0 ? 0 : Exp(measuredFromGuess ? logWeight : LogWeight(from, to));
        double start = guess + (inward * Math.Min(distance, 0.5 * (to - from)));
        return inward != 0 && start == guess && measuredFromGuess ? guess : RootSearch.Root(excess, from, to, start, upper ? to : from);
    }

    private static double Denser(FamilyLaw law, in FamilyArguments args, double a, double b)
    {
        if (double.IsInfinity(a) || double.IsInfinity(b))
        {
            return double.IsInfinity(a) ? b : a;
        }

        return law.LogRatio(a, law.LogKernel(a, args), b - a, args) > 0 || double.IsNegativeInfinity(law.LogKernel(a, args)) ? b : a;
    }

    private double Monotone(double from, double to)
    {
        double start = Denser(law, args, from, to);
        double logScale = LogDensity(start);
        if (double.IsNegativeInfinity(logScale))
        {
            return logScale;
        }

        var stretch = new FallingStretch(law, args, start, law.LogKernel(start, args), start == from ? 1 : -1);
        return logScale + Log(stretch.Total(to - from));
    }

    /// <summary>Steps from the anchor to the count at which the weight above the anchor, or minus that up to it, is used up.</summary>
    private bool Walk(double weight, double from, double to, out double k)
    {
        double mass = 1;
        k = anchor;
        for (int step = 0; step < LongestWalk && mass > 0; step++)
        {
            if (weight >= 0)
            {
                if (k >= to)
                {
                    return true;
                }

                mass *= law.MassRatio(k++, args);
                weight -= mass;
                if (weight < 0)
                {
                    return true;
                }
            }
            else
            {
                weight += mass;
                if (weight >= 0 || k <= from)
                {
                    return true;
                }

                mass /= law.MassRatio(--k, args);
            }
        }

        return false;
    }

    /// <summary>How far the weight between an end of the interval and x is from its target.</summary>
    private readonly struct WeightExcess(Accumulation accumulation, bool discrete, double end, bool upper, double logTarget) : IExcess
    {
        public double At(double x) =>
            upper ? logTarget - accumulation.LogWeight(discrete ? x + 1 : x, end) : accumulation.LogWeight(end, x) - logTarget;

        public double Reach(double x, double excess) => Exp(logTarget + (upper ? -excess : excess) - accumulation.LogDensity(x));
    }
}
