using System.Runtime.CompilerServices;

namespace Variates.Kernels.Bits64;

/// <summary>The work on rows of eight doubles, where each width shuffles in its own way.</summary>
internal static unsafe class Rows
{
    /// <summary>For each lane, sums the polynomial at its byte offset in the order of <see cref="Cells.Sum"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(byte* cells, long* offsets, double t) => Columns.Sum(ref *(double*)(cells + *offsets), 1, t);

    /// <summary>Returns how many of eight doubles are at most x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint CountAtMost(ref double window, double x) =>
        AtMost(ref window, 0, x) + AtMost(ref window, 1, x) + AtMost(ref window, 2, x) + AtMost(ref window, 3, x)
        + AtMost(ref window, 4, x) + AtMost(ref window, 5, x) + AtMost(ref window, 6, x) + AtMost(ref window, 7, x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AtMost(ref double window, int index, double x) => Unsafe.Add(ref window, index) <= x ? 1 : 0;
}
