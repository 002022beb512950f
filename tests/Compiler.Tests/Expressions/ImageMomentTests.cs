using Variates.Compiler.Models;

namespace Variates.Compiler.Tests.Expressions;

public class ImageMomentTests
{
    private const double Infinite = double.PositiveInfinity;

    /// <summary>Quadrature is right to about 1e-13, and a slow tail takes a second one inside it.</summary>
    private const double RelativeError = 1e-10;

    /// <summary>The finite values come from moment generating functions, and for a factorial from a geometric series.</summary>
    [Theory]
    [InlineData("factorial(gamma(2, 3))", Infinite, Infinite)]
    [InlineData("factorial(gamma(2, 200))", Infinite, Infinite)]
    [InlineData("0 - exp(lognormal(0, 0.05))", -Infinite, Infinite)]
    [InlineData("sinh(normal^3 / 1e4)", double.NaN, double.NaN)]
    [InlineData("exp(normal^2)", Infinite, Infinite)]
    [InlineData("exp(normal^2 / 3)", 1.7320508075688772, Infinite)]
    [InlineData("exp(exp(normal(0, 0.1)))", Infinite, Infinite)]
    [InlineData("exp(gamma(2, 1))", Infinite, Infinite)]
    [InlineData("exp(gamma(2, 2))", 4, Infinite)]
    [InlineData("exp(gamma(2, 3))", 2.25, 3.9375)]
    [InlineData("exp(weibull(0.9, 0.01))", Infinite, Infinite)]
    [InlineData("exp(1 / gamma(300, 1))", Infinite, Infinite)]
    [InlineData("2^poisson(3)", 20.085536923187668, 7699.655134082649)]
    [InlineData("exp(poisson(100))", 4.207572863012099e+74, 2.97290364573481e+277)]
    [InlineData("factorial(poisson(3))", Infinite, Infinite)]
    [InlineData("factorial(poisson(0.001))", 1.0000005003337087, Infinite)]
    [InlineData("factorial(floor(exponential(10)))", Infinite, Infinite)]
    [InlineData("truncate(exp(lognormal(0, 0.05)), from: 3)", Infinite, Infinite)]
    [InlineData("mixture(0.5: 0, 0.5: exp(lognormal(0, 0.05)))", Infinite, Infinite)]
    [InlineData("exp(lognormal(0, 0.05) + normal)", Infinite, Infinite)]
    [InlineData("exp(max(lognormal(0, 0.05), normal))", Infinite, Infinite)]
    [InlineData("truncate(exp(exponential(1)), to: 2)", 1.3862943611198906, 0.07818794432719431)]
    public void A_moment_is_infinite_just_when_its_integral_is(string text, double mean, double variance)
    {
        Summary summary = LawExpression.Build(text).Model.Summary!;
        AssertClose(mean, summary.Mean);
        AssertClose(variance, summary.Variance);
    }

    private static void AssertClose(double expected, double actual) =>
        Assert.Equal(expected, actual, double.IsFinite(expected) ? RelativeError * Math.Abs(expected) : 0);
}
