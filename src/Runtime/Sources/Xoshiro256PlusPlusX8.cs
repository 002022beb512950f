// The generic methods here are compiled for each vector width, through IWords. Keep every width's words equal, and in the same order.
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Variates;

/// <summary>Eight interleaved xoshiro256++ streams, stepped together: the fastest source for <c>Fill</c>. Not cryptographic.</summary>
/// <remarks>
/// Word 8i + j is word i of <see cref="Xoshiro256PlusPlus"/> after j jumps, on every processor. Pass the source by <c>ref</c>,
/// since a copy repeats the stream. The <c>default</c> value gives one fixed stream of full quality.
/// </remarks>
public unsafe partial struct Xoshiro256PlusPlusX8 : IRandomSource
{
    internal const int Lanes = 8;

    // Word w of the state of lane j is at w * Lanes + j.
    private fixed ulong _state[4 * Lanes];

    // The last step's words, of which the final _pending have not been handed out.
    private fixed ulong _step[Lanes];
    private int _pending;
    private bool _seeded;

    /// <summary>Starts the stream whose first lane is <c>new Xoshiro256PlusPlus(seed)</c>.</summary>
    public Xoshiro256PlusPlusX8(ulong seed) => Seed(new Xoshiro256PlusPlus(seed));

    /// <summary>Starts the stream of the unsigned seed that has the same bits.</summary>
    public Xoshiro256PlusPlusX8(long seed)
        : this(unchecked((ulong)seed))
    {
    }

    /// <summary>The words of the last step that have not been handed out.</summary>
    internal readonly int Pending => _pending;

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextUInt64()
    {
        if (_pending == 0)
        {
            Generate(MemoryMarshal.CreateSpan(ref _step[0], Lanes));
            _pending = Lanes;
        }

        return _step[Lanes - _pending--];
    }

    /// <inheritdoc/>
    public void Fill(Span<ulong> words)
    {
        int next = 0;
        while (_pending > 0 && next < words.Length)
        {
            words[next++] = NextUInt64();
        }

        int whole = (words.Length - next) & -Lanes;
        Generate(words.Slice(next, whole));
        for (next += whole; next < words.Length; next++)
        {
            words[next] = NextUInt64();
        }
    }

    /// <summary>Returns the words of some lanes, and advances their state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static TWords Step<TWords>(ref TWords s0, ref TWords s1, ref TWords s2, ref TWords s3) where TWords : struct, IWords<TWords>
    {
        TWords words = s0.Add(s3).RotateLeft(23).Add(s0), shifted = s1.ShiftLeft(17);
        s3 = s3.Xor(s1);
        if (default(TWords).Count == Lanes)
        {
            // AVX-512 joins three vectors in one instruction.
            s1 = s1.Xor(s2, s0);
            s2 = s2.Xor(s0, shifted);
        }
        else
        {
            s2 = s2.Xor(s0);
            s1 = s1.Xor(s2);
            s2 = s2.Xor(shifted);
        }

        s0 = s0.Xor(s3);
        s3 = s3.RotateLeft(45);
        return words;
    }

    /// <summary>Lends the state to a kernel that steps it itself. That may only be done when no word is <see cref="Pending"/>.</summary>
    internal Span<ulong> LendState()
    {
        if (!_seeded)
        {
            Seed(default);
        }

        return MemoryMarshal.CreateSpan(ref _state[0], 4 * Lanes);
    }

    private void Seed(Xoshiro256PlusPlus source)
    {
        for (int lane = 0; lane < Lanes; lane++)
        {
            (_state[lane], _state[Lanes + lane], _state[(2 * Lanes) + lane], _state[(3 * Lanes) + lane]) = source.State;
            source.Jump();
        }

        _seeded = true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Generate(Span<ulong> steps)
    {
        if (!_seeded)
        {
            Seed(default);
        }

#if NET
        if (Words512.IsAccelerated)
        {
            Generate<Words512>(steps);
            return;
        }

        if (Words256.IsAccelerated)
        {
            Generate<Words256>(steps);
            return;
        }

        if (Words128.IsAccelerated)
        {
            Generate<Words128>(steps);
            return;
        }
#endif
        Generate<Words64>(steps);
    }

    // Narrow vectors make one pass for each two groups of lanes. Two states fit the registers, and each steps while the other waits.
    [MethodImpl(Kernels.Compilation.Loop)]
    private void Generate<TWords>(Span<ulong> steps) where TWords : struct, IWords<TWords>
    {
        int width = default(TWords).Count;
        bool inPairs = width is > 1 and < Lanes;
        ref ulong output = ref MemoryMarshal.GetReference(steps);
        for (int lane = 0; lane < Lanes; lane += inPairs ? 2 * width : width)
        {
            Load(lane, out TWords s0, out TWords s1, out TWords s2, out TWords s3);
            Load(inPairs ? lane + width : lane, out TWords t0, out TWords t1, out TWords t2, out TWords t3);
            for (nint i = lane; i < steps.Length; i += Lanes)
            {
                Step(ref s0, ref s1, ref s2, ref s3).Store(ref Unsafe.Add(ref output, i));
                if (inPairs)
                {
                    Step(ref t0, ref t1, ref t2, ref t3).Store(ref Unsafe.Add(ref output, i + width));
                }
            }

            Store(lane, s0, s1, s2, s3);
            if (inPairs)
            {
                Store(lane + width, t0, t1, t2, t3);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load<TWords>(int lane, out TWords s0, out TWords s1, out TWords s2, out TWords s3) where TWords : struct, IWords<TWords>
    {
        s0 = default(TWords).Load(ref _state[lane]);
        s1 = default(TWords).Load(ref _state[Lanes + lane]);
        s2 = default(TWords).Load(ref _state[(2 * Lanes) + lane]);
        s3 = default(TWords).Load(ref _state[(3 * Lanes) + lane]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store<TWords>(int lane, TWords s0, TWords s1, TWords s2, TWords s3) where TWords : struct, IWords<TWords>
    {
        s0.Store(ref _state[lane]);
        s1.Store(ref _state[Lanes + lane]);
        s2.Store(ref _state[(2 * Lanes) + lane]);
        s3.Store(ref _state[(3 * Lanes) + lane]);
    }
}
