using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using V = System.Runtime.Intrinsics.Vector128<double>;

namespace Variates.Kernels.Bits128;

/// <inheritdoc cref="Bits64.Rows"/>
internal static unsafe class Rows
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Sum(byte* cells, long* offsets, V t)
    {
        V t2 = t * t;
        V first = Fold((V*)(cells + offsets[0]), Vector128.Shuffle(t2, Vector128.Create(0L, 0)));
        V second = Fold((V*)(cells + offsets[1]), Vector128.Shuffle(t2, Vector128.Create(1L, 1)));
        return Sse2.IsSupported ? Sse2.UnpackLow(first, second) + (Sse2.UnpackHigh(first, second) * t)
            : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipLow(first, second) + (AdvSimd.Arm64.ZipHigh(first, second) * t)
            : Vector128.Create(first[0], second[0]) + (Vector128.Create(first[1], second[1]) * t);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint CountAtMost(ref double window, double x)
    {
        V limit = Vector128.Create(x);
        return (uint)(-Vector128.Sum(
            Vector128.LessThanOrEqual(Vector128.LoadUnsafe(ref window), limit).AsInt64()
            + Vector128.LessThanOrEqual(Vector128.LoadUnsafe(ref window, 2), limit).AsInt64()
            + Vector128.LessThanOrEqual(Vector128.LoadUnsafe(ref window, 4), limit).AsInt64()
            + Vector128.LessThanOrEqual(Vector128.LoadUnsafe(ref window, 6), limit).AsInt64()));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V ShiftRight(V bits, V count) =>
        (Sse2.IsSupported ? Sse2.ShiftRightLogical(bits.AsUInt64(), count.AsUInt64()) : bits.AsUInt64() >> count.AsInt32().ToScalar())
            .AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SumCubics(byte* cells, long* offsets, double* places, nint count) =>
        Bits64.Rows.SumCubics(cells, offsets, places, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryHold(double* values, int length, int stride, out V held)
    {
        held = Vector128.Create(values[0], values[length > 1 ? stride : 0]);
        return length <= 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Pick(V held, V indices) => Vector128.ConditionalSelect(
        Vector128.Equals(indices, Vector128.Create(Operands.IndexBias)),
        Vector128.Create(held.ToScalar()),
        Vector128.Create(held.GetElement(1)));

    /// <summary>Returns the even and the odd part of a polynomial given as four pairs of coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Fold(V c01, V c23, V c45, V c67, V t2)
    {
        V t4 = t2 * t2;
        return c01 + (c45 * t4) + ((c23 + (c67 * t4)) * t2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Fold(V* row, V t2) => Fold(row[0], row[1], row[2], row[3], t2);
}
