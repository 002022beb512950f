using MathNet.Numerics.Distributions;

namespace Variates;

/// <summary>Turns the moments of blocks 0, 1, 2 and so on into an estimate.</summary>
internal sealed class Tally(BlockPlan plan)
{
    // With a finite variance, the largest squared deviation is a vanishing share of their sum; with an infinite one it is not
    // (O'Brien, 1980). At this bound an indicator needs 20 hits.
    private const double LargestSettledShare = 0.05;

    // Stopping on fewer values would favour runs whose variance came out low by chance.
    private const int FewestValuesToStop = 100;

    // From here on, two terms of Fisher's expansion give Student's quantile to seven digits at the usual levels.
    private const int ManyDegrees = 500;

    // The last bits of a quantile come from the operating system's logarithm. Rounding to these decimals keeps them out of the result.
    private const int QuantileDecimals = 7;

    // Bisection starts from a bracket that holds Student's quantile at any confidence, and ends well past those decimals.
    private const double LeastQuantile = 1e-18, GreatestQuantile = 1e18, BisectionWidth = 1e-12;

    private readonly double _normalQuantile = -Normal.InvCDF(0, 1, (1 - plan.Confidence) / 2);
    private Moments _values;
    private Moments _blockMeans;

    public long Blocks => _blockMeans.Count;

    /// <summary>Returns the z of a two-sided interval, with the same bits on every system.</summary>
    public static double NormalQuantile(double confidence) => Math.Round(-Normal.InvCDF(0, 1, (1 - confidence) / 2), QuantileDecimals);

    /// <summary>
    /// Whether no single value dominates a sample variance. <paramref name="farthest"/> is the greatest distance from the mean.
    /// </summary>
    public static bool HasSettled(double variance, double farthest, long count) =>
        double.IsNormal(variance) && farthest * farthest <= LargestSettledShare * variance * (count - 1);

    /// <summary>Adds the next block, and returns whether later ones are still wanted.</summary>
    public bool Add(Moments block)
    {
        _values += block;
        _blockMeans += block.Mean;
        return plan.IsReplicated || !plan.WantsPrecision || !Estimate().ReachedPrecision;
    }

    public Estimate Estimate()
    {
        Moments independent = plan.IsReplicated ? _blockMeans : _values;
        double error = Math.Sqrt(independent.Variance / independent.Count);
        double halfWidth = independent.Count > 1 ? error * StudentQuantile(independent.Count - 1) : double.NaN;
        double farthest = Math.Max(_values.Maximum - _values.Mean, _values.Mean - _values.Minimum);
        bool reliable = double.IsFinite(halfWidth) && HasSettled(_values.Variance, farthest, _values.Count);
        return new Estimate
        {
            Value = _values.Mean,
            StandardError = error,
            HalfWidth = halfWidth,
            Confidence = plan.Confidence,
            Draws = _values.Count * plan.DrawsPerValue,
            Moments = _values,
            IsReliable = reliable,
            ReachedPrecision = plan.WantsPrecision && reliable && _values.Count >= FewestValuesToStop
                && halfWidth <= Math.Max(plan.AbsoluteError, plan.RelativeError * Math.Abs(_values.Mean)),
        };
    }

    private double StudentQuantile(long degrees)
    {
        double z = _normalQuantile, square = z * z, n = degrees;
        double quantile = degrees < ManyDegrees
            ? BisectStudent(n)
            : z * (1 + ((square + 1) / (4 * n)) + (((((5 * square) + 16) * square) + 3) / (96 * n * n)));

        return Math.Round(quantile, QuantileDecimals);
    }

    // Math.NET's own inverse gives up past 800, which two replicates pass at a confidence of 0.9999.
    private double BisectStudent(double degrees)
    {
        double low = LeastQuantile, high = GreatestQuantile;
        while (high > low * (1 + BisectionWidth))
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = StudentT.CDF(0, 1, degrees, -middle) > (1 - plan.Confidence) / 2 ? (middle, high) : (low, middle);
        }

        return high;
    }
}
