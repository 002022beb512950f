using System.Runtime.CompilerServices;
using Variates.Compiler.Numerics;
using Variates.CompilerServices;
using static System.FormattableString;

namespace Variates;

/// <summary>A law whose CDF is linear between points that are known only at run time, such as a histogram.</summary>
/// <remarks>Immutable, and safe to share between threads. Set-up takes time in proportion to the number of points.</remarks>
public sealed class CdfTable : IUnivariateDistribution<double>
{
    // As for a model, so that a running sum of probabilities may end a few ulp from 1.
    private const double TotalTolerance = 1e-9;

    private readonly BinInverse inverse;
    private readonly Lazy<TableLaw> law;

    private CdfTable(BinInverse inverse, Func<Polyline> describe) => (this.inverse, law) = (inverse, new(() => new(describe())));

    /// <inheritdoc/>
    int IDistribution<double>.Dimension => 1;

    /// <inheritdoc/>
    public double Mean => law.Value.Mean;

    /// <inheritdoc/>
    public double Variance => law.Value.Variance;

    /// <inheritdoc/>
    public double Minimum => law.Value.Minimum;

    /// <inheritdoc/>
    public double Maximum => law.Value.Maximum;

    /// <summary>Returns the law that picks a bin in proportion to its weight, and is uniform inside it.</summary>
    /// <param name="edges">The edges of the bins, in increasing order: one more than there are weights.</param>
    /// <param name="weights">Each bin's count or probability, not its density.</param>
    /// <exception cref="ArgumentException">An edge or a weight is invalid; the message gives its index.</exception>
    public static CdfTable FromHistogram(ReadOnlySpan<double> edges, ReadOnlySpan<double> weights)
    {
        if (edges.Length != weights.Length + 1)
        {
            throw new ArgumentException(
                Invariant($"{weights.Length} bins need {weights.Length + 1} edges, but there are {edges.Length}."), nameof(edges));
        }

        RequireRising(edges, nameof(edges), "edge", strictly: true);
        TableLaw.CheckWeights(weights);
        double[] ownWeights = weights.ToArray();
        var inverse = new BinInverse(edges[0], edges[1..], ownWeights);
        return new(inverse, () => new(TableLaw.Weigh(ownWeights, inverse.EdgesOf)));
    }

    /// <summary>Returns the law whose CDF runs straight from each point to the next.</summary>
    /// <param name="values">In increasing order. A repeated value makes the CDF jump, which is an atom.</param>
    /// <param name="probabilities">The CDF at each value, rising to 1. If the first is above 0, the first value is an atom.</param>
    /// <exception cref="ArgumentException">A value or a probability is invalid; the message gives its index.</exception>
    public static CdfTable FromPoints(ReadOnlySpan<double> values, ReadOnlySpan<double> probabilities)
    {
        if (values.IsEmpty || values.Length != probabilities.Length)
        {
            throw new ArgumentException(
                "A CDF needs one or more values and a probability for each, "
                    + Invariant($"but there are {values.Length} values and {probabilities.Length} probabilities."),
                nameof(probabilities));
        }

        RequireRising(values, nameof(values), "value", strictly: false);
        RequireRising(probabilities, nameof(probabilities), "probability", strictly: false);
        if (probabilities[0] < 0 || Math.Abs(probabilities[^1] - 1) > TotalTolerance)
        {
            int index = probabilities[0] < 0 ? 0 : probabilities.Length - 1;
            throw new ArgumentException(
                Invariant($"The probability at index {index} is {probabilities[index]}. A CDF starts at 0 or above, and ends at 1."),
                nameof(probabilities));
        }

        // The first bin has no width, and holds the probability at the first value.
        double[] weights = probabilities.ToArray();
        for (int i = 1; i < weights.Length; i++)
        {
            weights[i] -= probabilities[i - 1];
        }

        var inverse = new BinInverse(values[0], values, weights);

        // The differences were rounded, so the exact law keeps the probabilities instead, in the same array.
        double[] levels = weights;
        probabilities.CopyTo(levels);
        return new(inverse, () => Describe(inverse, levels));
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sample<TRng>(ref TRng rng)
        where TRng : struct, IRandomSource => inverse.At(rng.NextDouble());

    /// <summary>Returns one draw, taking its word from a <see cref="Random"/>.</summary>
    public double Sample(Random random)
    {
        var source = new SystemRandomSource(random);
        return Sample(ref source);
    }

    /// <inheritdoc/>
    public void Fill<TRng>(ref TRng rng, Span<double> into)
        where TRng : struct, IRandomSource => TableDraws.Fill(ref rng, inverse, into);

    /// <summary>Maps a uniform from [0, 1] to a draw, by inversion.</summary>
    /// <exception cref="ArgumentOutOfRangeException">u is outside [0, 1], or NaN.</exception>
    public double Transform(double u) => inverse.At(Kernel.CheckUniform(u, nameof(u)));

    /// <inheritdoc/>
    public void Transform(ReadOnlySpan<double> points, Span<double> into) => TableDraws.Transform(inverse, points, into);

    /// <inheritdoc/>
    public double Quantile(double p) => law.Value.Quantile(p);

    /// <inheritdoc/>
    public double Cdf(double x) => law.Value.Cdf(x);

    /// <inheritdoc/>
    public double Survival(double x) => law.Value.Survival(x);

    /// <inheritdoc/>
    public double Density(double x) => law.Value.Density(x);

    /// <inheritdoc/>
    public double Probability(double x) => law.Value.Probability(x);

    /// <summary>Merges the jumps at one value into one atom.</summary>
    private static Polyline Describe(BinInverse bins, double[] probabilities)
    {
        var parts = new List<(double From, double To, Wide Weight)>(probabilities.Length);
        for (int i = 0; i < probabilities.Length; i++)
        {
            (double from, double to) = bins.EdgesOf(i);
            Wide weight = i == 0 ? probabilities[0] : (Wide)probabilities[i] - probabilities[i - 1];
            if (parts.Count > 0 && parts[^1].From == to)
            {
                parts[^1] = (from, from, parts[^1].Weight + weight);
            }
            else if (weight.Sign > 0)
            {
                parts.Add((from, to, weight));
            }
        }

        return new(parts);
    }

    private static void RequireRising(ReadOnlySpan<double> numbers, string parameter, string noun, bool strictly)
    {
        for (int i = 0; i < numbers.Length; i++)
        {
            if (!double.IsFinite(numbers[i]))
            {
                throw new ArgumentException(Invariant($"The {noun} at index {i} is {numbers[i]}. It must be finite."), parameter);
            }

            if (i > 0 && (strictly ? numbers[i] <= numbers[i - 1] : numbers[i] < numbers[i - 1]))
            {
                string order = strictly ? "above" : "at least";
                throw new ArgumentException(
                    Invariant($"The {noun} at index {i} is {numbers[i]}. It must be {order} the one before, {numbers[i - 1]}."),
                    parameter);
            }
        }
    }
}
