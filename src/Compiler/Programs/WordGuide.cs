using System.Runtime.CompilerServices;
using Variates.Kernels.Bits64;

namespace Variates.Compiler.Programs;

/// <summary>
/// A second guide to the thresholds of a search in u, which one draw follows straight from a source's word, in integers.
/// It gives the same rank. A step is the 52 bits of a word that make its uniform.
/// </summary>
/// <param name="Count">The thresholds.</param>
/// <param name="Bits">There are 2^Bits buckets in all, or with <paramref name="ByOctave"/> in each octave of each tail.</param>
/// <param name="ByOctave">True if the buckets shrink toward both ends as <see cref="ShortCells"/> do, which suits long tails.</param>
/// <param name="Splits">
/// True if the rank changes at most once in a bucket. Its row is then the word where it does, and the 32-bit ranks before and after.
/// Otherwise the thresholds come first, as steps, and then for each bucket the 16-bit start of a <see cref="Window"/> among them.
/// </param>
internal sealed record WordGuide(int Count, int Bits, bool ByOctave, bool Splits) : Recipe
{
    /// <summary>The thresholds that one 256-bit comparison covers.</summary>
    public const int Window = 4;

    /// <summary>The low bits of a word that play no part in its uniform.</summary>
    public const int DroppedBits = 12;

    // Beyond this many thresholds, cache misses outweigh the arithmetic that is saved, and unpacking nears a millisecond.
    private const int MostThresholds = 8192;

    // The most bits keep the rows that most draws read within 16 KB, or half a first-level cache.
    private const int MostEvenSplitBits = 10;
    private const int MostOctaveSplitBits = 5;
    private const int MostEvenWindowBits = 13;
    private const int MostOctaveWindowBits = 7;

    public int Buckets => ByOctave ? ShortCells.RowOctaves << Bits : 1 << Bits;

    /// <summary>Where the starts of the windows are, in doubles.</summary>
    public int StartsAt => Count + Window;

    public override int Length => Splits ? 2 * Buckets : StartsAt + ((Buckets + 3) / 4);

    protected override RecipeKind Kind => RecipeKind.WordGuide;

    /// <summary>Returns the quickest guide that serves increasing thresholds of u, or null if they cluster too closely for any.</summary>
    public static WordGuide? For(double[] thresholds)
    {
        if (thresholds.Length is 0 or > MostThresholds)
        {
            return null;
        }

        long[] steps = Array.ConvertAll(thresholds, FirstStep);
        WordGuide[] finest =
        [
            new(steps.Length, MostEvenSplitBits, ByOctave: false, Splits: true),
            new(steps.Length, MostOctaveSplitBits, ByOctave: true, Splits: true),
            new(steps.Length, MostEvenWindowBits, ByOctave: false, Splits: false),
            new(steps.Length, MostOctaveWindowBits, ByOctave: true, Splits: false),
        ];
        WordGuide? guide = Array.Find(finest, candidate => candidate.Serves(steps));
        while (guide is { Bits: > 1 } && guide with { Bits = guide.Bits - 1 } is var coarser && coarser.Serves(steps))
        {
            guide = coarser;
        }

        return guide;
    }

    /// <param name="source">A search, as <see cref="SearchLayout"/> describes it.</param>
    /// <param name="target">The guide.</param>
    public override unsafe void Unpack(double* source, double* target)
    {
        double* thresholds = source + ((int*)(source + SearchLayout.Sizes))[SearchLayout.Thresholds];
        long* words = (long*)target;
        for (int i = 0; !Splits && i < Count + Window; i++)
        {
            words[i] = i < Count ? FirstStep(thresholds[i]) : long.MaxValue;
        }

        // Buckets by octave start with the upper tail, so the walk in the order of u starts half way along them.
        int buckets = Buckets, rank = 0, bucket = ByOctave ? buckets / 2 : 0;
        int nextBucket = Bucket(FirstStep(thresholds[0]));
        for (int walked = 0; walked < buckets; walked++, bucket = bucket + 1 == buckets ? 0 : bucket + 1)
        {
            int before = rank;
            while (bucket == nextBucket)
            {
                nextBucket = ++rank < Count ? Bucket(FirstStep(thresholds[rank])) : -1;
            }

            if (Splits)
            {
                words[2 * bucket] = rank > before ? FirstStep(thresholds[before]) << DroppedBits : 0;
                words[(2 * bucket) + 1] = (long)rank << 32 | (uint)before;
            }
            else
            {
                ((ushort*)(target + StartsAt))[bucket] = (ushort)before;
            }
        }
    }

    protected override int[] Settings() => [Count, Bits, ByOctave ? 1 : 0, Splits ? 1 : 0];

    /// <summary>Returns the least step whose uniform, (step + 1/2) 2^-52, is at least the threshold. The arithmetic is exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long FirstStep(double threshold) => (long)Math.Ceiling((threshold * (1L << 52)) - 0.5);

    private int Bucket(long step)
    {
        double tail = (step << DroppedBits) | (1L << (DroppedBits - 1));
        return ByOctave ? Evaluation.ShortRow(tail, Bits) : (int)(step >> (52 - Bits));
    }

    private bool Serves(long[] steps)
    {
        int reach = Splits ? 1 : Window;
        for (int i = reach; i < steps.Length; i++)
        {
            if (Bucket(steps[i]) == Bucket(steps[i - reach]) && !(Splits && steps[i] == steps[i - 1]))
            {
                return false;
            }
        }

        return true;
    }
}
