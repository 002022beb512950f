namespace Variates.Runtime.Tests.Estimation;

/// <summary>A function of the uniform law on a cube, which lets a test see the points themselves.</summary>
internal sealed class UnitCube<T>(int dimension, Func<ReadOnlySpan<double>, T> map) : IDistribution<T>
{
    public int Dimension => dimension;

    public T Sample<TRng>(ref TRng rng) where TRng : struct, IRandomSource
    {
        Span<double> point = stackalloc double[dimension];
        foreach (ref double u in point)
        {
            u = Uniform.FromBits(rng.NextUInt64());
        }

        return map(point);
    }

    public void Fill<TRng>(ref TRng rng, Span<T> into) where TRng : struct, IRandomSource
    {
        foreach (ref T draw in into)
        {
            draw = Sample(ref rng);
        }
    }

    public void Transform(ReadOnlySpan<double> points, Span<T> into)
    {
        for (int i = 0; i < into.Length; i++)
        {
            into[i] = map(points.Slice(i * dimension, dimension));
        }
    }
}

internal static class UnitCube
{
    public static UnitCube<double> Line { get; } = new(1, u => u[0]);

    public static UnitCube<(double X, double Y)> Square { get; } = new(2, u => (u[0], u[1]));
}
