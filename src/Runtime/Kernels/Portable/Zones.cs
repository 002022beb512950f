// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using static Variates.Kernels.OneLane;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>
/// How a position inside the unit interval finds its cell through a guide of zones, in each of which the cells have one width.
/// </summary>
/// <remarks>
/// A zone's entry is one double. Its high half is that of a power of two: the cells that would span the interval at the zone's width.
/// Its low half is the index that the first of those would have, modulo 2^32.
/// </remarks>
internal static class Zones
{
    /// <summary>The zones of a guide that cuts the interval into equal parts.</summary>
    public const int EvenCount = 64;

    /// <summary>
    /// The zones of a guide that has one for each octave of the distance to the nearer end: the lower end's, then the upper's.
    /// </summary>
    public const int GradedCount = 128;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// Returns the bits of the number of a graded zone: the sign of the nearer tail, and the low six bits of its exponent.
    /// </summary>
    [MethodImpl(Inline)]
    public static V Graded(V position)
    {
        var tail = Cells.SignedTail(position).AsUInt64();
        return (((tail >> 52) & Create(63UL)) | ((tail >> 57) & Create(64UL))).AsDouble();
    }

    /// <summary>Returns the position in units of its zone's cells.</summary>
    [MethodImpl(Inline)]
    public static V Scaled(V entry, V position) => BitwiseAnd(entry, Create(ulong.MaxValue << 32).AsDouble()) * position;

    /// <summary>Returns the place in the cell, from -1 to 1.</summary>
    [MethodImpl(Inline)]
    public static V Place(V scaled, V whole) => ((scaled - whole) * Create(2.0)) - Create(1.0);
}
