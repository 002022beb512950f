using Variates.CompilerServices;

namespace Variates;

/// <summary>A law with run-time parameters whose quantile function has a closed form.</summary>
internal abstract class InvertedComponent : IDistribution<double>
{
    public int Dimension => 1;

    public double Sample<TRng>(ref TRng rng) where TRng : struct, IRandomSource => Invert(Uniform.FromBits(rng.NextUInt64()));

    public void Fill<TRng>(ref TRng rng, Span<double> into) where TRng : struct, IRandomSource
    {
        foreach (ref double draw in into)
        {
            draw = Sample(ref rng);
        }
    }

    public void Transform(ReadOnlySpan<double> points, Span<double> into)
    {
        Batch.CheckUniforms(points, into, nameof(points));
        foreach (ref double draw in into)
        {
            draw = Invert(draw);
        }
    }

    protected abstract double Invert(double u);
}
