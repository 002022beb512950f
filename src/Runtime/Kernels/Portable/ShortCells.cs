// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using static Variates.Kernels.OneLane;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>How a draw finds a short cell of a curve, and the one order in which every path sums it.</summary>
/// <remarks>
/// The variable is 2^64 times the signed tail, which is what a source's word gives when it is read as a signed integer. Clearing
/// the low bits of that leaves the start of its cell. Read as an integer in turn, the start has an absolute value, its key, that runs
/// through the upper tail from 1/2 outward, over 20 unused octaves, and through the lower tail back to 1/2. The key indexes the rows.
/// </remarks>
internal static class ShortCells
{
    /// <summary>The least tail, 2^-53, scales to 2 to this power.</summary>
    public const int LeastExponent = 11;

    /// <summary>The octaves of rows: 52 for each tail, and those between. One more row follows, for 1/2.</summary>
    public const int RowOctaves = 124;

    /// <summary>The exponent field of the first row's key, that of -2^63, as a double and as a float.</summary>
    public const int FirstKeyOctave = 962, FirstFloatKeyOctave = 66;

    public const double Scale = 18446744073709551616.0;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Returns the scaled tail of u, exactly.</summary>
    [MethodImpl(Inline)]
    public static V Tail(V u) => Cells.SignedTail(u) * Create(Scale);

    /// <summary>Returns the mask of the sign, the exponent and the top <paramref name="bits"/> of the mantissa.</summary>
    [MethodImpl(Inline)]
    public static ulong StartMask(int bits) => ulong.MaxValue << (52 - bits);

    /// <summary>Returns the key of a cell's start.</summary>
    [MethodImpl(Inline)]
    public static V Key(V start) => Lanes.AbsOfHighHalves(start);

    /// <summary>Returns the cubic coefficient of a quartic. To fit a row in 32 bytes, it is the low half of the leading one.</summary>
    [MethodImpl(Inline)]
    public static V Hidden(V leading) => (leading.AsUInt64() << 32).AsDouble();

    [MethodImpl(Inline)]
    public static V Line(V c0, V c1, V t) => c0 + (t * c1);

    [MethodImpl(Inline)]
    public static V Quadratic(V c0, V c1, V c2, V t) => c0 + (t * (c1 + (t * c2)));

    // From cubics on the terms are summed in pairs, by Estrin's scheme. A single draw waits on a chain two thirds as long as Horner's.
    [MethodImpl(Inline)]
    public static V Cubic(V c0, V c1, V c2, V c3, V t) => c0 + (t * c1) + (t * t * (c2 + (t * c3)));

    [MethodImpl(Inline)]
    public static V Quartic(V c0, V c1, V c2, V c3, V c4, V t)
    {
        V square = t * t;
        return c0 + (t * c1) + (square * (c2 + (t * c3) + (square * c4)));
    }
}
