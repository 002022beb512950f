// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using static Variates.Kernels.OneLane;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>How a number finds its cell, and the one order in which every path sums a cell's polynomial.</summary>
internal static class Cells
{
    /// <summary>The low six bits of the exponent of 2^-53, the least distance from an end of the unit interval.</summary>
    public const int FirstOctave = 10;

    public const int ExponentOfOne = 1023;

    private const double TwoTo52 = 4503599627370496;

    /// <summary>Returns u up to 1/2 and u - 1 above, exactly: the nearer tail, with its side as the sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V SignedTail(V u) => u - (u + Create(TwoTo52) - Create(TwoTo52));

    /// <summary>Returns the mask of the mantissa bits that are left when the top <paramref name="bits"/> pick the cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong PlaceMask(int bits) => (1UL << (52 - bits)) - 1;

    /// <summary>Returns the place of a number in its cell, as a fraction of the power of two below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Place(V tail, V mask) => BitwiseOr(BitwiseAnd(tail, mask), Create(1.0)) - Create(1.0);

    /// <summary>Returns bits that grow with x like the logit of its place between two ends, to index a guide table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Logit(V x, V left, V right) => ((x - left).AsUInt64() - (right - x).AsUInt64()).AsDouble();

    /// <summary>Sums a polynomial of degree 7 by folding its upper half onto its lower, as a vector holding a row can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Sum(V c0, V c1, V c2, V c3, V c4, V c5, V c6, V c7, V t)
    {
        V t2 = t * t;
        V t4 = t2 * t2;
        return c0 + (c4 * t4) + ((c2 + (c6 * t4)) * t2) + ((c1 + (c5 * t4) + ((c3 + (c7 * t4)) * t2)) * t);
    }
}
