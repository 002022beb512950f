namespace Variates;

/// <summary>
/// The counter-based generator Philox4x32-10 of Salmon, Moraes, Dror and Shaw: 2^64 independent streams for each seed,
/// in which any word can be reached at once. Not cryptographic.
/// </summary>
/// <remarks>
/// The key is the seed. Words 2n and 2n + 1 are the output for the counter whose lower half is n and whose upper half is the stream.
/// Pass the source by <c>ref</c>, since a copy repeats the stream. The <c>default</c> value is stream 0 of seed 0.
/// </remarks>
public partial struct Philox4x32 : IRandomSource
{
    private const ulong Multiplier0 = 0xD2511F53;
    private const ulong Multiplier1 = 0xCD9E8D57;

    // The key schedule adds the fractional parts of the golden ratio and of √3.
    private const uint KeyStep0 = 0x9E3779B9;
    private const uint KeyStep1 = 0xBB67AE85;
    private const int Rounds = 10;

    private readonly ulong _seed;
    private readonly ulong _stream;
    private ulong _position;

    // While the position is odd, the word that stands there.
    private ulong _oddWord;

    // Word 0 if it was made ahead, with word 1 in the field above. Otherwise 0, and a word that happens to be 0 is simply made again.
    private ulong _firstWord;

    /// <summary>Starts at the first word of a stream.</summary>
    public Philox4x32(ulong seed, ulong stream = 0) => (_seed, _stream) = (seed, stream);

    /// <summary>Starts the stream of the unsigned arguments that have the same bits.</summary>
    public Philox4x32(long seed, long stream = 0)
        : this(unchecked((ulong)seed), unchecked((ulong)stream))
    {
    }

    /// <summary>The index of the next word in the stream. It wraps to 0 after 2^64 words.</summary>
    public readonly ulong Position => _position;

    /// <summary>Moves to word <paramref name="position"/> of the stream, in constant time.</summary>
    public void Seek(ulong position)
    {
        _position = position;
        _firstWord = 0;
        _oddWord = Block(position >> 1).Odd;
    }

    /// <inheritdoc/>
    public ulong NextUInt64()
    {
        ulong position = _position++;
        if ((position & 1) != 0)
        {
            return _oddWord;
        }

        if (position == 0 && _firstWord != 0)
        {
            return _firstWord;
        }

        (ulong even, _oddWord) = Block(position >> 1);
        return even;
    }

    /// <inheritdoc/>
    public void Fill(Span<ulong> words)
    {
        int next = 0;
        if ((_position & 1) != 0 && !words.IsEmpty)
        {
            words[next++] = NextUInt64();
        }

#if NET
        // The one span that crosses the end of the stream is left to the scalar loop.
        if (words.Length >= FewestInVectors && _position < ulong.MaxValue - int.MaxValue)
        {
            Span<ulong> rest = words[next..];
            next += Words512.IsAccelerated ? Generate<Words512>(rest)
                : Words256.IsAccelerated ? Generate<Words256>(rest)
                : Words128.IsAccelerated ? Generate<Words128>(rest)
                : 0;
        }
#endif
        for (; next < words.Length; next++)
        {
            words[next] = NextUInt64();
        }
    }

    internal readonly (ulong Even, ulong Odd) Block(ulong counter)
    {
        (uint x0, uint x1, uint x2, uint x3) = ((uint)counter, (uint)(counter >> 32), (uint)_stream, (uint)(_stream >> 32));
        (uint key0, uint key1) = ((uint)_seed, (uint)(_seed >> 32));
        for (int round = 0; round < Rounds; round++, key0 += KeyStep0, key1 += KeyStep1)
        {
            ulong product0 = x0 * Multiplier0, product1 = x2 * Multiplier1;
            x0 = (uint)(product1 >> 32) ^ (x1 ^ key0);
            x2 = (uint)(product0 >> 32) ^ (x3 ^ key1);
            (x1, x3) = ((uint)product1, (uint)product0);
        }

        return (x0 | ((ulong)x1 << 32), x2 | ((ulong)x3 << 32));
    }
}
