using Variates.Compiler.Numerics;

namespace Variates;

/// <summary>What a simulation gave: its mean, quantiles and tail, each with a confidence interval. Immutable and thread-safe.</summary>
public sealed class Outcome
{
    /// <summary>An interval for a tail is reliable once so many trials lie on each side, as for the expectation of an event.</summary>
    private const int FewestInTail = 20;

    private const int MostBins = 1 << 20;

    private readonly RankedValues values;

    // The standard normal quantile of the confidence level: 1.96 for 95%.
    private readonly double z;

    internal Outcome(Estimate mean, RankedValues values) => (Mean, this.values, z) = (mean, values, Tally.NormalQuantile(mean.Confidence));

    /// <summary>The mean of the trials. Its <see cref="Estimate.Moments"/> hold their variance, minimum and maximum.</summary>
    public Estimate Mean { get; }

    /// <summary>
    /// Estimates the least x with P(X &lt;= x) &gt;= p. The interval runs between two of the trials, and holds for any law.
    /// </summary>
    /// <param name="p">
    /// From 0 to 1: the 99th percentile is 0.99. If too few trials lie beyond it, that end of the interval is infinite.
    /// </param>
    public Estimate Quantile(double p)
    {
        long rank = RankOf(CompilerServices.Arguments.Probability(p, nameof(p)));

        // The number of trials below the true quantile is binomial. These are its quantiles, corrected for its skewness.
        double expected = p * values.Count;
        double reach = z * Math.Sqrt(expected * (1 - p));
        double centre = expected + ((1 - (2 * p)) * ((z * z) - 1) / 6);
        long lowerRank = Math.Min(rank, (long)Math.Floor(centre - reach + 0.5));
        long upperRank = Math.Max(rank, (long)Math.Floor(centre + reach + 0.5) + 1);

        (double lower, double upper) = (values.At(lowerRank), values.At(upperRank));
        return Between(lower, values.At(rank), upper, (upper - lower) / (2 * z), HasEnoughOnEachSide(rank));
    }

    /// <summary>Estimates P(X &gt; x), with Wilson's interval.</summary>
    public Estimate Exceedance(double x)
    {
        long atMost = values.CountUpTo(CompilerServices.Arguments.Number(x, nameof(x)));
        double n = values.Count;
        double share = (values.Count - atMost) / n;
        double variance = share * (1 - share) / n;

        double shrink = 1 + (z * z / n);
        double centre = (share + (z * z / (2 * n))) / shrink;
        double reach = z * Math.Sqrt(variance + (z * z / (4 * n * n))) / shrink;
        double lower = Math.Clamp(centre - reach, 0, share);
        double upper = Math.Clamp(centre + reach, share, 1);
        return Between(lower, share, upper, Math.Sqrt(variance), HasEnoughOnEachSide(atMost));
    }

    /// <summary>Estimates the mean of the greatest 1 − p of the outcomes, which is the expected shortfall or tail value at risk.</summary>
    /// <param name="p">At least 0 and below 1. An atom at the quantile counts for just the part of it that lies in the tail.</param>
    public Estimate TailMean(double p)
    {
        if (p is not (>= 0 and < 1))
        {
            throw CompilerServices.Arguments.OutOfRange(nameof(p), p, "at least 0 and below 1");
        }

        // The tail mean is q + E[max(X - q, 0)] / (1 - p), and to first order an error in the quantile q does not move it.
        long rank = RankOf(p);
        double quantile = values.At(rank);
        Excess excess = ExcessOver(quantile, rank);
        double value = quantile + (excess.Mean / (1 - p));
        double error = Math.Sqrt(excess.Variance / values.Count) / (1 - p);

        double skewness = excess.Skewness / Math.Sqrt(values.Count);
        double lower = value - (error * SkewedQuantile(z, skewness));
        double upper = value - (error * SkewedQuantile(-z, skewness));
        double farthest = values.At(values.Count) - quantile - excess.Mean;
        bool isReliable = values.Count - rank >= FewestInTail && Tally.HasSettled(excess.Variance, farthest, values.Count);
        return Between(Math.Min(lower, value), value, Math.Max(upper, value), error, isReliable);
    }

    /// <summary>Counts the trials in bins of equal width, from the least to the greatest.</summary>
    public HistogramBin[] Histogram(int bins) => Histogram(bins, Mean.Moments.Minimum, Mean.Moments.Maximum);

    /// <summary>Counts the trials in bins of equal width over a range, and leaves out those beyond it.</summary>
    public HistogramBin[] Histogram(int bins, double from, double to)
    {
        if (bins is < 1 or > MostBins)
        {
            throw new ArgumentOutOfRangeException(nameof(bins), bins, $"A histogram has from 1 to {MostBins} bins.");
        }

        if (!(from <= to && double.IsFinite(from) && double.IsFinite(to)))
        {
            throw new ArgumentOutOfRangeException(nameof(to), to, "The range must be finite, and must not end before it starts.");
        }

        var histogram = new HistogramBin[bins];
        double width = (to / bins) - (from / bins);
        double start = from;
        long counted = values.CountUpTo(from, strictly: true);
        for (int bin = 0; bin < bins; bin++)
        {
            bool isLast = bin == bins - 1;
            double end = isLast ? to : Math.Min(to, from + ((bin + 1) * width));
            long upToEnd = values.CountUpTo(end, strictly: !isLast);
            histogram[bin] = new() { From = start, To = end, Count = upToEnd - counted };
            (start, counted) = (end, upToEnd);
        }

        return histogram;
    }

    /// <summary>
    /// The quantile of a studentized mean whose skewness is known, by Hall's cubic transformation (1992). Without it the
    /// interval of a heavy tail is too short above.
    /// </summary>
    private static double SkewedQuantile(double normal, double skewness)
    {
        double shifted = normal - (skewness / 6);
        double cube = 1 + (skewness * shifted);
        double root = Math.Sign(cube) * DoubleMath.Exp(DoubleMath.Log(Math.Abs(cube)) / 3);

        // This is 3 (root - 1) / skewness, in a form that holds at a skewness of 0.
        return 3 * shifted / ((root * root) + root + 1);
    }

    /// <summary>
    /// The least rank with at least p of the trials up to it. 0.07 × 100 rounds to just above 7, which must still give 7.
    /// </summary>
    private long RankOf(double p)
    {
        long rank = (long)Math.Ceiling(p * values.Count);
        return Math.Max(1, (rank - 1.0) / values.Count >= p ? rank - 1 : rank);
    }

    private bool HasEnoughOnEachSide(long below) => Math.Min(below, values.Count - below) >= FewestInTail;

    /// <summary>The moments of max(X − quantile, 0) over all the trials.</summary>
    private Excess ExcessOver(double quantile, long rank)
    {
        double n = values.Count;
        RankedValues.Run[] tail = [.. values.Above(rank)];
        double mean = tail.Sum(run => run.Count / n * (run.Mean - quantile));

        // The trials up to the rank have no excess.
        double variance = rank / n * mean * mean;
        double third = -variance * mean;
        foreach (RankedValues.Run run in tail)
        {
            double deviation = run.Mean - quantile - mean;
            variance += run.Count / n * deviation * deviation;
            third += run.Count / n * deviation * deviation * deviation;
        }

        double skewness = third / variance / Math.Sqrt(variance);
        return new(mean, variance, double.IsFinite(skewness) ? skewness : 0);
    }

    private Estimate Between(double lower, double value, double upper, double error, bool isReliable) => Mean with
    {
        Value = value,
        Ends = (lower, upper),
        HalfWidth = (upper / 2) - (lower / 2),
        StandardError = error,
        IsReliable = isReliable && double.IsFinite(upper - lower),
        ReachedPrecision = false,
    };

    private readonly record struct Excess(double Mean, double Variance, double Skewness);
}
