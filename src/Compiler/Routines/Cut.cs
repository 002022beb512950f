using static Variates.Compiler.Numerics.DoubleMath;

namespace Variates.Compiler.Routines;

/// <summary>
/// A family cut to an interval. Its quantile is the family's own, at a probability between those of the two ends. Where their
/// difference has too few digits, because the interval is narrow or very far out, the density is integrated over it instead.
/// </summary>
internal readonly struct Cut
{
    /// <summary>A tail has a relative error of about 1e-15, and cancellation may magnify that by this much.</summary>
    private const double GreatestLoss = 2e4;

    /// <summary>The relative error of a tail grows with its logarithm, from about this many roundings.</summary>
    private const double Roundings = 8;

    private readonly FamilyLaw law;
    private readonly FamilyArguments args;
    private readonly double from;
    private readonly double to;
    private readonly bool isWhole;
    private readonly bool isEmpty;

    public Cut(FamilyLaw law, in FamilyArguments args, double from, double to)
    {
        (double least, double greatest) = law.Support(args);
        this.law = law;
        this.args = args;
        this.from = Math.Max(least, law.IsDiscrete ? Math.Ceiling(from) : from);
        this.to = Math.Min(greatest, law.IsDiscrete ? Math.Floor(to) : to);
        isWhole = this.from == least && this.to == greatest;
        isEmpty = !(this.from <= this.to);
    }

    /// <summary>An interval that has shrunk to a point of the support gives that point.</summary>
    public double Quantile(double u)
    {
        if (isEmpty || from == to)
        {
            return isEmpty ? double.NaN : from;
        }

        if (isWhole)
        {
            return law.Quantile(u, args);
        }

        if (law is AccumulatedLaw || Ends() is not { IsResolved: true } ends)
        {
            var accumulation = Accumulation.Over(law, args, from, to);
            return accumulation.IsResolved ? accumulation.Quantile(Tail.OfUniform(u), from, to) : double.NaN;
        }

        Tail target = ends.Between(u);
        double x = Math.Max(from, Math.Min(law.Quantile(target, args), to));

        // Right next to a bound, the probability that lies between it and x is a small difference again.
        double logNearer = Log(Math.Min(u, 1 - u)) + ends.LogProbability;
        if (Keeps(logNearer, target.Size.Logarithm))
        {
            return x;
        }

        double logDensity = law.LogDensity(x, args);
        bool canAnchor = Math.Abs(logDensity) < double.MaxValue;
        return canAnchor ? new Accumulation(law, args, x).Locate(logNearer - logDensity, upper: u > 0.5, from, to, x) : x;
    }

    public double LogProbability()
    {
        if (isWhole)
        {
            return 0;
        }

        if (isEmpty || from == to)
        {
            return isEmpty || !law.IsDiscrete ? double.NegativeInfinity : law.LogDensity(from, args);
        }

        return law is not AccumulatedLaw && Ends() is { IsResolved: true } ends
            ? ends.LogProbability
            : Accumulation.Over(law, args, from, to).LogProbability(from, to);
    }

    /// <summary>Whether a difference of tails of a given size has enough digits left.</summary>
    private static bool Keeps(double logDifference, double logTail) => (Roundings - logTail) * Exp(logTail - logDifference) <= GreatestLoss;

    private TailsAtEnds Ends() => new(law.TailAt(law.IsDiscrete ? from - 1 : from, args), law.TailAt(to, args));

    /// <summary>The CDF at both ends of the interval.</summary>
    private readonly struct TailsAtEnds
    {
        /// <summary>Plain doubles hold a tail of this size with all its digits, also when it is scaled by the least u.</summary>
        private const double LeastPlain = 1e-250;

        private readonly Tail start;
        private readonly Tail end;
        private readonly double lowerAtStart;
        private readonly double upperAtEnd;

        // 0 if it is too small for a plain double.
        private readonly double probability;

        public TailsAtEnds(Tail start, Tail end)
        {
            this.start = start;
            this.end = end;
            lowerAtStart = start.Lower;
            upperAtEnd = end.Upper;
            double lowerAtEnd = end.Lower;
            double upperAtStart = start.Upper;
            double logLarger;
            if (Math.Min(lowerAtEnd, upperAtStart) is > LeastPlain and var larger)
            {
                probability = larger - (lowerAtEnd <= upperAtStart ? lowerAtStart : upperAtEnd);
                logLarger = Log(larger);
                LogProbability = Log(probability);
            }
            else
            {
                bool lower = lowerAtEnd < upperAtStart;
                logLarger = lower ? end.LogLower : start.LogUpper;
                LogProbability = logLarger + Log(-Expm1((lower ? start.LogLower : end.LogUpper) - logLarger));
            }

            IsResolved = Keeps(LogProbability, logLarger);
        }

        public double LogProbability { get; }

        public bool IsResolved { get; }

        /// <summary>The CDF at the point that has the share u of the interval's probability below it.</summary>
        public Tail Between(double u)
        {
            if (probability > 0)
            {
                return Tail.OfBoth(lowerAtStart + (u * probability), upperAtEnd + ((1 - u) * probability));
            }

            return lowerAtStart < 0.5
                ? Tail.Below(1, Accumulation.LogSum(start.LogLower, Log(u) + LogProbability))
                : Tail.Above(1, Accumulation.LogSum(end.LogUpper, Log1p(-u) + LogProbability));
        }
    }
}
