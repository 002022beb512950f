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
    public static uint CountAtMost(ref double window, double x) =>
        AtMost(ref window, 0, x) + AtMost(ref window, 1, x) + AtMost(ref window, 2, x) + AtMost(ref window, 3, x)
        + AtMost(ref window, 4, x) + AtMost(ref window, 5, x) + AtMost(ref window, 6, x) + AtMost(ref window, 7, x);

    /// <summary>Shifts bits by a count that every lane holds, which unlike an int need not be moved into a vector each time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ShiftRight(double bits, double count) => (bits.AsUInt64() >> (int)count.AsUInt64()).AsDouble();

    /// <summary>Replaces each place with the single-precision cubic at its byte offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SumCubics(byte* cells, long* offsets, double* places, nint count)
    {
        for (nint i = 0; i < count; i++)
        {
            float* c = (float*)(cells + offsets[i]);
            places[i] = Cubic.Sum(c[0], c[1], c[2], c[3], (float)places[i]);
        }
    }

    /// <summary>
    /// Loads a list whose values lie <paramref name="stride"/> apart into one register, if <see cref="Pick"/> can then index it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryHold(double* values, int length, int stride, out double held)
    {
        held = *values;
        return length == 1;
    }

    /// <summary>Returns the held value at each lane's index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Pick(double held, double indices) => held;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint AtMost(ref double window, int index, double x) => Unsafe.Add(ref window, index) <= x ? 1u : 0;
}
