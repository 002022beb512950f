using System.Runtime.CompilerServices;
using Variates.CompilerServices;

namespace Variates;

/// <summary>Draws an index with probability in proportion to its weight, for weights that are known only at run time.</summary>
/// <remarks>Immutable, and safe to share between threads. Set-up takes time in proportion to the number of weights.</remarks>
public sealed class WeightTable : IUnivariateDistribution<int>
{
    private readonly TableLaw law;
    private readonly TableSampler sampler;

    private WeightTable(Polyline polyline) => (law, sampler) = (new(polyline), new(polyline));

    /// <inheritdoc/>
    int IDistribution<int>.Dimension => 1;

    /// <inheritdoc/>
    public double Mean => law.Mean;

    /// <inheritdoc/>
    public double Variance => law.Variance;

    /// <inheritdoc/>
    public double Minimum => law.Minimum;

    /// <inheritdoc/>
    public double Maximum => law.Maximum;

    /// <summary>Returns the law of an index into <paramref name="weights"/>. An index of weight 0 is never drawn.</summary>
    /// <param name="weights">Relative weights, which need not sum to 1. The table keeps no reference to them.</param>
    /// <exception cref="ArgumentException">A weight is negative, infinite or NaN, or none is positive.</exception>
    public static WeightTable FromWeights(ReadOnlySpan<double> weights) => new(new Polyline(TableLaw.Weigh(weights, index => (index, index))));

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Sample<TRng>(ref TRng rng)
        where TRng : struct, IRandomSource => Kernel.ToInt32(sampler.Transform(Uniform.FromBits(rng.NextUInt64())));

    /// <summary>Returns one draw, taking its word from a <see cref="Random"/>.</summary>
    public int Sample(Random random)
    {
        var source = new SystemRandomSource(random);
        return Sample(ref source);
    }

    /// <inheritdoc/>
    public void Fill<TRng>(ref TRng rng, Span<int> into)
        where TRng : struct, IRandomSource => sampler.Fill(ref rng, into);

    /// <summary>Maps a uniform from [0, 1] to a draw, by inversion.</summary>
    /// <exception cref="ArgumentOutOfRangeException">u is outside [0, 1], or NaN.</exception>
    public int Transform(double u) => Kernel.ToInt32(sampler.Transform(Kernel.CheckUniform(u, nameof(u))));

    /// <inheritdoc/>
    public void Transform(ReadOnlySpan<double> points, Span<int> into) => sampler.Transform(points, into);

    /// <inheritdoc/>
    public int Quantile(double p) => (int)law.Quantile(p);

    /// <inheritdoc/>
    public double Cdf(double x) => law.Cdf(x);

    /// <inheritdoc/>
    public double Survival(double x) => law.Survival(x);

    /// <inheritdoc/>
    public double Density(double x) => law.Density(x);

    /// <inheritdoc/>
    public double Probability(double x) => law.Probability(x);
}
