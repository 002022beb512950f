namespace Variates.Runtime.Tests.Estimation;

/// <summary>The odd value takes each place in turn, so that it meets every lane of any vector width, and the scalar remainder.</summary>
public class MomentsRangeTests
{
    private const int Length = 27;

    [Theory]
    [InlineData(20, double.NaN, double.NaN, double.NaN)]
    [InlineData(0.0, -0.0, -0.0, 0.0)]
    [InlineData(-0.0, 0.0, -0.0, 0.0)]
    [InlineData(3, 0.0, 0.0, 3)]
    [InlineData(3, -0.0, -0.0, 3)]
    [InlineData(-3, 0.0, -3, 0.0)]
    [InlineData(-3, -0.0, -3, -0.0)]
    [InlineData(double.PositiveInfinity, double.NegativeInfinity, double.NegativeInfinity, double.PositiveInfinity)]
    public void The_range_does_not_depend_on_where_a_value_stands(double usual, double odd, double minimum, double maximum)
    {
        for (int place = 0; place < Length; place++)
        {
            double[] values = [.. Enumerable.Repeat(usual, Length)];
            values[place] = odd;
            Moments moments = Moments.Of(values);

            Assert.Equal((Exactly(minimum), Exactly(maximum)), (Exactly(moments.Minimum), Exactly(moments.Maximum)));
        }
    }

    // Unlike equality, the text tells the two zeros apart.
    private static string Exactly(double value) => value.ToString(System.Globalization.CultureInfo.InvariantCulture);
}
