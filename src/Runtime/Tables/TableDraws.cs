#if NET
using System.Runtime.CompilerServices;
#endif
using Variates.CompilerServices;
using Variates.Kernels;

namespace Variates;

/// <summary>A table's map from a block of uniforms in [2^-53, 1 − 2^-53] to as many draws.</summary>
internal interface ITableInverse<T>
{
    void Invert(ReadOnlySpan<double> uniforms, Span<T> into);
}

/// <summary>The loops that make many draws from a table, a block of uniforms at a time.</summary>
#if NET
[SkipLocalsInit] // Blocks are written before they are read.
#endif
internal static class TableDraws
{
    public static void Fill<TRng, TInverse, T>(ref TRng rng, TInverse inverse, Span<T> into)
        where TRng : struct, IRandomSource
        where TInverse : struct, ITableInverse<T>
    {
        Span<double> uniforms = stackalloc double[Math.Min(Dispatch.BlockLength, into.Length)];
        for (; !into.IsEmpty; into = into[uniforms.Length..])
        {
            uniforms = uniforms[..Math.Min(uniforms.Length, into.Length)];
            Batch.Uniforms(ref rng, uniforms);
            inverse.Invert(uniforms, into);
        }
    }

    public static void Transform<TInverse, T>(TInverse inverse, ReadOnlySpan<double> points, Span<T> into)
        where TInverse : struct, ITableInverse<T>
    {
        if (points.Length != into.Length)
        {
            throw new ArgumentException($"There are {points.Length} points for {into.Length} draws.", nameof(into));
        }

        Span<double> uniforms = stackalloc double[Math.Min(Dispatch.BlockLength, into.Length)];
        for (int start = 0; start < into.Length; start += uniforms.Length)
        {
            uniforms = uniforms[..Math.Min(uniforms.Length, into.Length - start)];
            Batch.CheckUniforms(points.Slice(start, uniforms.Length), uniforms, nameof(points));
            inverse.Invert(uniforms, into[start..]);
        }
    }
}
