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

    // The words in the widest vector.
    private const int MostLanes = 8;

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
        var block = new Blocks<Words64>(new(counter), _stream);
        ulong key0 = _seed, key1 = _seed >> 32;
        for (int round = 0; round < Rounds; round++, key0 += KeyStep0, key1 += KeyStep1)
        {
            block.Round(new(Multiplier0), new(Multiplier1), new(key0), new(key1));
        }

        return (block.Even.Value, block.Odd.Value);
    }

    // Fills as many whole vectors of blocks as fit, and returns the number of words written.
    [MethodImpl(Kernels.Compilation.Loop)]
#if NET
    [SkipLocalsInit]
#endif
    private unsafe int Generate<TWords>(Span<ulong> words) where TWords : struct, IWords<TWords>
    {
        int lanes = default(TWords).Count;
        int whole = words.Length & -(2 * lanes);
        if (whole == 0)
        {
            return 0;
        }

        // The keys of the rounds are the same for every block. In memory they cost no arithmetic and no registers.
        ulong* space = stackalloc ulong[((2 * Rounds) + 1) * MostLanes];
        ref TWords keys = ref Unsafe.AsRef<TWords>(Kernels.Dispatch.CacheLineOf(space));
        for (int round = 0; round < Rounds; round++)
        {
            Unsafe.Add(ref keys, 2 * round) = default(TWords).Broadcast(_seed + ((ulong)round * KeyStep0));
            Unsafe.Add(ref keys, (2 * round) + 1) = default(TWords).Broadcast((_seed >> 32) + ((ulong)round * KeyStep1));
        }

        TWords step = default(TWords).Broadcast((ulong)lanes);
        TWords counter = default(TWords).Load(ref MemoryMarshal.GetReference(LaneNumbers)).Add(step.Broadcast(_position >> 1));
        TWords multiplier0 = step.Broadcast(Multiplier0), multiplier1 = step.Broadcast(Multiplier1);
        ref ulong output = ref MemoryMarshal.GetReference(words);
        nint next = 0;

        // A round waits on the products of the last. Three vectors of blocks at once keep the multipliers busy.
        for (; next + (6 * lanes) <= whole; next += 6 * lanes)
        {
            Blocks<TWords> first = new(counter, _stream), second = new(counter = counter.Add(step), _stream);
            Blocks<TWords> third = new(counter = counter.Add(step), _stream);
            counter = counter.Add(step);
            for (nint key = 0; key < 2 * Rounds; key += 2)
            {
                TWords key0 = Unsafe.Add(ref keys, key), key1 = Unsafe.Add(ref keys, key + 1);
                first.Round(multiplier0, multiplier1, key0, key1);
                second.Round(multiplier0, multiplier1, key0, key1);
                third.Round(multiplier0, multiplier1, key0, key1);
            }

            first.Store(ref Unsafe.Add(ref output, next));
            second.Store(ref Unsafe.Add(ref output, next + (2 * lanes)));
            third.Store(ref Unsafe.Add(ref output, next + (4 * lanes)));
        }

        for (; next < whole; next += 2 * lanes, counter = counter.Add(step))
        {
            var blocks = new Blocks<TWords>(counter, _stream);
            for (nint key = 0; key < 2 * Rounds; key += 2)
            {
                blocks.Round(multiplier0, multiplier1, Unsafe.Add(ref keys, key), Unsafe.Add(ref keys, key + 1));
            }

            blocks.Store(ref Unsafe.Add(ref output, next));
        }

        _position += (ulong)whole;
        return whole;
    }

    /// <summary>
    /// As many blocks as a vector has lanes. Each 32-bit word sits in the lower half of a 64-bit lane. The multiplication ignores
    /// the upper halves, so they need no clearing.
    /// </summary>
    private struct Blocks<TWords> where TWords : struct, IWords<TWords>
    {
        private TWords _x0;
        private TWords _x1;
        private TWords _x2;
        private TWords _x3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Blocks(TWords counter, ulong stream)
        {
            _x0 = counter;
            _x1 = counter.ShiftRight(32);
            _x2 = counter.Broadcast(stream);
            _x3 = counter.Broadcast(stream >> 32);
        }

        public readonly TWords Even
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => _x0.JoinLowerHalves(_x1);
        }

        public readonly TWords Odd
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => _x2.JoinLowerHalves(_x3);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Round(TWords multiplier0, TWords multiplier1, TWords key0, TWords key1)
        {
            TWords product0 = _x0.MultiplyLowerHalves(multiplier0), product1 = _x2.MultiplyLowerHalves(multiplier1);
            _x0 = product1.ShiftRight(32).Xor(_x1, key0);
            _x2 = product0.ShiftRight(32).Xor(_x3, key1);
            _x1 = product1;
            _x3 = product0;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(ref ulong words) => Even.StoreInterleaved(Odd, ref words);
    }
}
