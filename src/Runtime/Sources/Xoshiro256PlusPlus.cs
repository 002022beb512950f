using System.Runtime.CompilerServices;

namespace Variates;

/// <summary>Blackman and Vigna's xoshiro256++, of period 2^256 − 1: the fastest source for one draw at a time. Not cryptographic.</summary>
/// <remarks>
/// Pass it by <c>ref</c>, since a copy repeats the stream. The <c>default</c> value gives one fixed stream of full quality.
/// </remarks>
public partial struct Xoshiro256PlusPlus : IRandomSource
{
    // 2^64 divided by the golden ratio: the increment of SplitMix64.
    private const ulong Golden = 0x9E3779B97F4A7C15;

    private ulong _s0;
    private ulong _s1;
    private ulong _s2;

    // The all-zero state yields zeros for ever. Keeping one word masked makes `default` another state, without a branch.
    private ulong _maskedS3;

    /// <summary>Starts the stream whose state is the first four outputs of SplitMix64 from <paramref name="seed"/>.</summary>
    public Xoshiro256PlusPlus(ulong seed)
    {
        _s0 = SplitMix64(ref seed);
        _s1 = SplitMix64(ref seed);
        _s2 = SplitMix64(ref seed);
        _maskedS3 = SplitMix64(ref seed) ^ Golden;
    }

    /// <summary>Starts the stream of the unsigned seed that has the same bits.</summary>
    public Xoshiro256PlusPlus(long seed)
        : this(unchecked((ulong)seed))
    {
    }

    internal readonly (ulong S0, ulong S1, ulong S2, ulong S3) State => (_s0, _s1, _s2, _maskedS3 ^ Golden);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextUInt64()
    {
        ulong s0 = _s0, s1 = _s1, s2 = _s2, s3 = _maskedS3 ^ Golden;
        ulong word = RotateLeft(s0 + s3, 23) + s0;
        s2 ^= s0;
        s3 ^= s1;
        _s0 = s0 ^ s3;
        _s1 = s1 ^ s2;
        _s2 = s2 ^ (s1 << 17);
        _maskedS3 = RotateLeft(s3, 45) ^ Golden;
        return word;
    }

    /// <inheritdoc/>
    public void Fill(Span<ulong> words)
    {
        // Locals stay in registers.
        (ulong s0, ulong s1, ulong s2, ulong s3) = State;
        foreach (ref ulong word in words)
        {
            word = Step(ref s0, ref s1, ref s2, ref s3);
        }

        Resume(s0, s1, s2, s3);
    }

    /// <summary>Skips 2^128 words, which starts a stream that will not overlap this one.</summary>
    public void Jump() => Jump([0x180EC6D33CFD0ABA, 0xD5A61266F0C9392C, 0xA9582618E03FC9AA, 0x39ABDC4529B1661C]);

    /// <summary>Skips 2^192 words, which leaves room for 2^64 calls of <see cref="Jump()"/>.</summary>
    public void LongJump() => Jump([0x76E15D3EFEFDCBBF, 0xC5004E441C522FB3, 0x77710069854EE241, 0x39109BB02ACBE635]);

    /// <summary>Returns the word of a state that is not masked, and advances it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ulong Step(ref ulong s0, ref ulong s1, ref ulong s2, ref ulong s3)
    {
        ulong word = RotateLeft(s0 + s3, 23) + s0, shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = RotateLeft(s3, 45);
        return word;
    }

    /// <summary>Goes on from a <see cref="State"/> that was stepped elsewhere.</summary>
    internal void Resume(ulong s0, ulong s1, ulong s2, ulong s3) => (_s0, _s1, _s2, _maskedS3) = (s0, s1, s2, s3 ^ Golden);

    // The step is linear over GF(2), so a power of it is a polynomial in it, of degree below 256.
    private void Jump(ReadOnlySpan<ulong> polynomial)
    {
        Xoshiro256PlusPlus source = this;
        ulong s0 = 0, s1 = 0, s2 = 0, s3 = 0;
        foreach (ulong coefficients in polynomial)
        {
            for (int power = 0; power < 64; power++)
            {
                ulong mask = 0 - ((coefficients >> power) & 1);
                s0 ^= source._s0 & mask;
                s1 ^= source._s1 & mask;
                s2 ^= source._s2 & mask;
                s3 ^= (source._maskedS3 ^ Golden) & mask;
                source.NextUInt64();
            }
        }

        Resume(s0, s1, s2, s3);
    }

    private static ulong SplitMix64(ref ulong state)
    {
        ulong z = state += Golden;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong RotateLeft(ulong word, int count) => (word << count) | (word >> (64 - count));
}
