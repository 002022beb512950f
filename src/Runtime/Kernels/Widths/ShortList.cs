using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Variates.Kernels.Bits512;

/// <summary>Reads and searches a list that fits in four registers, eight lanes at a time where a longer list takes one.</summary>
internal static unsafe class ShortList
{
    public const int Longest = 32;

    /// <summary>Loads from a list of 8 to 32 values.</summary>
    [MethodImpl(Compilation.Loop)]
    public static void Load(double* values, int length, long* indices, double* into, nint count)
    {
        V a = Part(values, length, 0), b = Part(values, length, 8), c = Part(values, length, 16), d = Part(values, length, 24);
        for (nint i = 0; i < count; i += V.Count)
        {
            Vector512<long> index = Vector512.Load(indices + i);
            V inFirstHalf = Vector512.Equals(index & Vector512.Create(16L), Vector512<long>.Zero).AsDouble();
            *(V*)(into + i) =
                Vector512.ConditionalSelect(inFirstHalf, Avx512F.PermuteVar8x64x2(a, index, b), Avx512F.PermuteVar8x64x2(c, index, d));
        }
    }

    /// <summary>
    /// Counts by bisection how many of a list of 8 to 32 increasing thresholds, the last of them a NaN, are at most each x.
    /// </summary>
    [MethodImpl(Compilation.Loop)]
    public static void Rank(double* thresholds, int length, double* x, long* into, nint count)
    {
        // Four steps among every second threshold find the pair, and a fifth looks at the first of that pair.
        V a = Part(thresholds, length, 0), b = Part(thresholds, length, 8);
        V c = Part(thresholds, length, 16), d = Part(thresholds, length, 24);
        Vector512<long> evens = Vector512.Create(0L, 2, 4, 6, 8, 10, 12, 14), odds = evens + Vector512<long>.One;
        V lowFirsts = Avx512F.PermuteVar8x64x2(a, evens, b), highFirsts = Avx512F.PermuteVar8x64x2(c, evens, d);
        V lowSeconds = Avx512F.PermuteVar8x64x2(a, odds, b), highSeconds = Avx512F.PermuteVar8x64x2(c, odds, d);

        // Not zero, for which the JIT picks a blend that waits on the lanes before.
        Vector512<long> halfBias = Vector512.Create(BitConverter.DoubleToInt64Bits(Operands.IndexBias) / 2);
        for (nint i = 0; i < count; i += V.Count)
        {
            V lanes = *(V*)(x + i);
            Vector512<long> pair = Skip(halfBias, 8, lowSeconds, highSeconds, lanes);
            pair = Skip(pair, 4, lowSeconds, highSeconds, lanes);
            pair = Skip(pair, 2, lowSeconds, highSeconds, lanes);
            pair = Skip(pair, 1, lowSeconds, highSeconds, lanes);
            Vector512<long> reached = Vector512.LessThanOrEqual(Avx512F.PermuteVar8x64x2(lowFirsts, pair, highFirsts), lanes).AsInt64();
            (pair + pair - reached).Store(into + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<long> Skip(Vector512<long> index, long stride, V low, V high, V x)
    {
        V last = Avx512F.PermuteVar8x64x2(low, index + Vector512.Create(stride - 1), high);
        return Vector512.ConditionalSelect(Vector512.LessThanOrEqual(last, x).AsInt64(), index + Vector512.Create(stride), index);
    }

    /// <summary>Returns eight values of a list, and its last in place of those past the end, where nothing is read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Part(double* values, int length, int first)
    {
        int start = Math.Min(first, length - V.Count);
        Vector512<long> places = Vector512.Create(0L, 1, 2, 3, 4, 5, 6, 7) + Vector512.Create((long)(first - start));
        return Avx512F.PermuteVar8x64(Vector512.Load(values + start), Vector512.Min(places, Vector512.Create(7L)));
    }
}
