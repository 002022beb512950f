using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using F = System.Runtime.Intrinsics.Vector128<float>;
using V = System.Runtime.Intrinsics.Vector128<double>;

namespace Variates.Kernels.Bits128;

/// <inheritdoc cref="Bits64.ShortRows"/>
internal static unsafe class ShortRows
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static bool ConvertsIntegers => AdvSimd.Arm64.IsSupported || Avx512DQ.VL.IsSupported;

    [MethodImpl(Inline)]
    public static V FromIntegers(V bits) => Vector128.ConvertToDouble(bits.AsInt64());

    [MethodImpl(Inline)]
    public static void LoadTwo(byte* rows, long* offsets, out V c0, out V c1)
    {
        V a = *(V*)(rows + offsets[0]), b = *(V*)(rows + offsets[1]);
        c0 = Low(a, b);
        c1 = High(a, b);
    }

    [MethodImpl(Inline)]
    public static void LoadFour(byte* rows, long* offsets, out V c0, out V c1, out V c2, out V c3)
    {
        nint first = (nint)offsets[0], second = (nint)offsets[1];
        V a = *(V*)(rows + first), b = *(V*)(rows + second);
        c0 = Low(a, b);
        c1 = High(a, b);
        V c = *(V*)(rows + first + 16), d = *(V*)(rows + second + 16);
        c2 = Low(c, d);
        c3 = High(c, d);
    }

    [MethodImpl(Inline)]
    public static F NextFloats<TTails>(ref TTails tails)
        where TTails : struct, ITails => Vector128.Narrow(tails.Next(), tails.Next());

    [MethodImpl(Inline)]
    public static F ShiftRight(F bits, F count) => Sse2.IsSupported
        ? Sse2.ShiftRightLogical(bits.AsUInt32(), (count.AsUInt64() >> 32).AsUInt32()).AsSingle()
        : (bits.AsUInt32() >> count.AsInt32().ToScalar()).AsSingle();

    [MethodImpl(Inline)]
    public static F SumCubics(byte* rows, uint* offsets, F t)
    {
        F a = *(F*)(rows + offsets[0]), b = *(F*)(rows + offsets[1]), c = *(F*)(rows + offsets[2]), d = *(F*)(rows + offsets[3]);
        V abLow = Low(a, b), abHigh = High(a, b), cdLow = Low(c, d), cdHigh = High(c, d);
        F c0 = Low(abLow, cdLow).AsSingle(), c1 = High(abLow, cdLow).AsSingle();
        return Cubic.SumInPairs(c0, c1, Low(abHigh, cdHigh).AsSingle(), High(abHigh, cdHigh).AsSingle(), t);
    }

    [MethodImpl(Inline)]
    public static void StoreHalves(F draws, float* into, nint stride)
    {
        Unsafe.WriteUnaligned(into, draws.AsDouble().ToScalar());
        Unsafe.WriteUnaligned(into + stride, draws.AsDouble().GetElement(1));
    }

    [MethodImpl(Inline)]
    private static V Low(V a, V b) =>
        Sse2.IsSupported ? Sse2.UnpackLow(a, b) : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipLow(a, b) : Vector128.Create(a[0], b[0]);

    [MethodImpl(Inline)]
    private static V High(V a, V b) =>
        Sse2.IsSupported ? Sse2.UnpackHigh(a, b) : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipHigh(a, b) : Vector128.Create(a[1], b[1]);

    [MethodImpl(Inline)]
    private static V Low(F a, F b) =>
        Sse.IsSupported ? Sse.UnpackLow(a, b).AsDouble()
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipLow(a, b).AsDouble()
        : Vector128.Create(a[0], b[0], a[1], b[1]).AsDouble();

    [MethodImpl(Inline)]
    private static V High(F a, F b) =>
        Sse.IsSupported ? Sse.UnpackHigh(a, b).AsDouble()
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipHigh(a, b).AsDouble()
        : Vector128.Create(a[2], b[2], a[3], b[3]).AsDouble();
}
