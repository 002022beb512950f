using System.Globalization;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Tests.Numerics;

public class WideTests
{
    [Fact]
    public void Arithmetic_goes_on_past_the_range_of_double()
    {
        Wide huge = (Wide)1e300 * 1e300 * 1e300;
        Assert.True(huge.IsFinite && huge > double.MaxValue && (1 / huge).Sign > 0 && 1 / huge < double.Epsilon);
        Assert.Equal(double.PositiveInfinity, (double)huge);
        Assert.Equal(1e300, (double)(huge / 1e300 / 1e300));
        Assert.Equal(1e-300, (double)(1 - (Wide.One - 1e-300)));
    }

    [Fact]
    public void Numerals_are_read_at_full_width()
    {
        Assert.True(Wide.Abs((Wide.Parse("0.1") * 10) - 1) < 1e-31);
        Assert.True(Wide.Abs(Wide.Parse("3.14159265358979323846264338327950288419716939937510") - WideMath.Pi) < 1e-30);
        Assert.Equal(Wide.Parse("0.8"), Wide.Parse("+0080.00E-2"));
        Assert.Equal(Wide.FromInteger(9007199254740993), Wide.Parse("9007199254740993"));
        Assert.Equal(Wide.PositiveInfinity, Wide.Parse("1e99999999999999999999999"));
        Assert.Equal(Wide.Zero, Wide.Parse("0e99999999999999999999999"));
    }

    [Theory]
    [InlineData("")]
    [InlineData(".")]
    [InlineData("1e")]
    [InlineData("1.2.3")]
    [InlineData("1,5")]
    public void Other_text_is_refused(string text) => Assert.Throws<FormatException>(() => Wide.Parse(text));

    [Fact]
    public void A_double_counts_as_its_shortest_decimal()
    {
        var random = new Random(1);
        IEnumerable<double> anyBits = Enumerable.Range(0, 20_000).Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64()));
        foreach (double value in anyBits.Where(double.IsFinite).Concat([0.1, -0.8, 1e23, 5e-324, double.MaxValue, 1e-5, 123456.789]))
        {
            Wide shortest = Wide.Parse(value.ToString("R", CultureInfo.InvariantCulture));
            Assert.Equal(value, (double)Wide.FromDecimal(value));

            // Two numerals of 17 digits can be equally near, and the runtime breaks that tie its own way.
            Wide found = Wide.FromDecimal(value);
            bool isAsNear = Wide.Abs(shortest - value) - Wide.Abs(found - value) > -1e-30 * Wide.Abs(value);
            Assert.True(shortest == found || isAsNear, $"{value:R}");
        }

        Assert.Equal(Wide.Parse("0.1"), Wide.FromDecimal(0.1));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-9007199254740993)]
    [InlineData(long.MaxValue)]
    [InlineData(long.MaxValue - 5)]
    [InlineData(long.MinValue)]
    public void Every_long_is_exact(long value)
    {
        Wide wide = Wide.FromInteger(value);
        Assert.Equal(value, wide.ToInteger());
        Assert.True(wide.IsInteger && !(wide + 0.5).IsInteger);
    }

    [Theory]
    [InlineData("0", "0")]
    [InlineData("-0.62", "-0.62")]
    [InlineData("1234.56789", "1234.57")]
    [InlineData("0.9999999", "1")]
    [InlineData("0.00025", "0.00025")]
    [InlineData("0.000025", "2.5e-5")]
    [InlineData("2147483648", "2147483648")]
    [InlineData("1e20", "1e20")]
    [InlineData("-1.5e-4000", "-1.5e-4000")]
    [InlineData("-1e999999999999999999999", "-inf")]
    public void Messages_get_short_numerals(string numeral, string expected) => Assert.Equal(expected, Wide.Parse(numeral).ToString());
}
