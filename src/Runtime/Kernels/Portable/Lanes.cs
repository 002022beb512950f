using System.Runtime.CompilerServices;

namespace Variates.Kernels.Bits64;

/// <summary>What the vector APIs lack, or define differently from one processor to the next.</summary>
internal static class Lanes
{
    /// <summary>Returns a if it is less than b, else b: so b if either is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Lesser(double a, double b) => a < b ? a : b;

    /// <summary>Returns a if it is greater than b, else b: so b if either is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Greater(double a, double b) => a > b ? a : b;

    /// <summary>Returns the absolute value of the bits as a signed integer. Their low half must be zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double AbsOfHighHalves(double a)
    {
        long bits = BitConverter.DoubleToInt64Bits(a);
        return BitConverter.Int64BitsToDouble((bits ^ (bits >> 63)) - (bits >> 63));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Same(double a, double b) => BitConverter.Int64BitsToDouble(-(a == b ? 1 : 0));
}
