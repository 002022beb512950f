using System.Runtime.CompilerServices;

namespace Variates;

/// <summary>The uniform variable that every sampler inverts.</summary>
public static class Uniform
{
    /// <summary>2^-53.</summary>
    internal const double Least = 1.0 / (1L << 53);

    internal const double Greatest = 1 - Least;

    /// <summary>The bits of a word that play no part, and the half that takes their place.</summary>
    internal const long DroppedBits = 0xFFF;

    internal const long HalfStep = 0x800;

    private const ulong OneBits = 0x3FF0000000000000;

    /// <summary>Returns ((word &gt;&gt; 12) + 0.5) · 2^-52, which is never 0 or 1, and is symmetric about 1/2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double FromBits(ulong word) => BitConverter.Int64BitsToDouble((long)((word >> 12) | OneBits)) - Greatest;
}
