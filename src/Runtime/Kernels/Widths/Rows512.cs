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
        V rows02 = FoldHalves(cells + offsets[0], cells + offsets[2], Avx512F.PermuteVar8x64(t4, Vector512.Create(0L, 0, 0, 0, 2, 2, 2, 2)));
        V rows46 = FoldHalves(cells + offsets[4], cells + offsets[6], Avx512F.PermuteVar8x64(t4, Vector512.Create(4L, 4, 4, 4, 6, 6, 6, 6)));
        V rows13 = FoldHalves(cells + offsets[1], cells + offsets[3], Avx512F.PermuteVar8x64(t4, Vector512.Create(1L, 1, 1, 1, 3, 3, 3, 3)));
        V rows57 = FoldHalves(cells + offsets[5], cells + offsets[7], Avx512F.PermuteVar8x64(t4, Vector512.Create(5L, 5, 5, 5, 7, 7, 7, 7)));
        V even = Avx512F.Shuffle4x128(rows02, rows46, 0x88) + (Avx512F.Shuffle4x128(rows02, rows46, 0xDD) * Avx512F.UnpackLow(t2, t2));
        V odd = Avx512F.Shuffle4x128(rows13, rows57, 0x88) + (Avx512F.Shuffle4x128(rows13, rows57, 0xDD) * Avx512F.UnpackHigh(t2, t2));
        return Avx512F.UnpackLow(even, odd) + (Avx512F.UnpackHigh(even, odd) * t);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint CountAtMost(ref double window, double x) =>
        (nint)(uint)BitOperations.PopCount(Vector512.LessThanOrEqual(Vector512.LoadUnsafe(ref window), Vector512.Create(x)).ExtractMostSignificantBits());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V FoldHalves(byte* first, byte* second, V t4)
    {
        V a = *(V*)first;
        V b = *(V*)second;
        return Avx512F.Shuffle4x128(a, b, 0x44) + (Avx512F.Shuffle4x128(a, b, 0xEE) * t4);
    }
}
