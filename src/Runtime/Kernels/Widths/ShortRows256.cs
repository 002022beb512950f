using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using F = System.Runtime.Intrinsics.Vector256<float>;
using V = System.Runtime.Intrinsics.Vector256<double>;

namespace Variates.Kernels.Bits256;

/// <inheritdoc cref="Bits64.ShortRows"/>
internal static unsafe class ShortRows
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static bool ConvertsIntegers => Avx512DQ.VL.IsSupported;

    [MethodImpl(Inline)]
    public static V FromIntegers(V bits) => Vector256.ConvertToDouble(bits.AsInt64());

    [MethodImpl(Inline)]
    public static void LoadTwo(byte* rows, long* offsets, out V c0, out V c1)
    {
        V even = Halves(rows + offsets[0], rows + offsets[2]), odd = Halves(rows + offsets[1], rows + offsets[3]);
        c0 = Avx.UnpackLow(even, odd);
        c1 = Avx.UnpackHigh(even, odd);
    }

    [MethodImpl(Inline)]
    public static void LoadFour(byte* rows, long* offsets, out V c0, out V c1, out V c2, out V c3)
    {
        // Inserting from memory leaves the shuffle units to the four unpacks.
        nint a = (nint)offsets[0], b = (nint)offsets[1], c = (nint)offsets[2], d = (nint)offsets[3];
        V even = Avx.InsertVector128((*(Vector128<double>*)(rows + a)).ToVector256Unsafe(), *(Vector128<double>*)(rows + c), 1);
        V odd = Avx.InsertVector128((*(Vector128<double>*)(rows + b)).ToVector256Unsafe(), *(Vector128<double>*)(rows + d), 1);
        c0 = Avx.UnpackLow(even, odd);
        c1 = Avx.UnpackHigh(even, odd);
        even = Avx.InsertVector128((*(Vector128<double>*)(rows + a + 16)).ToVector256Unsafe(), *(Vector128<double>*)(rows + c + 16), 1);
        odd = Avx.InsertVector128((*(Vector128<double>*)(rows + b + 16)).ToVector256Unsafe(), *(Vector128<double>*)(rows + d + 16), 1);
        c2 = Avx.UnpackLow(even, odd);
        c3 = Avx.UnpackHigh(even, odd);
    }

    [MethodImpl(Inline)]
    public static F NextFloats<TTails>(ref TTails tails)
        where TTails : struct, ITails => Vector256.Narrow(tails.Next(), tails.Next());

    [MethodImpl(Inline)]
    public static F ShiftRight(F bits, F count) => Avx2.ShiftRightLogicalVariable(bits.AsUInt32(), count.AsUInt32()).AsSingle();

    [MethodImpl(Inline)]
    public static F SumCubics(byte* rows, uint* offsets, F t)
    {
        F a = Halves(rows + offsets[0], rows + offsets[4]).AsSingle(), b = Halves(rows + offsets[1], rows + offsets[5]).AsSingle();
        F c = Halves(rows + offsets[2], rows + offsets[6]).AsSingle(), d = Halves(rows + offsets[3], rows + offsets[7]).AsSingle();
        F abLow = Avx.UnpackLow(a, b), abHigh = Avx.UnpackHigh(a, b), cdLow = Avx.UnpackLow(c, d), cdHigh = Avx.UnpackHigh(c, d);
        F c0 = Avx.Shuffle(abLow, cdLow, 0x44), c1 = Avx.Shuffle(abLow, cdLow, 0xEE);
        return Cubic.SumInPairs(c0, c1, Avx.Shuffle(abHigh, cdHigh, 0x44), Avx.Shuffle(abHigh, cdHigh, 0xEE), t);
    }

    [MethodImpl(Inline)]
    public static void StoreHalves(F draws, float* into, nint stride)
    {
        draws.GetLower().Store(into);
        draws.GetUpper().Store(into + stride);
    }

    [MethodImpl(Inline)]
    private static V Halves(byte* low, byte* high) =>
        Avx.InsertVector128((*(Vector128<double>*)low).ToVector256Unsafe(), *(Vector128<double>*)high, 1);
}
