// Compiled for each vector width, through IVectorWords. Keep every width's words equal to those of Block, in the same order.
#if NET
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Variates.Kernels;

namespace Variates;

public partial struct Philox4x32
{
    // Fewer words than this are quicker to make one block at a time.
    private const int FewestInVectors = 6;

    // The words in the widest vector.
    private const int MostLanes = 8;

    // The vectors of words that one Blocks holds.
    private const int GroupVectors = 4;

    private static ReadOnlySpan<ulong> LaneNumbers => [0, 1, 2, 3, 4, 5, 6, 7];

    /// <summary>Fills as many whole blocks as fit, from an even position, and returns the number of words written.</summary>
    [MethodImpl(Compilation.Loop)]
    [SkipLocalsInit]
    private unsafe int Generate<TWords>(Span<ulong> words) where TWords : unmanaged, IVectorWords<TWords>
    {
        ulong* space = stackalloc ulong[((2 * Rounds) + GroupVectors + 1) * MostLanes];
        TWords* keys = (TWords*)Dispatch.CacheLineOf(space), spare = keys + (2 * Rounds);
        WriteRoundKeys(keys);

        int whole = words.Length & -2, group = GroupVectors * default(TWords).Count;
        ulong position = _position;
        ref ulong output = ref MemoryMarshal.GetReference(words);
        nint next = 0;

        // A round waits on the products of the last, so several groups run abreast. Only AVX-512 has the registers for three.
        for (; default(TWords).Count == MostLanes && next + (3 * group) <= whole; next += 3 * group)
        {
            Blocks<TWords> first = new(position + (ulong)next, _stream), second = new(position + (ulong)(next + group), _stream);
            Blocks<TWords> third = new(position + (ulong)(next + (2 * group)), _stream);
            for (TWords* key = keys; key < spare; key += 2)
            {
                first.Round(key);
                second.Round(key);
                third.Round(key);
            }

            first.Store(ref Unsafe.Add(ref output, next));
            second.Store(ref Unsafe.Add(ref output, next + group));
            third.Store(ref Unsafe.Add(ref output, next + (2 * group)));
        }

        for (; next + (2 * group) <= whole; next += 2 * group)
        {
            Blocks<TWords> first = new(position + (ulong)next, _stream), second = new(position + (ulong)(next + group), _stream);

            // A round leaves its numbers in other registers. After two they are back, and the loop need not move them.
            for (TWords* key = keys; key < spare; key += 4)
            {
                first.Round(key);
                second.Round(key);
                first.Round(key + 2);
                second.Round(key + 2);
            }

            first.Store(ref Unsafe.Add(ref output, next));
            second.Store(ref Unsafe.Add(ref output, next + group));
        }

        for (; next < whole; next += group)
        {
            var blocks = new Blocks<TWords>(position + (ulong)next, _stream);
            for (TWords* key = keys; key < spare; key += 2)
            {
                blocks.Round(key);
            }

            bool fits = next + group <= whole;
            blocks.Store(ref fits ? ref Unsafe.Add(ref output, next) : ref *(ulong*)spare);
            if (!fits)
            {
                new Span<ulong>(spare, whole - (int)next).CopyTo(words[(int)next..]);
            }
        }

        _position += (ulong)whole;
        return whole;
    }

    /// <summary>The constants of the rounds are the same for every block. In memory they cost no arithmetic and no registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly unsafe void WriteRoundKeys<TWords>(TWords* keys) where TWords : unmanaged, IVectorWords<TWords>
    {
        (uint key0, uint key1) = ((uint)_seed, (uint)(_seed >> 32));
        for (TWords* key = keys; key < keys + (2 * Rounds); key += 2, key0 += KeyStep0, key1 += KeyStep1)
        {
            key[0] = Blocks<TWords>.Spread(key0);
            key[1] = Blocks<TWords>.Spread(key1);
        }
    }

    /// <summary>Twice as many blocks as a vector has words, with one of a block's four 32-bit numbers in each vector.</summary>
    /// <remarks>
    /// Gathering the halves of four products swaps the middle two. The numbers 0 and 1 come from products of number 2, and 2 and 3 from
    /// those of 0. So the first two vectors hold their blocks in one order throughout, and the last two in the swapped order.
    /// </remarks>
    private unsafe struct Blocks<TWords> where TWords : unmanaged, IVectorWords<TWords>
    {
        private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

        private TWords _x0;
        private TWords _x1;
        private TWords _x2;
        private TWords _x3;

        /// <summary>Puts the earlier blocks in the lower halves of the words, and the later in the upper.</summary>
        [MethodImpl(Inline)]
        public Blocks(ulong position, ulong stream)
        {
            TWords lanes = default(TWords).Load(ref MemoryMarshal.GetReference(LaneNumbers));
            TWords earlier = lanes.Add(lanes.Broadcast(position >> 1)), later = earlier.Add(lanes.Broadcast((ulong)lanes.Count));
            _x0 = earlier.LowerHalves(later).SwapMiddle();
            _x1 = earlier.UpperHalves(later).SwapMiddle();
            _x2 = Spread((uint)stream);
            _x3 = Spread((uint)(stream >> 32));
        }

        /// <summary>Block 0 of consecutive streams.</summary>
        [MethodImpl(Inline)]
        public static Blocks<TWords> FirstOfStreams(ulong firstStream)
        {
            TWords lanes = default(TWords).Load(ref MemoryMarshal.GetReference(LaneNumbers));
            TWords earlier = lanes.Add(lanes.Broadcast(firstStream)), later = earlier.Add(lanes.Broadcast((ulong)lanes.Count));
            return new() { _x2 = earlier.LowerHalves(later), _x3 = earlier.UpperHalves(later) };
        }

        [MethodImpl(Inline)]
        public static TWords Spread(uint number) => default(TWords).Broadcast(number | ((ulong)number << 32));

        [MethodImpl(Inline)]
        public void Round(TWords* keys)
        {
            TWords earlier = _x0.MultiplyLowerHalves(Multiplier0), later = _x0.ShiftRight(32).MultiplyLowerHalves(Multiplier0);
            TWords x2 = earlier.UpperHalves(later).Xor(_x3, keys[1]);
            _x3 = earlier.LowerHalves(later);
            earlier = _x2.MultiplyLowerHalves(Multiplier1);
            later = _x2.ShiftRight(32).MultiplyLowerHalves(Multiplier1);
            _x0 = earlier.UpperHalves(later).Xor(_x1, keys[0]);
            _x1 = earlier.LowerHalves(later);
            _x2 = x2;
        }

        [MethodImpl(Inline)]
        public readonly void Store(ref ulong words)
        {
            TWords x0 = _x0.SwapMiddle(), x1 = _x1.SwapMiddle();
            x0.InterleaveFirst(x1).StoreInterleaved(_x2.InterleaveFirst(_x3), ref words);
            x0.InterleaveSecond(x1).StoreInterleaved(_x2.InterleaveSecond(_x3), ref Unsafe.Add(ref words, 2 * x0.Count));
        }
    }
}
#endif
