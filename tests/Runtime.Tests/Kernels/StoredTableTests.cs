using System.Globalization;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Variates.Compiler.Programs;
using Variates.CompilerServices;

namespace Variates.Runtime.Tests.Kernels;

/// <summary>What a compiled library holds. If a pinned value here changes, libraries that users have built would break.</summary>
public class StoredTableTests
{
    private static readonly CultureInfo Plain = CultureInfo.InvariantCulture;

    private readonly ProgramBuilder builder = new();

    [Fact]
    public void Operations_keep_their_numbers()
    {
        const string Pinned =
            "Input Constant Copy Add Subtract Multiply Divide Negate Abs Sqrt Floor Min Max Clamp IfLess IfLessOrEqual IfEqual "
            + "Exp Expm1 Log Log1p Sin Cos Atan ToIndex FromIndex Count Search SearchCase Load Line Curve OddCurve SingleCurve Octaves "
            + "Polynomial1 Polynomial2 Polynomial3 Routine LinearCurve QuadraticCurve CubicCurve QuarticCurve FloatCurve "
            + "EvenZone GradedZone ZonedPolynomial1 ZonedPolynomial2 ZonedPolynomial3 JoinIndices";
        string[] names = Pinned.Split(' ');
        Assert.Equal(names, names.Select((_, number) => ((Operation)number).ToString()));
    }

    [Fact]
    public void Recipes_keep_their_bits()
    {
        // Every value is a quotient of small integers, and so the same on every system.
        var bytes = new List<byte>();
        foreach (SeriesShape shape in (SeriesShape[])[new(0, 16, true), new(1, 6, false)])
        {
            double[] series = [.. Enumerable.Range(0, shape.Length).Select(i => ((i % 7) - 3.5) / (1 + (i % shape.Terms)))];
            CurveRecipe[] recipes =
            [
                .. Enumerable.Range(1, 4).Select(degree => new CurveRecipe(shape, 3, degree, false)), new(shape, 2, 3, true),
            ];
            bytes.AddRange(recipes.SelectMany(recipe => MemoryMarshal.AsBytes<double>(recipe.Unpack(series)).ToArray()));
        }

        double[] search = new GuideTable([[.. Enumerable.Range(1, 12).Select(i => i / 13.0)]], uniform: true).Data;
        WordGuide[] guides = [new(12, 4, false, true), new(12, 3, true, true), new(12, 2, false, false), new(12, 1, true, false)];
        bytes.AddRange(guides.SelectMany(guide => MemoryMarshal.AsBytes<double>(guide.Unpack(search)).ToArray()));
        Assert.Equal("B6E58B07D346D114", Convert.ToHexString(SHA256.HashData([.. bytes]))[..16]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public unsafe void Printed_text_unpacks_to_the_table_at_the_start_of_a_cache_line(bool wholeNumbers)
    {
        var random = new Random(1);
        double[] values = [.. Enumerable.Range(0, 501).Select(i => wholeNumbers ? i : 1 / (random.NextDouble() - 0.5))];
        var search = new GuideTable([[.. Enumerable.Range(1, 20).Select(i => i / 21.0)]], uniform: true);
        SamplerProgram program = builder.Build(builder.Load(values, builder.Search(builder.Input(0), null, search)), 1);
        string text = Assert.Single(
            TableText.Members(program, hasUtf8Literals: true), line => line.Contains("\"u8", StringComparison.Ordinal)).Split('"')[1];
        ReadOnlySpan<byte> table = AlignedTable.Unpack(Encoding.UTF8.GetBytes(text)).Bytes;

        Assert.True(program.Layout.Length > program.Layout.Stored.Length);
        Assert.True(table.SequenceEqual(MemoryMarshal.AsBytes<double>(program.Layout.Table)));
        Assert.Contains(
            TableText.Members(program, hasUtf8Literals: false),
            line => line.Contains($"GeneratedModel(\"{text}\")", StringComparison.Ordinal));
        fixed (byte* start = table)
        {
            Assert.Equal(0, (long)start % 64);
        }
    }

    [Fact]
    public void A_later_layout_is_refused_wherever_a_table_comes_in()
    {
        SamplerProgram program = builder.Build(builder.Input(0) * 2, 1);
        byte[] table = MemoryMarshal.AsBytes<double>(program.Layout.Table).ToArray(), packed = PackedTable.Pack(program.Layout);
        table[ProgramLayout.Version * sizeof(int)] = packed[0] = ProgramLayout.CurrentVersion + 1;
        var rng = new Xoshiro256PlusPlus(1);
        Action[] uses =
        [
            () => Batch.Run(table, new double[8], new double[8]),
            () => Batch.RunColumns(table, new double[8], new double[8]),
            () => Batch.Fill(ref rng, table, new double[8].AsSpan()),
            () => AlignedTable.Unpack(Encoding.UTF8.GetBytes(Convert.ToBase64String(packed))),
        ];
        Assert.All(
            uses, use => Assert.Contains("later release", Assert.Throws<NotSupportedException>(use).Message, StringComparison.Ordinal));
    }

    [Fact]
    public void A_program_of_many_inputs_runs_over_columns()
    {
        SamplerProgram program = builder.Build(Enumerable.Range(0, 9).Select(builder.Input).Aggregate((sum, next) => (sum * 10) + next), 9);
        double[] columns = [.. Enumerable.Range(1, 9).SelectMany(digit => new double[] { digit, 0, 10 - digit })], into = new double[3];
        Batch.RunColumns(MemoryMarshal.AsBytes<double>(program.Layout.Table), into, columns);
        Assert.Equal([123456789, 0, 987654321], into);
    }

    [Theory]
    [InlineData("0.1", 0.1, true)]
    [InlineData("-0.1", 0.1, false)]
    [InlineData("0.3", 0.30000000000000004, false)]
    [InlineData("9007199254740993", 9007199254740992.0, true)]
    [InlineData("9007199254740993", 9007199254740994.0, false)]
    [InlineData("9007199254740991.4", 9007199254740992.0, false)]
    [InlineData("4.94065645841247E-324", double.Epsilon, true)]
    [InlineData("1.79769313486232E+308", double.MaxValue, false)]
    [InlineData("0", 0.0, true)]
    public void A_numeral_stands_for_the_nearest_double(string text, double value, bool stands) =>
        Assert.Equal(stands, DecimalText.RoundsTo(text, value));

    [Fact]
    public void Numerals_are_judged_as_a_correct_parser_reads_them()
    {
        var random = new Random(1);
        for (int i = 0; i < 3000; i++)
        {
            double value = Math.ScaleB(random.NextDouble() - 0.5, random.Next(-1070, 1024));
            float single = (float)Math.ScaleB(random.NextDouble() - 0.5, random.Next(-145, 128));
            (string text, string singleText) = (value.ToString("G16", Plain), single.ToString("G7", Plain));
            Assert.Equal(double.Parse(text, Plain) == value, DecimalText.RoundsTo(text, value));
            Assert.Equal(float.Parse(singleText, Plain) == single, DecimalText.RoundsTo(singleText, single));
            Assert.Equal(value, double.Parse(ProgramText.Literal(value), Plain));
        }
    }
}
