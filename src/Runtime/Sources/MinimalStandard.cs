namespace Variates;

/// <summary>Park and Miller's minimal standard generator, x ← 16807 x mod (2^31 − 1), for teaching and for repeating old results.</summary>
/// <remarks>Its period is only 2^31 − 2, and it fails modern statistical tests. The <c>default</c> value has seed 1.</remarks>
public partial struct MinimalStandard : IRandomSource
{
    private const uint Modulus = int.MaxValue;
    private const ulong Multiplier = 16807;

    // Zero is a fixed point of the recurrence, so `default` must stand for another state.
    private uint _stateLessOne;

    /// <summary>Starts from x = <paramref name="seed"/>, which lies from 1 to 2^31 − 2.</summary>
    public MinimalStandard(int seed)
    {
        if (seed is < 1 or int.MaxValue)
        {
            throw new ArgumentOutOfRangeException(nameof(seed), seed, "The seed must lie from 1 to 2147483646.");
        }

        _stateLessOne = (uint)seed - 1;
    }

    /// <summary>Steps the recurrence and returns x, from 1 to 2^31 − 2.</summary>
    public int Next()
    {
        uint state = (uint)((_stateLessOne + 1) * Multiplier % Modulus);
        _stateLessOne = state - 1;
        return (int)state;
    }

    /// <summary>Steps once and returns the first 64 bits of x / (2^31 − 1), so that a model sees the textbook's uniform.</summary>
    public ulong NextUInt64()
    {
        // Dividing by 2^31 − 1 repeats the 31 bits of x for ever.
        ulong state = (ulong)Next();
        return (state << 33) | (state << 2) | (state >> 29);
    }

    /// <inheritdoc/>
    public void Fill(Span<ulong> words)
    {
        foreach (ref ulong word in words)
        {
            word = NextUInt64();
        }
    }
}
