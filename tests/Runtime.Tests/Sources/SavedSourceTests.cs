using System.ComponentModel;
using System.Text.Json;

namespace Variates.Runtime.Tests.Sources;

public class SavedSourceTests
{
    private static readonly Func<string, string>[] RoundTrips =
    [
        text => Xoshiro256PlusPlus.Restore(text).Save(),
        text => Xoshiro256PlusPlusX8.Restore(text).Save(),
        text => Philox4x32.Restore(text).Save(),
        text => MinimalStandard.Restore(text).Save(),
    ];

    private static readonly string[] Saved =
        [new Xoshiro256PlusPlus(1).Save(), new Xoshiro256PlusPlusX8(1).Save(), new Philox4x32(1).Save(), new MinimalStandard(1).Save()];

    [Fact]
    public void A_restored_source_continues_its_stream()
    {
        for (int taken = 0; taken < 18; taken++)
        {
            AssertContinues(new Xoshiro256PlusPlus(7), taken);
            AssertContinues(new Xoshiro256PlusPlusX8(7), taken);
            AssertContinues(default(Xoshiro256PlusPlusX8), taken);
            AssertContinues(new Philox4x32(7, 9), taken);
            AssertContinues(new MinimalStandard(7), taken);
        }

        var random = new XoshiroRandom(7);
        Assert.Equal(JsonSerializer.Deserialize<XoshiroRandom>(JsonSerializer.Serialize(random))!.NextUInt64(), random.NextUInt64());
    }

    /// <summary>Users have stored texts of this form. Never change these: add those of a new version beside them.</summary>
    [Fact]
    public void Version_1_is_pinned()
    {
        var philox = new Philox4x32(7, 9);
        philox.Seek(3);
        var wide = new Xoshiro256PlusPlusX8(7);
        wide.Fill(new ulong[7]);

        Assert.Equal(
            "xoshiro256++:v1:63cbe1e459320dd7044c3cd7f43c661ce6984080bab12a02953aeb70673e29cb:36b428fe", new Xoshiro256PlusPlus(7).Save());
        Assert.Equal("philox4x32:v1:000000000000000700000000000000090000000000000003:cdca8736", philox.Save());
        Assert.Equal("minimalstandard:v1:0000000000000007:848ea447", new MinimalStandard(7).Save());
        Assert.Equal(
            "xoshiro256++x8:v1:f2bd3643ca304200b26ca9d356acd357c6ff9d1fbc0109c85cf4ba559fa6eb189ebef336e1bb47167c1f6720b8d9ac"
            + "e10abd606b76cd8d1d30396410c97bde77811f9db317bf41c9be67ae0343d1f0ff33a46e595898095e12cc44432099cfedb941e4f486950b"
            + "e602d96a78acd48ab44994379f5559d72c0a9a38ab137afc6afcfc491c2fbb27d521058280f4d9f914e5cabba895389d26aaa9d248381177"
            + "615be4b879d6aaee0f6065a42aad6ac74f9a8cb305cfdc415eec10456a3c7473e649faf22edaf4f2603696b99bed36652d8b89a1654bfe61"
            + "ec2170b84bdbb5ff3fe6a4364218a833235efb3da45f8586ed79494940d2f1943bd490d616fa2e7f5f820dec36317cb532:342dd372",
            wide.Save());
    }

    [Fact]
    public void Damaged_text_is_refused_with_a_format_exception()
    {
        const string Alphabet = "0123456789abcdefv:+x -\0é";
        var random = new Random(1);
        for (int round = 0; round < 4000; round++)
        {
            int kind = round % Saved.Length;
            int place = random.Next(Saved[kind].Length);
            string shortened = Saved[kind].Remove(place, Math.Min(random.Next(4), Saved[kind].Length - place));
            string damaged = shortened.Insert(place, new string(Alphabet[random.Next(Alphabet.Length)], random.Next(3)));
            if (damaged.Trim() != Saved[kind])
            {
                Assert.Throws<FormatException>(() => RoundTrips[kind](damaged));
            }
        }
    }

    [Fact]
    public void A_refusal_names_its_cause()
    {
        static void Refused(string cause, Func<object> restore) =>
            Assert.Contains(cause, Assert.Throws<FormatException>(restore).Message, StringComparison.Ordinal);

        Refused("not a saved xoshiro256++", () => Xoshiro256PlusPlus.Restore(Saved[2]));
        Refused("newer release", () => Xoshiro256PlusPlus.Restore(Saved[0].Replace("v1", "v2", StringComparison.Ordinal)));
        Refused("all zeros", () => Xoshiro256PlusPlus.Restore(SourceText.Write("xoshiro256++", 0, 0, 0, 0)));
        Refused("all zeros", () => Xoshiro256PlusPlusX8.Restore(SourceText.Write("xoshiro256++x8", new ulong[32])));
        Refused("length", () => Philox4x32.Restore(SourceText.Write("philox4x32", 1)));
        Refused("range", () => MinimalStandard.Restore(SourceText.Write("minimalstandard", 0)));
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<Xoshiro256PlusPlus>("{}"));
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<Philox4x32>("null"));
    }

    private static void AssertContinues<TRng>(TRng source, int taken)
        where TRng : struct, IRandomSource
    {
        source.Fill(new ulong[taken]);
        TypeConverter converter = TypeDescriptor.GetConverter(typeof(TRng));
        var converted = (TRng)converter.ConvertFromString(converter.ConvertToString(source)!)!;
        TRng deserialized = JsonSerializer.Deserialize<TRng>(JsonSerializer.Serialize(source));
        for (int i = 0; i < 20; i++)
        {
            ulong word = source.NextUInt64();
            Assert.Equal((word, word), (converted.NextUInt64(), deserialized.NextUInt64()));
        }
    }
}
