namespace Variates;

/// <summary>Takes words from a <see cref="Random"/>, whether shared, seeded or derived. Copies share its state.</summary>
public readonly struct SystemRandomSource : IRandomSource
{
    private readonly Random? _random;

    /// <summary>Wraps <paramref name="random"/>.</summary>
    public SystemRandomSource(Random random) => _random = random ?? throw new ArgumentNullException(nameof(random));

    /// <inheritdoc/>
    /// <exception cref="InvalidOperationException">The source is <c>default</c>.</exception>
    public ulong NextUInt64()
    {
        Random random = _random ?? throw new InvalidOperationException(
            "This SystemRandomSource is 'default' and wraps nothing. Create it with new SystemRandomSource(random).");
        if (random is XoshiroRandom xoshiro)
        {
            return xoshiro.NextUInt64();
        }

#if NET
        if (random.GetType() == typeof(Random) || random == Random.Shared)
        {
            // One call in place of three. A seeded Random composes the word just as the lines below do.
            return (ulong)(random.NextInt64(long.MinValue, long.MaxValue) - long.MinValue);
        }
#endif
        // Next(int) is the one integer method that follows a derived class which overrides only Sample.
        // The legacy algorithm has just under 31 bits a call, of which the upper ones are the better.
        ulong low = (uint)random.Next(1 << 22);
        ulong middle = (uint)random.Next(1 << 22);
        ulong high = (uint)random.Next(1 << 20);
        return low | (middle << 22) | (high << 44);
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
