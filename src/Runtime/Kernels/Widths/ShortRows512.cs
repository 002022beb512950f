using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using F = System.Runtime.Intrinsics.Vector512<float>;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Variates.Kernels.Bits512;

/// <inheritdoc cref="Bits64.ShortRows"/>
internal static unsafe class ShortRows
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static bool ConvertsIntegers => Avx512DQ.IsSupported;

    [MethodImpl(Inline)]
    public static V FromIntegers(V bits) => Avx512DQ.ConvertToVector512Double(bits.AsInt64());

    [MethodImpl(Inline)]
    public static void LoadTwo(byte* rows, long* offsets, out V c0, out V c1)
    {
        V even = Avx512F.Shuffle4x128(Halves(rows, offsets[0], offsets[2]), Halves(rows, offsets[4], offsets[6]), 0x88);
        V odd = Avx512F.Shuffle4x128(Halves(rows, offsets[1], offsets[3]), Halves(rows, offsets[5], offsets[7]), 0x88);
        c0 = Avx512F.UnpackLow(even, odd);
        c1 = Avx512F.UnpackHigh(even, odd);
    }

    [MethodImpl(Inline)]
    public static void LoadFour(byte* rows, long* offsets, out V c0, out V c1, out V c2, out V c3)
    {
        V rows02 = Halves(rows, offsets[0], offsets[2]), rows46 = Halves(rows, offsets[4], offsets[6]);
        V rows13 = Halves(rows, offsets[1], offsets[3]), rows57 = Halves(rows, offsets[5], offsets[7]);
        V even = Avx512F.Shuffle4x128(rows02, rows46, 0x88), odd = Avx512F.Shuffle4x128(rows13, rows57, 0x88);
        c0 = Avx512F.UnpackLow(even, odd);
        c1 = Avx512F.UnpackHigh(even, odd);
        even = Avx512F.Shuffle4x128(rows02, rows46, 0xDD);
        odd = Avx512F.Shuffle4x128(rows13, rows57, 0xDD);
        c2 = Avx512F.UnpackLow(even, odd);
        c3 = Avx512F.UnpackHigh(even, odd);
    }

    [MethodImpl(Inline)]
    public static F NextFloats<TTails>(ref TTails tails)
        where TTails : struct, ITails => Vector512.Narrow(tails.Next(), tails.Next());

    [MethodImpl(Inline)]
    public static F ShiftRight(F bits, F count) => Avx512F.ShiftRightLogicalVariable(bits.AsUInt32(), count.AsUInt32()).AsSingle();

    [MethodImpl(Inline)]
    public static F SumCubics(byte* rows, uint* offsets, F t)
    {
        F a = Quarters(rows, offsets), b = Quarters(rows, offsets + 1), c = Quarters(rows, offsets + 2), d = Quarters(rows, offsets + 3);
        F abLow = Avx512F.UnpackLow(a, b), abHigh = Avx512F.UnpackHigh(a, b);
        F cdLow = Avx512F.UnpackLow(c, d), cdHigh = Avx512F.UnpackHigh(c, d);
        F c0 = Avx512F.Shuffle(abLow, cdLow, 0x44), c1 = Avx512F.Shuffle(abLow, cdLow, 0xEE);
        return Cubic.SumInPairs(c0, c1, Avx512F.Shuffle(abHigh, cdHigh, 0x44), Avx512F.Shuffle(abHigh, cdHigh, 0xEE), t);
    }

    // A vector holds all the lanes of every source, so its halves always lie side by side.
    [MethodImpl(Inline)]
    public static void StoreHalves(F draws, float* into, nint stride) => draws.Store(into);

    [MethodImpl(Inline)]
    private static V Halves(byte* rows, long low, long high) =>
        Avx512F.InsertVector256((*(Vector256<double>*)(rows + low)).ToVector512Unsafe(), *(Vector256<double>*)(rows + high), 1);

    /// <summary>Loads the cubics of four lanes, four apart.</summary>
    [MethodImpl(Inline)]
    private static F Quarters(byte* rows, uint* offsets)
    {
        Vector256<float> low =
            Avx.InsertVector128((*(Vector128<float>*)(rows + offsets[0])).ToVector256Unsafe(), *(Vector128<float>*)(rows + offsets[4]), 1);
        Vector256<float> high =
            Avx.InsertVector128((*(Vector128<float>*)(rows + offsets[8])).ToVector256Unsafe(), *(Vector128<float>*)(rows + offsets[12]), 1);
        return Avx512F.InsertVector256(low.ToVector512Unsafe(), high, 1);
    }
}
