using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using V = System.Runtime.Intrinsics.Vector256<double>;

namespace Variates.Kernels.Bits256;

/// <inheritdoc cref="Bits64.Rows"/>
internal static unsafe class Rows
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Sum(byte* cells, long* offsets, V t)
    {
        V t2 = t * t;
        V t4 = t2 * t2;
        V even = Fold((V*)(cells + offsets[0]), (V*)(cells + offsets[2]), Avx2.Permute4x64(t4, 0x00), Avx2.Permute4x64(t4, 0xAA), Avx.UnpackLow(t2, t2));
        V odd = Fold((V*)(cells + offsets[1]), (V*)(cells + offsets[3]), Avx2.Permute4x64(t4, 0x55), Avx2.Permute4x64(t4, 0xFF), Avx.UnpackHigh(t2, t2));
        return Avx.UnpackLow(even, odd) + (Avx.UnpackHigh(even, odd) * t);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint CountAtMost(ref double window, double x)
    {
        V limit = Vector256.Create(x);
        return (nint)(uint)BitOperations.PopCount(
            Vector256.LessThanOrEqual(Vector256.LoadUnsafe(ref window), limit).ExtractMostSignificantBits()
            | (Vector256.LessThanOrEqual(Vector256.LoadUnsafe(ref window, 4), limit).ExtractMostSignificantBits() << 4));
    }

    /// <summary>Returns the even and odd parts of two rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Fold(V* first, V* second, V firstT4, V secondT4, V t2)
    {
        V a = first[0] + (first[1] * firstT4);
        V b = second[0] + (second[1] * secondT4);
        return Avx.Permute2x128(a, b, 0x20) + (Avx.Permute2x128(a, b, 0x31) * t2);
    }
}
