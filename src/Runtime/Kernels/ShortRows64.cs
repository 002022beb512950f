using System.Runtime.CompilerServices;

namespace Variates.Kernels.Bits64;

/// <summary>The work on short cells that each width does with instructions of its own.</summary>
internal static unsafe class ShortRows
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>True if one instruction does <see cref="FromIntegers"/>.</summary>
    public static bool ConvertsIntegers => true;

    /// <summary>Converts the signed 64-bit integers whose bits a vector holds.</summary>
    [MethodImpl(Inline)]
    public static double FromIntegers(double bits) => BitConverter.DoubleToInt64Bits(bits);

    /// <summary>For each lane, loads the first two doubles of the row at its byte offset.</summary>
    [MethodImpl(Inline)]
    public static void LoadTwo(byte* rows, long* offsets, out double c0, out double c1)
    {
        double* row = (double*)(rows + *offsets);
        (c0, c1) = (row[0], row[1]);
    }

    /// <summary>For each lane, loads the row at its byte offset.</summary>
    [MethodImpl(Inline)]
    public static void LoadFour(byte* rows, long* offsets, out double c0, out double c1, out double c2, out double c3)
    {
        double* row = (double*)(rows + *offsets);
        (c0, c1, c2, c3) = (row[0], row[1], row[2], row[3]);
    }

    /// <summary>Rounds as many of the next tails as make a vector of floats.</summary>
    [MethodImpl(Inline)]
    public static float NextFloats<TTails>(ref TTails tails)
        where TTails : struct, ITails => (float)tails.Next();

    /// <summary>Shifts 32-bit lanes by a count that every lane holds.</summary>
    [MethodImpl(Inline)]
    public static float ShiftRight(float bits, float count) => (bits.AsInt32() >> count.AsInt32()).AsSingle();

    /// <summary>For each lane, sums the cubic of floats at its byte offset.</summary>
    [MethodImpl(Inline)]
    public static float SumCubics(byte* rows, uint* offsets, float t)
    {
        float* row = (float*)(rows + *offsets);
        return Cubic.SumInPairs(row[0], row[1], row[2], row[3], t);
    }

    /// <summary>Stores the draws of the second vector of tails <paramref name="stride"/> after those of the first.</summary>
    [MethodImpl(Inline)]
    public static void StoreHalves(float draws, float* into, nint stride) => *into = draws;
}
