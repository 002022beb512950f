using System.Runtime.CompilerServices;
using F = float;

namespace Variates.Kernels.Bits64;

/// <summary>The polynomial of a cell in single precision.</summary>
internal static class Cubic
{
    // The casts round each step where a runtime would otherwise keep more digits, as Mono and the x87 do.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static F Sum(F c0, F c1, F c2, F c3, F t) => (F)(c0 + (F)(t * (F)(c1 + (F)(t * (F)(c2 + (F)(t * c3))))));
}
