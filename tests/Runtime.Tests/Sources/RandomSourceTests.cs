namespace Variates.Runtime.Tests.Sources;

public class RandomSourceTests
{
    [Fact]
    public void Xoshiro_gives_the_published_stream() =>
        Assert.Equal([0xD0764D4F4476689F, 0x519E4174576F3791, 0xFBE07CFB0C24ED8C], Take(new Xoshiro256PlusPlus(seed: 42), 3));

    // The expected words come from squaring the step's 256 by 256 matrix, without the jump polynomials.
    [Fact]
    public void Jumps_skip_2_to_the_128_and_192_words()
    {
        Xoshiro256PlusPlus near = new(42), far = new(42);
        near.Jump();
        far.LongJump();
        Assert.Equal(0xC0B6F4BE293B1AE5ul, near.NextUInt64());
        Assert.Equal(0x02019A87BFC0BB07ul, far.NextUInt64());
    }

    [Fact]
    public void The_eight_lanes_are_jumped_streams()
    {
        ulong[] words = Take(new Xoshiro256PlusPlusX8(seed: 7), 80);
        var lane = new Xoshiro256PlusPlus(seed: 7);
        for (int j = 0; j < 8; j++, lane.Jump())
        {
            Assert.Equal(Take(lane, 10), words.Where((_, i) => i % 8 == j));
        }
    }

    // The known answers of the Random123 library, with pairs of 32-bit words joined.
    [Theory]
    [InlineData(0ul, 0ul, 0ul, 0xE169C58D6627E8D5, 0x9B00DBD8BC57AC4C)]
    [InlineData(ulong.MaxValue, ulong.MaxValue, ulong.MaxValue, 0x41C83B0E408F276Dul, 0x6D5451FDA20BC7C6ul)]
    [InlineData(0x299F31D0A4093822ul, 0x0370734413198A2Eul, 0x85A308D3243F6A88, 0x94FDCCEBD16CFE09, 0x24126EA15001E420ul)]
    public void Philox_gives_the_published_answers(ulong seed, ulong stream, ulong counter, ulong even, ulong odd) =>
        Assert.Equal((even, odd), new Philox4x32(seed, stream).Block(counter));

    [Theory]
    [InlineData(0ul)]
    [InlineData(77ul)]
    [InlineData((2ul << 32) - 9)]
    [InlineData(ulong.MaxValue - 20)]
    public void Philox_seeks_and_carries_its_counter(ulong position)
    {
        var source = new Philox4x32(seed: 5, stream: 9);
        source.Seek(position);
        ulong[] words = new ulong[100];
        source.Fill(words);
        Assert.Equal(position + 100, source.Position);
        foreach (ulong word in words)
        {
            (ulong even, ulong odd) = source.Block(position / 2);
            Assert.Equal(position++ % 2 == 0 ? even : odd, word);
        }
    }

    [Fact]
    public void The_minimal_standard_passes_Park_and_Millers_check()
    {
        var source = new MinimalStandard(seed: 1);
        source.Fill(new ulong[9999]);
        MinimalStandard copy = source;
        Assert.Equal(1043618065, source.Next());
        Assert.Equal((ulong)(((UInt128)1043618065 << 64) / int.MaxValue), copy.NextUInt64());
        Assert.Throws<ArgumentOutOfRangeException>(() => new MinimalStandard(0));
        Assert.Throws<ArgumentOutOfRangeException>(() => new MinimalStandard(int.MaxValue));
    }

    [Fact]
    public void Any_mix_of_Fill_and_NextUInt64_gives_one_stream()
    {
        AssertOneStream(() => new Xoshiro256PlusPlus(1));
        AssertOneStream(() => new Xoshiro256PlusPlusX8(1));
        AssertOneStream(() => new Philox4x32(1, 2));
        AssertOneStream(() => new MinimalStandard(1));
        AssertOneStream(() => new SystemRandomSource(new Random(1)));
    }

    [Fact]
    public void A_default_source_works_or_says_why_not()
    {
        AssertEveryBitIsFair(Activator.CreateInstance<Xoshiro256PlusPlus>());
        AssertEveryBitIsFair(Activator.CreateInstance<Xoshiro256PlusPlusX8>());
        AssertEveryBitIsFair(Activator.CreateInstance<Philox4x32>());
        AssertEveryBitIsFair(Activator.CreateInstance<MinimalStandard>());
        Assert.Throws<InvalidOperationException>(() => Activator.CreateInstance<SystemRandomSource>().NextUInt64());
    }

    [Fact]
    public void The_adapter_gives_64_bits_from_seeded_and_derived_generators()
    {
        AssertEveryBitIsFair(new SystemRandomSource(new Random(3)));
        AssertEveryBitIsFair(new SystemRandomSource(new PlainSubclass(3)));
        Assert.Equal(Take(new SystemRandomSource(new Random(3)), 50), Take(new SystemRandomSource(new PlainSubclass(3)), 50));
        Assert.Equal(1ul << 63, new SystemRandomSource(new AlwaysHalf()).NextUInt64() & (ulong.MaxValue << 44));
    }

    private static ulong[] Take<TRng>(TRng source, int count) where TRng : struct, IRandomSource =>
        [.. Enumerable.Range(0, count).Select(_ => source.NextUInt64())];

    private static void AssertOneStream<TRng>(Func<TRng> create) where TRng : struct, IRandomSource
    {
        TRng source = create();
        var words = new List<ulong>();
        foreach (int length in (int[])[0, 1, 7, 8, 9, 3, 16, 64, 0, 33, 1000, 2])
        {
            ulong[] part = new ulong[length];
            source.Fill(part);
            words.AddRange([.. part, source.NextUInt64()]);
        }

        Assert.Equal(Take(create(), words.Count), words);
    }

    private static void AssertEveryBitIsFair<TRng>(TRng source) where TRng : struct, IRandomSource
    {
        ulong[] words = Take(source, 10_000);
        for (int bit = 0; bit < 64; bit++)
        {
            Assert.InRange(words.Count(word => ((word >> bit) & 1) != 0), 4775, 5225);
        }
    }

    private sealed class PlainSubclass(int seed) : Random(seed);

    private sealed class AlwaysHalf : Random
    {
        protected override double Sample() => 0.5;
    }
}
