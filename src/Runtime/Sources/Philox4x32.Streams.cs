#if NET
using System.Runtime.CompilerServices;
using Variates.Kernels;
#endif

namespace Variates;

// A simulation opens a stream for each trial. One block alone waits on each of its ten rounds in turn, so the first blocks of many
// streams are made together.
public partial struct Philox4x32
{
    /// <summary>The streams that are opened together. Their words fill a whole number of pairs of groups at every width.</summary>
    internal const int StreamsAtOnce = 64;

    /// <summary>Starts a stream whose first two words are known.</summary>
    internal Philox4x32(long seed, long stream, ulong firstWord, ulong secondWord)
        : this(seed, stream) => (_firstWord, _oddWord) = (firstWord, secondWord);

    /// <summary>Writes the first two words of each of <see cref="StreamsAtOnce"/> consecutive streams.</summary>
    internal static void OpenStreams(long seed, long firstStream, Span<ulong> words)
    {
        words = words[..(2 * StreamsAtOnce)];
#if NET
        var first = new Philox4x32(seed, firstStream);
        if (Words512.IsAccelerated)
        {
            first.OpenStreams<Words512>(words);
            return;
        }

        if (Words256.IsAccelerated)
        {
            first.OpenStreams<Words256>(words);
            return;
        }

        if (Words128.IsAccelerated)
        {
            first.OpenStreams<Words128>(words);
            return;
        }
#endif
        for (int i = 0; i < StreamsAtOnce; i++)
        {
            (words[2 * i], words[(2 * i) + 1]) = new Philox4x32(seed, firstStream + i).Block(0);
        }
    }

#if NET
    [MethodImpl(Compilation.Loop)]
    [SkipLocalsInit]
    private readonly unsafe void OpenStreams<TWords>(Span<ulong> words) where TWords : unmanaged, IVectorWords<TWords>
    {
        ulong* space = stackalloc ulong[((2 * Rounds) + 1) * MostLanes];
        TWords* keys = (TWords*)Dispatch.CacheLineOf(space);
        WriteRoundKeys(keys);

        int group = GroupVectors * default(TWords).Count;
        for (int next = 0; next < words.Length; next += 2 * group)
        {
            var first = Blocks<TWords>.FirstOfStreams(_stream + (ulong)(next / 2));
            var second = Blocks<TWords>.FirstOfStreams(_stream + (ulong)((next + group) / 2));
            for (TWords* key = keys; key < keys + (2 * Rounds); key += 2)
            {
                first.Round(key);
                second.Round(key);
            }

            first.Store(ref words[next]);
            second.Store(ref words[next + group]);
        }
    }
#endif
}
