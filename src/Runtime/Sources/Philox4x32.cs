using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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
    private const ulong KeyStep0 = 0x9E3779B9;
    private const ulong KeyStep1 = 0xBB67AE85;
    private const int Rounds = 10;

    private readonly ulong _seed;
    private readonly ulong _stream;
    private ulong _position;

    // While the position is odd, the word that stands there.
    private ulong _oddWord;

    /// <summary>Starts at the first word of a stream.</summary>
    public Philox4x32(ulong seed, ulong stream = 0) => (_seed, _stream) = (seed, stream);

    /// <summary>Starts the stream of the unsigned arguments that have the same bits.</summary>
    public Philox4x32(long seed, long stream = 0)
        : this(unchecked((ulong)seed), unchecked((ulong)stream))
    {
    }

    /// <summary>The index of the next word in the stream. It wraps to 0 after 2^64 words.</summary>
    public readonly ulong Position => _position;

    private static ReadOnlySpan<ulong> LaneNumbers => [0, 1, 2, 3, 4, 5, 6, 7];

    /// <summary>Moves to word <paramref name="position"/> of the stream, in constant time.</summary>
    public void Seek(ulong position)
    {
        _position = position;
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
        if (_position < ulong.MaxValue - int.MaxValue)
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
        Encrypt(new Words64(counter), out Words64 even, out Words64 odd);
        return (even.Value, odd.Value);
    }

    // Fills as many whole vectors of blocks as fit, and returns the number of words written.
    private int Generate<TWords>(Span<ulong> words) where TWords : struct, IWords<TWords>
    {
        int lanes = default(TWords).Count;
        int whole = words.Length & -(2 * lanes);
        TWords counter = default(TWords).Load(ref MemoryMarshal.GetReference(LaneNumbers)).Add(default(TWords).Broadcast(_position >> 1));
        for (int i = 0; i < whole; i += 2 * lanes)
        {
            Encrypt(counter, out TWords even, out TWords odd);
            even.StoreInterleaved(odd, ref words[i]);
            counter = counter.Add(default(TWords).Broadcast((ulong)lanes));
        }

        _position += (ulong)whole;
        return whole;
    }

    // Each 32-bit word sits in the lower half of a 64-bit lane. The multiplication ignores the upper halves, so they need no clearing.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Encrypt<TWords>(TWords counter, out TWords even, out TWords odd) where TWords : struct, IWords<TWords>
    {
        TWords x0 = counter, x1 = counter.ShiftRight(32), x2 = counter.Broadcast(_stream), x3 = x2.ShiftRight(32);
        TWords key0 = counter.Broadcast(_seed), key1 = key0.ShiftRight(32);
        for (int round = 0; round < Rounds; round++)
        {
            TWords product0 = x0.MultiplyLowerHalves(counter.Broadcast(Multiplier0));
            TWords product1 = x2.MultiplyLowerHalves(counter.Broadcast(Multiplier1));
            x0 = product1.ShiftRight(32).Xor(x1.Xor(key0));
            x2 = product0.ShiftRight(32).Xor(x3.Xor(key1));
            x1 = product1;
            x3 = product0;
            key0 = key0.Add(counter.Broadcast(KeyStep0));
            key1 = key1.Add(counter.Broadcast(KeyStep1));
        }

        even = x0.ShiftLeft(32).ShiftRight(32).Xor(x1.ShiftLeft(32));
        odd = x2.ShiftLeft(32).ShiftRight(32).Xor(x3.ShiftLeft(32));
    }
}
