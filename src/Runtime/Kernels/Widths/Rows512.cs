using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Variates.Kernels.Bits512;

/// <inheritdoc cref="Bits64.Rows"/>
internal static unsafe class Rows
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Sum(byte* cells, long* offsets, V t)
    {
        // Each fold halves the coefficients and doubles the rows in a vector, which costs less than transposing first.
        V t2 = t * t;
        V t4 = t2 * t2;
        V rows02 =
            FoldHalves(cells + offsets[0], cells + offsets[2], Avx512F.PermuteVar8x64(t4, Vector512.Create(0L, 0, 0, 0, 2, 2, 2, 2)));
        V rows46 =
            FoldHalves(cells + offsets[4], cells + offsets[6], Avx512F.PermuteVar8x64(t4, Vector512.Create(4L, 4, 4, 4, 6, 6, 6, 6)));
        V rows13 =
            FoldHalves(cells + offsets[1], cells + offsets[3], Avx512F.PermuteVar8x64(t4, Vector512.Create(1L, 1, 1, 1, 3, 3, 3, 3)));
        V rows57 =
            FoldHalves(cells + offsets[5], cells + offsets[7], Avx512F.PermuteVar8x64(t4, Vector512.Create(5L, 5, 5, 5, 7, 7, 7, 7)));
        V even = Avx512F.Shuffle4x128(rows02, rows46, 0x88) + (Avx512F.Shuffle4x128(rows02, rows46, 0xDD) * Avx512F.UnpackLow(t2, t2));
        V odd = Avx512F.Shuffle4x128(rows13, rows57, 0x88) + (Avx512F.Shuffle4x128(rows13, rows57, 0xDD) * Avx512F.UnpackHigh(t2, t2));
        return Avx512F.UnpackLow(even, odd) + (Avx512F.UnpackHigh(even, odd) * t);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint CountAtMost(ref double window, double x) =>
        (uint)BitOperations.PopCount(
            Vector512.LessThanOrEqual(Vector512.LoadUnsafe(ref window), Vector512.Create(x)).ExtractMostSignificantBits());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V ShiftRight(V bits, V count) => Avx512F.ShiftRightLogicalVariable(bits.AsUInt64(), count.AsUInt64()).AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SumCubics(byte* cells, long* offsets, double* places, nint count) =>
        Bits256.Rows.SumCubics(cells, offsets, places, count);

    /// <summary>Returns sixteen single-precision cubics.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> SumCubics(byte* cells, long* offsets, Vector512<float> t)
    {
        Vector512<float> a = Cubics(cells, offsets), b = Cubics(cells, offsets + 1);
        Vector512<float> c = Cubics(cells, offsets + 2), d = Cubics(cells, offsets + 3);
        V abLow = Avx512F.UnpackLow(a, b).AsDouble(), abHigh = Avx512F.UnpackHigh(a, b).AsDouble();
        V cdLow = Avx512F.UnpackLow(c, d).AsDouble(), cdHigh = Avx512F.UnpackHigh(c, d).AsDouble();
        return Cubic.Sum(
            Avx512F.UnpackLow(abLow, cdLow).AsSingle(),
            Avx512F.UnpackHigh(abLow, cdLow).AsSingle(),
            Avx512F.UnpackLow(abHigh, cdHigh).AsSingle(),
            Avx512F.UnpackHigh(abHigh, cdHigh).AsSingle(),
            t);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryHold(double* values, int length, int stride, out V held)
    {
        V lanes = default;
        for (int i = 0; i < length && length <= V.Count; i++)
        {
            V isLane = Vector512.Equals(Vector512.Create(0L, 1, 2, 3, 4, 5, 6, 7), Vector512.Create((long)i)).AsDouble();
            lanes = Vector512.ConditionalSelect(isLane, Vector512.Create(values[i * stride]), lanes);
        }

        held = lanes;
        return length <= V.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Pick(V held, V indices) => Avx512F.PermuteVar8x64(held, indices.AsInt64());

    /// <summary>Loads the cubics of four lanes, four apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Cubics(byte* cells, long* offsets)
    {
        Vector512<float> rows = (*(Vector128<float>*)(cells + offsets[0])).ToVector256Unsafe().ToVector512Unsafe();
        rows = Avx512F.InsertVector128(rows, *(Vector128<float>*)(cells + offsets[4]), 1);
        rows = Avx512F.InsertVector128(rows, *(Vector128<float>*)(cells + offsets[8]), 2);
        return Avx512F.InsertVector128(rows, *(Vector128<float>*)(cells + offsets[12]), 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V FoldHalves(byte* first, byte* second, V t4)
    {
        V a = *(V*)first;
        V b = *(V*)second;
        return Avx512F.Shuffle4x128(a, b, 0x44) + (Avx512F.Shuffle4x128(a, b, 0xEE) * t4);
    }
}
