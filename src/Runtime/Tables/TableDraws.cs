using System.Runtime.CompilerServices;
using Variates.CompilerServices;
using Variates.Kernels;

namespace Variates;

/// <summary>A table's map from a u in [2^-53, 1 − 2^-53] to a draw. On a struct, it is inlined into the loops.</summary>
internal interface ITableInverse<out T>
{
    T At(double u);
}

/// <summary>The loops that make many draws from a table, a block of uniforms at a time.</summary>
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
            Invert(inverse, uniforms, into);
        }
    }

    public static void Transform<TInverse, T>(TInverse inverse, ReadOnlySpan<double> points, Span<T> into)
        where TInverse : struct, ITableInverse<T>
    {
        if (points.Length != into.Length)
        {
            throw new ArgumentException(FormattableString.Invariant($"There are {points.Length} points for {into.Length} draws."), nameof(into));
        }

        Span<double> uniforms = stackalloc double[Math.Min(Dispatch.BlockLength, into.Length)];
        for (int start = 0; start < into.Length; start += uniforms.Length)
        {
            uniforms = uniforms[..Math.Min(uniforms.Length, into.Length - start)];
            Batch.CheckUniforms(points.Slice(start, uniforms.Length), uniforms, nameof(points));
            Invert(inverse, uniforms, into[start..]);
        }
    }

    [MethodImpl(Compilation.Loop)]
    private static void Invert<TInverse, T>(TInverse inverse, ReadOnlySpan<double> uniforms, Span<T> into)
        where TInverse : struct, ITableInverse<T>
    {
        into = into[..uniforms.Length];
        for (int i = 0; i < uniforms.Length; i++)
        {
            into[i] = inverse.At(uniforms[i]);
        }
    }
}
