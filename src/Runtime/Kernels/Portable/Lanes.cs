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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Same(double a, double b) => BitConverter.Int64BitsToDouble(-(a == b ? 1 : 0));
}
