// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using F = float;

namespace Variates.Kernels.Bits64;

/// <summary>The polynomial of a cell in single precision.</summary>
/// <remarks>The casts round each step where a runtime would otherwise keep more digits, as Mono and the x87 do.</remarks>
internal static class Cubic
{
    /// <summary>Sums a cell of layout 0, by Horner's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static F Sum(F c0, F c1, F c2, F c3, F t) => (F)(c0 + (F)(t * (F)(c1 + (F)(t * (F)(c2 + (F)(t * c3))))));

    /// <summary>Sums a short cell, in the order of <see cref="ShortCells.Cubic"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static F SumInPairs(F c0, F c1, F c2, F c3, F t) => (F)((F)(c0 + (F)(t * c1)) + (F)((F)(t * t) * (F)(c2 + (F)(t * c3))));
}
