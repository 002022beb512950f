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
        V even = Fold(
            (V*)(cells + offsets[0]),
            (V*)(cells + offsets[2]),
            Avx2.Permute4x64(t4, 0x00),
            Avx2.Permute4x64(t4, 0xAA),
            Avx.UnpackLow(t2, t2));
        V odd = Fold(
            (V*)(cells + offsets[1]),
            (V*)(cells + offsets[3]),
            Avx2.Permute4x64(t4, 0x55),
            Avx2.Permute4x64(t4, 0xFF),
            Avx.UnpackHigh(t2, t2));
        return Avx.UnpackLow(even, odd) + (Avx.UnpackHigh(even, odd) * t);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint CountAtMost(ref double window, double x)
    {
        V limit = Vector256.Create(x);
        return (uint)BitOperations.PopCount(
            Vector256.LessThanOrEqual(Vector256.LoadUnsafe(ref window), limit).ExtractMostSignificantBits()
            | (Vector256.LessThanOrEqual(Vector256.LoadUnsafe(ref window, 4), limit).ExtractMostSignificantBits() << 4));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V ShiftRight(V bits, V count) => Avx2.ShiftRightLogicalVariable(bits.AsUInt64(), count.AsUInt64()).AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SumCubics(byte* cells, long* offsets, double* places, nint count)
    {
        for (double* end = places + count; places < end; places += 8, offsets += 8)
        {
            Vector256<float> t =
                Vector256.Create(Avx.ConvertToVector128Single(*(V*)places), Avx.ConvertToVector128Single(*(V*)(places + 4)));
            Vector256<float> a = Cubics(cells, offsets), b = Cubics(cells, offsets + 1);
            Vector256<float> c = Cubics(cells, offsets + 2), d = Cubics(cells, offsets + 3);
            V abLow = Avx.UnpackLow(a, b).AsDouble(), abHigh = Avx.UnpackHigh(a, b).AsDouble();
            V cdLow = Avx.UnpackLow(c, d).AsDouble(), cdHigh = Avx.UnpackHigh(c, d).AsDouble();
            Vector256<float> sum = Cubic.Sum(
                Avx.UnpackLow(abLow, cdLow).AsSingle(),
                Avx.UnpackHigh(abLow, cdLow).AsSingle(),
                Avx.UnpackLow(abHigh, cdHigh).AsSingle(),
                Avx.UnpackHigh(abHigh, cdHigh).AsSingle(),
                t);
            *(V*)places = Avx.ConvertToVector256Double(sum.GetLower());
            *(V*)(places + 4) = Avx.ConvertToVector256Double(sum.GetUpper());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryHold(double* values, int length, int stride, out V held)
    {
        V lanes = default;
        for (int i = 0; i < length && length <= V.Count; i++)
        {
            V isLane = Vector256.Equals(Vector256.Create(0L, 1, 2, 3), Vector256.Create((long)i)).AsDouble();
            lanes = Vector256.ConditionalSelect(isLane, Vector256.Create(values[i * stride]), lanes);
        }

        held = lanes;
        return length <= V.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Pick(V held, V indices)
    {
        // AVX2 permutes by 32-bit halves: index i becomes the pair 2i, 2i + 1.
        Vector256<int> twice = Avx2.Shuffle(indices.AsInt32() << 1, 0xA0);
        return Avx2.PermuteVar8x32(held.AsInt32(), twice | Vector256.Create(0, 1, 0, 1, 0, 1, 0, 1)).AsDouble();
    }

    /// <summary>Loads the cubics of two lanes, four apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Cubics(byte* cells, long* offsets) =>
        Vector256.Create(*(Vector128<float>*)(cells + offsets[0]), *(Vector128<float>*)(cells + offsets[4]));

    /// <summary>Returns the even and odd parts of two rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Fold(V* first, V* second, V firstT4, V secondT4, V t2)
    {
        V a = first[0] + (first[1] * firstT4);
        V b = second[0] + (second[1] * secondT4);
        return Avx.Permute2x128(a, b, 0x20) + (Avx.Permute2x128(a, b, 0x31) * t2);
    }
}
