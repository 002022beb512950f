using System.Runtime.CompilerServices;
using Variates.CompilerServices;

namespace Variates;

/// <summary>Draws an index with probability in proportion to its weight, for weights that are known only at run time.</summary>
/// <remarks>Immutable, and safe to share between threads. Set-up takes time in proportion to the number of weights.</remarks>
public sealed class WeightTable : IUnivariateDistribution<int>
{
    private readonly double[] weights;
    private readonly int positiveWeights;
    private readonly Partition partition;
    private readonly Lazy<TableLaw> law;

    private WeightTable(double[] weights)
    {
        this.weights = weights;
        positiveWeights = TableLaw.CheckWeights(weights);
        partition = new(weights);
        law = new(() => new(new Polyline(TableLaw.Weigh(weights, index => (index, index)))));
    }

    /// <inheritdoc/>
    int IDistribution<int>.Dimension => 1;

    /// <inheritdoc/>
    public double Mean => law.Value.Mean;

    /// <inheritdoc/>
    public double Variance => law.Value.Variance;

    /// <inheritdoc/>
    public double Minimum => law.Value.Minimum;

    /// <inheritdoc/>
    public double Maximum => law.Value.Maximum;

    /// <summary>Returns the law of an index into <paramref name="weights"/>. An index of weight 0 is never drawn.</summary>
    /// <param name="weights">Relative weights, which need not sum to 1. The table keeps no reference to them.</param>
    /// <exception cref="ArgumentException">A weight is negative, infinite or NaN, or none is positive.</exception>
    public static WeightTable FromWeights(ReadOnlySpan<double> weights) => new(weights.ToArray());

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Sample<TRng>(ref TRng rng)
        where TRng : struct, IRandomSource => partition.Find(rng.NextDouble());

    /// <summary>Returns one draw, taking its word from a <see cref="Random"/>.</summary>
    public int Sample(Random random)
    {
        var source = new SystemRandomSource(random);
        return Sample(ref source);
    }

    /// <inheritdoc/>
    public void Fill<TRng>(ref TRng rng, Span<int> into)
        where TRng : struct, IRandomSource => TableDraws.Fill(ref rng, new Inverse(partition), into);

    /// <summary>Draws different indices, in order: each in proportion to its weight among those not yet drawn.</summary>
    /// <remarks>The table does not change. The number of words that are taken varies.</remarks>
    /// <exception cref="ArgumentException">Fewer weights are positive than there is room for draws.</exception>
    public void SampleDistinct<TRng>(ref TRng rng, Span<int> into)
        where TRng : struct, IRandomSource
    {
        if (into.Length > positiveWeights)
        {
            throw new ArgumentException(
                $"{into.Length} different draws are wanted, but only {positiveWeights} weights are positive.", nameof(into));
        }

        DistinctDraws.Fill(ref rng, partition, weights, into);
    }

    /// <summary>Maps a uniform from [0, 1] to a draw, by inversion.</summary>
    /// <exception cref="ArgumentOutOfRangeException">u is outside [0, 1], or NaN.</exception>
    public int Transform(double u) => partition.Find(Kernel.CheckUniform(u, nameof(u)));

    /// <inheritdoc/>
    public void Transform(ReadOnlySpan<double> points, Span<int> into) => TableDraws.Transform(new Inverse(partition), points, into);

    /// <inheritdoc/>
    public int Quantile(double p) => (int)law.Value.Quantile(p);

    /// <inheritdoc/>
    public double Cdf(double x) => law.Value.Cdf(x);

    /// <inheritdoc/>
    public double Survival(double x) => law.Value.Survival(x);

    /// <inheritdoc/>
    public double Density(double x) => law.Value.Density(x);

    /// <inheritdoc/>
    public double Probability(double x) => law.Value.Probability(x);

    private readonly struct Inverse(Partition partition) : ITableInverse<int>
    {
        public unsafe void Invert(ReadOnlySpan<double> uniforms, Span<int> into)
        {
            fixed (double* u = uniforms)
            fixed (int* indices = into[..uniforms.Length])
            {
                partition.Find(u, uniforms.Length, new IndexWriter(indices));
            }
        }
    }

    private readonly unsafe struct IndexWriter(int* indices) : IPartWriter
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Write(nint index, nint part) => indices[index] = (int)part;
    }
}
