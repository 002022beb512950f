using System.Runtime.CompilerServices;

namespace Variates;

/// <summary>Everyday draws from any source. They are unbiased, and a seed gives the same results in every release.</summary>
public static class RandomSourceExtensions
{
    /// <summary>Each word is rejected with a probability below 1/2, so a working source never fails this many times in a row.</summary>
    private const int MostRejections = 200;

    /// <summary>Returns a uniform number between 0 and 1, never either of them: <see cref="Uniform.FromBits"/> of one word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double NextDouble<TRng>(this ref TRng rng)
        where TRng : struct, IRandomSource => Uniform.FromBits(rng.NextUInt64());

    /// <summary>Returns one of 0 to <paramref name="count"/> − 1, each equally likely. It nearly always takes one word.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is not positive.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Next<TRng>(this ref TRng rng, int count)
        where TRng : struct, IRandomSource =>
        count > 0 ? (int)Below(ref rng, (ulong)count) : throw NoValues(count);

    /// <summary>Puts the items in a random order, each order equally likely, by the method of Fisher and Yates.</summary>
    public static void Shuffle<TRng, T>(this ref TRng rng, Span<T> items)
        where TRng : struct, IRandomSource
    {
        for (int last = items.Length - 1; last > 0; last--)
        {
            int chosen = rng.Next(last + 1);
            (items[last], items[chosen]) = (items[chosen], items[last]);
        }
    }

    /// <inheritdoc cref="Shuffle{TRng, T}(ref TRng, Span{T})"/>
    public static void Shuffle<TRng, T>(this ref TRng rng, T[] items)
        where TRng : struct, IRandomSource =>
        rng.Shuffle((items ?? throw new ArgumentNullException(nameof(items))).AsSpan());

    /// <summary>Lemire's method: the upper half of word × bound, drawn again in the few cases that would favour some values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ulong Below<TRng>(ref TRng rng, ulong bound)
        where TRng : struct, IRandomSource
    {
        ulong value = MultiplyWide(rng.NextUInt64(), bound, out ulong fraction);
        for (int rejections = 0; fraction < bound && fraction < unchecked(0 - bound) % bound; rejections++)
        {
            if (rejections == MostRejections)
            {
                throw new InvalidOperationException("The source keeps giving words that must be rejected, so it is not random.");
            }

            value = MultiplyWide(rng.NextUInt64(), bound, out fraction);
        }

        return value;
    }

    private static ArgumentOutOfRangeException NoValues(int count) => new(nameof(count), count, "The count must be at least 1.");

    /// <summary>Returns the upper half of a 128-bit product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong MultiplyWide(ulong a, ulong b, out ulong lower)
    {
#if NET
        return Math.BigMul(a, b, out lower);
#else
        (ulong aLow, ulong aHigh, ulong bLow, ulong bHigh) = ((uint)a, a >> 32, (uint)b, b >> 32);
        ulong firstCross = (aHigh * bLow) + ((aLow * bLow) >> 32);
        ulong secondCross = (aLow * bHigh) + (uint)firstCross;
        lower = unchecked(a * b);
        return (aHigh * bHigh) + (firstCross >> 32) + (secondCross >> 32);
#endif
    }
}
