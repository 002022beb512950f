using Variates.Generator.Reading;

namespace Variates.Generator.Tests;

public sealed class NumeralTests
{
    [Theory]
    [InlineData(0.1, "0.1")]
    [InlineData(-0.0, "0")]
    [InlineData(-2.5e-7, "-2.5e-07")]
    [InlineData(1e23, "1e23")]
    [InlineData(0.1 + 0.2, "0.30000000000000004")]
    [InlineData(double.MaxValue, "1.7976931348623157e308")]
    [InlineData(0.1f, "0.1")]
    [InlineData(-16777215f, "-16777215")]
    [InlineData(float.MaxValue, "3.4028235e38")]
    public void A_constant_is_spelt_as_it_was_written(object value, string expected) => Assert.Equal(expected, Numeral.Of(value));
}
