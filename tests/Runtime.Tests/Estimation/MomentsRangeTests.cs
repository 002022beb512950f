using System.Globalization;

namespace Variates.Runtime.Tests.Estimation;

/// <summary>The odd value takes each place in turn, so that it meets every lane of any vector width, and the scalar remainder.</summary>
public class MomentsRangeTests
{
    private const int Length = 27;

    /// <summary>The numbers are text because equality does not tell the two zeros apart.</summary>
    [Theory]
    [InlineData("20", "NaN", "NaN", "NaN")]
    [InlineData("0", "-0", "-0", "0")]
    [InlineData("-0", "0", "-0", "0")]
    [InlineData("3", "0", "0", "3")]
    [InlineData("3", "-0", "-0", "3")]
    [InlineData("-3", "0", "-3", "0")]
    [InlineData("-3", "-0", "-3", "-0")]
    [InlineData("Infinity", "-Infinity", "-Infinity", "Infinity")]
    public void The_range_does_not_depend_on_where_a_value_stands(string usual, string odd, string minimum, string maximum)
    {
        for (int place = 0; place < Length; place++)
        {
            double[] values = [.. Enumerable.Repeat(Number(usual), Length)];
            values[place] = Number(odd);
            Moments moments = Moments.Of(values);

            Assert.Equal((minimum, maximum), (Text(moments.Minimum), Text(moments.Maximum)));
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);
}
