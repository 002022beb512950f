using System.Buffers;
using Variates.CompilerServices;
using Variates.Kernels;
using static System.FormattableString;

namespace Variates;

/// <summary>A random vector whose law was made at run time. Immutable and thread-safe. <see cref="Sampler"/> makes one.</summary>
/// <remarks>
/// The methods on spans allocate nothing. As an <see cref="IDistribution{T}"/>, for <see cref="MonteCarlo"/>, it gives a new
/// array for each draw.
/// </remarks>
/// <typeparam name="T">A component of a draw.</typeparam>
public sealed class VectorSampler<T> : IDistribution<T[]>
    where T : unmanaged
{
    /// <summary>The doubles of working space that a block aims at, 32 KB. So much is taken from the stack, and more from a pool.</summary>
    private const int StackDoubles = 4096;

    /// <summary>One 512-bit vector. Blocks are multiples of it.</summary>
    private const int ShortestBlock = 8;

    private readonly VectorRecursion<T> recursion;

    internal VectorSampler(VectorRecursion<T> recursion) => this.recursion = recursion;

    /// <summary>The number of uniforms, and so of words, that one draw takes.</summary>
    public int Dimension => recursion.Uniforms;

    /// <summary>The number of components in a draw. It exceeds <see cref="Dimension"/> where the others fix the last.</summary>
    public int Length => recursion.Components;

    /// <summary>Writes one draw into a span of <see cref="Length"/> numbers.</summary>
    public void Sample<TRng>(ref TRng rng, Span<T> into)
        where TRng : struct, IRandomSource
    {
        if (into.Length != Length)
        {
            throw new ArgumentException(Invariant($"A draw has {Length} components, but there is room for {into.Length}."), nameof(into));
        }

        Fill(ref rng, into);
    }

    /// <summary>Writes, one after another, the draws that repeated calls of <c>Sample</c> would.</summary>
    public void Fill<TRng>(ref TRng rng, Span<T> into)
        where TRng : struct, IRandomSource => Run(ref rng, default, fromSource: true, into);

    /// <summary>Maps points of the unit cube, one after another and each of <see cref="Dimension"/> coordinates, to draws.</summary>
    public void Transform(ReadOnlySpan<double> points, Span<T> into)
    {
        Arguments.Length(points.Length, CountDraws(into), Dimension, nameof(points));
        if (typeof(T) == typeof(double) && OverlapsHarmfully(points, System.Runtime.InteropServices.MemoryMarshal.Cast<T, double>(into)))
        {
            throw new ArgumentException("The points and the draws must be the same span or not overlap.", nameof(into));
        }

        Xoshiro256PlusPlus unused = default;
        Run(ref unused, points, fromSource: false, into);
    }

    T[] IDistribution<T[]>.Sample<TRng>(ref TRng rng)
    {
        var draw = new T[Length];
        Fill(ref rng, draw);
        return draw;
    }

    void IDistribution<T[]>.Fill<TRng>(ref TRng rng, Span<T[]> into)
    {
        var flat = new T[checked(into.Length * Length)];
        Fill(ref rng, flat);
        Split(flat, into);
    }

    void IDistribution<T[]>.Transform(ReadOnlySpan<double> points, Span<T[]> into)
    {
        var flat = new T[checked(into.Length * Length)];
        Transform(points, flat);
        Split(flat, into);
    }

    private static bool OverlapsHarmfully(ReadOnlySpan<double> points, ReadOnlySpan<double> draws) =>
        points.Overlaps(draws, out int offset) && (offset != 0 || points.Length != draws.Length);

    private void Split(T[] flat, Span<T[]> into)
    {
        for (int draw = 0; draw < into.Length; draw++)
        {
            into[draw] = flat.AsSpan(draw * Length, Length).ToArray();
        }
    }

    private int CountDraws(Span<T> into) => into.Length % Length == 0
        ? into.Length / Length
        : throw new ArgumentException(
            Invariant($"A draw has {Length} components, so {into.Length} numbers are not whole draws."), nameof(into));

    /// <summary>Takes a block of draws at a time, and lays its uniforms out in columns, so that each step is vectorized.</summary>
    private void Run<TRng>(ref TRng rng, ReadOnlySpan<double> points, bool fromSource, Span<T> into)
        where TRng : struct, IRandomSource
    {
        int draws = CountDraws(into);
        int width = Dimension + recursion.Columns;
        int block = Math.Min(draws, Math.Clamp(StackDoubles / width & -ShortestBlock, 8 * ShortestBlock, Dispatch.BlockLength));
        double[]? rented = width * block > StackDoubles ? ArrayPool<double>.Shared.Rent(width * block) : null;
        Span<double> space = rented ?? stackalloc double[width * block];
        for (int start = 0, count; start < draws; start += count)
        {
            count = Math.Min(block, draws - start);
            Span<double> uniforms = space[..(Dimension * count)];
            Span<double> columns = space.Slice(uniforms.Length, recursion.Columns * count);
            if (fromSource)
            {
                Batch.Uniforms(ref rng, uniforms);
            }
            else
            {
                Batch.CheckUniforms(points.Slice(start * Dimension, uniforms.Length), uniforms, nameof(points));
            }

            for (int coordinate = 0; coordinate < Dimension; coordinate++)
            {
                Batch.Column(uniforms[coordinate..], Dimension, columns.Slice(coordinate * count, count));
            }

            recursion.Run(columns, count, into.Slice(start * Length, count * Length));
        }

        if (rented is not null)
        {
            ArrayPool<double>.Shared.Return(rented);
        }
    }
}
