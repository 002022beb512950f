namespace Variates.Runtime.Tests.Sources;

public class EverydayDrawTests
{
    /// <summary>The values come from a separate implementation of xoshiro256++ and Lemire's method, and may never change.</summary>
    [Fact]
    public void The_streams_are_pinned()
    {
        var rng = new Xoshiro256PlusPlus(7);
        int[] deck = [0, 1, 2, 3, 4, 5, 6, 7];
        Assert.Equal(0.05536043647833322, rng.NextDouble());
        Assert.Equal(172, rng.Next(1000));
        rng.Shuffle(deck);
        Assert.Equal([3, 1, 0, 4, 6, 7, 2, 5], deck);
    }

    [Fact]
    public void A_word_that_would_favour_a_value_is_drawn_again()
    {
        // 2^64 leaves 1 over when divided by 3, and that one word is 0.
        var words = new Listed([0, ulong.MaxValue]);
        Assert.Equal(2, words.Next(3));

        var stuck = new Listed(new ulong[1000]);
        Assert.Throws<InvalidOperationException>(() => stuck.Next(3));
        Assert.Throws<ArgumentOutOfRangeException>(() => stuck.Next(0));
    }

    [Fact]
    public void Every_order_of_a_shuffle_is_equally_likely()
    {
        var rng = new Philox4x32(1);
        var counts = new Dictionary<string, int>();
        for (int i = 0; i < 48_000; i++)
        {
            char[] deck = [.. "abcd"];
            rng.Shuffle(deck.AsSpan());
            counts[new(deck)] = counts.GetValueOrDefault(new(deck)) + 1;
        }

        Assert.Equal(24, counts.Count);
        Assert.All(counts.Values, count => Assert.InRange(count, 1820, 2180));
    }

    [Fact]
    public void XoshiroRandom_reads_the_stream_of_the_source()
    {
        var rng = new Xoshiro256PlusPlus(3);
        var random = new XoshiroRandom(3);
        Assert.Equal(rng.NextUInt64(), new SystemRandomSource(random).NextUInt64());
        Assert.Equal(rng.NextDouble(), random.NextDouble());
        Assert.Equal(rng.Next(10) - 5, random.Next(-5, 5));
        Assert.Equal((long)rng.Next(77), random.NextInt64(77));

        byte[] bytes = new byte[11];
        random.NextBytes(bytes);
        Assert.Equal([.. BitConverter.GetBytes(rng.NextUInt64()), .. BitConverter.GetBytes(rng.NextUInt64())[..3]], bytes);
        Assert.Equal((0, 4), (random.Next(0), random.Next(4, 4)));
        Assert.Contains(Enumerable.Range(0, 64), _ => random.NextInt64(long.MinValue, long.MaxValue) < int.MinValue);
        Assert.Throws<ArgumentOutOfRangeException>(() => random.Next(-1));
        Assert.Throws<ArgumentOutOfRangeException>(() => random.Next(2, 1));
    }

    private struct Listed(ulong[] list) : IRandomSource
    {
        private int next;

        public ulong NextUInt64() => list[next++];

        public readonly void Fill(Span<ulong> words) => throw new NotSupportedException();
    }
}
