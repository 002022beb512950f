using System.Buffers;
using Variates.Compiler.Numerics;

namespace Variates;

/// <summary>Draws indices without replacement: each in proportion to its weight among those not yet drawn.</summary>
internal static class DistinctDraws
{
    /// <summary>So many repeats in a row mean that most of the weight is gone, and that one pass over the rest is quicker.</summary>
    private const int MostRepeats = 32;

    /// <summary>Up to this many draws, looking through them is quicker than marking them.</summary>
    private const int MostScanned = 64;

    /// <summary>There must be at least as many positive weights as draws.</summary>
    public static void Fill<TRng>(ref TRng rng, Partition partition, double[] weights, Span<int> into)
        where TRng : struct, IRandomSource
    {
        int drawn = RedrawRepeats(ref rng, partition, weights.Length, into);
        if (drawn < into.Length)
        {
            Race(ref rng, weights, into[..drawn], into[drawn..]);
        }
    }

    /// <summary>Draws from the whole table and passes over what has come before. Returns the draws made before it gave up.</summary>
    private static int RedrawRepeats<TRng>(ref TRng rng, Partition partition, int entries, Span<int> into)
        where TRng : struct, IRandomSource
    {
        bool[]? marks = into.Length > MostScanned ? ArrayPool<bool>.Shared.Rent(entries) : null;
        marks?.AsSpan(0, entries).Clear();
        int drawn = 0;
        for (int repeats = 0; drawn < into.Length && repeats < MostRepeats;)
        {
            int index = partition.Find(rng.NextDouble());
            if (marks is null ? into[..drawn].IndexOf(index) >= 0 : marks[index])
            {
                repeats++;
                continue;
            }

            marks?[index] = true;
            into[drawn++] = index;
            repeats = 0;
        }

        if (marks is not null)
        {
            ArrayPool<bool>.Shared.Return(marks);
        }

        return drawn;
    }

    /// <summary>
    /// Gives each index that is left an exponential waiting time whose rate is its weight, and takes them as they arrive (Efraimidis
    /// and Spirakis). The times are kept as logarithms, so that the least weight still has its turn.
    /// </summary>
    private static void Race<TRng>(ref TRng rng, double[] weights, ReadOnlySpan<int> taken, Span<int> into)
        where TRng : struct, IRandomSource
    {
        double[] times = ArrayPool<double>.Shared.Rent(weights.Length);
        int[] indices = ArrayPool<int>.Shared.Rent(weights.Length);
        for (int i = 0; i < weights.Length; i++)
        {
            indices[i] = i;
            times[i] = weights[i] > 0
                ? DoubleMath.Log(-DoubleMath.Log(rng.NextDouble())) - DoubleMath.Log(weights[i])
                : double.PositiveInfinity;
        }

        foreach (int index in taken)
        {
            times[index] = double.PositiveInfinity;
        }

        Array.Sort(times, indices, 0, weights.Length);
        indices.AsSpan(0, into.Length).CopyTo(into);
        ArrayPool<double>.Shared.Return(times);
        ArrayPool<int>.Shared.Return(indices);
    }
}
