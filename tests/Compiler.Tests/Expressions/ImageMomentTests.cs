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

    /// <summary>Each law has a part whose far tail, or two whose far tails together, make the moments infinite.</summary>
    [Theory]
    [InlineData("exp(lognormal(0, 0.05) * uniform(1, 2))", Infinite)]
    [InlineData("exp(lognormal(0, 0.05)) * uniform(1, 2)", Infinite)]
    [InlineData("exp(lognormal(0, 0.05)) * normal", double.NaN)]
    [InlineData("exp(lognormal(0, 0.05)) / uniform(-2, -1)", -Infinite)]
    [InlineData("bernoulli(0.1) * exp(lognormal(0, 0.05))", Infinite)]
    [InlineData("exp(normal * lognormal(-3, 0.1))", Infinite)]
    [InlineData("exp(0.01 * normal * exponential(1))", Infinite)]
    [InlineData("exp(uniform(1, 2) / (uniform(1, 2) / lognormal(0, 0.05)))", Infinite)]
    [InlineData("max(exp(lognormal(0, 0.05)), normal)", Infinite)]
    [InlineData("exp(min(lognormal(0, 0.05), lognormal(0, 0.06)))", Infinite)]
    [InlineData("cosh(studentt(0, 0.01, 60) + uniform)", Infinite)]
    [InlineData("exp(order(2, 3, lognormal(0, 0.05)))", Infinite)]
    [InlineData("truncate(exp(lognormal(0, 0.05)) + uniform, from: 3)", Infinite)]
    public void A_divergent_moment_is_seen_through_products_and_order_statistics(string text, double mean)
    {
        Summary summary = LawExpression.Build(text).Model.Summary!;
        Assert.Equal((mean, Math.Abs(mean)), (summary.Mean, summary.Variance));
    }

    /// <summary>These resemble the laws above, but another part keeps the far tail from the result.</summary>
    [Theory]
    [InlineData("exp(lognormal(0, 0.05) * uniform(-2, -1))")]
    [InlineData("exp(min(lognormal(0, 0.05), normal))")]
    [InlineData("exp(min(exponential(1.5), exponential(1.5)))")]
    [InlineData("min(exp(lognormal(0, 0.05)), uniform(2, 4))")]
    [InlineData("exp(uniform(0, 0.4) * exponential(1))")]
    [InlineData("exp(uniform / (1 + poisson(3)))")]
    [InlineData("exp(normal(0, 0.1) / uniform(1, 2))")]
    [InlineData("exp(0.1 * normal * normal)")]
    [InlineData("exp(order(2, 3, exponential(1.5)))")]
    [InlineData("uniform / exp(lognormal(0, 0.05))")]
    [InlineData("truncate(exp(lognormal(0, 0.05) * uniform(1, 2)), to: 5)")]
    public void A_finite_moment_is_not_taken_for_a_divergent_one(string text)
    {
        Summary summary = LawExpression.Build(text).Model.Summary!;
        Assert.True(double.IsFinite(summary.Mean) && double.IsFinite(summary.Variance), $"{summary.Mean}, {summary.Variance}");
    }

    /// <summary>Every part has a light tail. Continuing a total's tail as a power would make these moments infinite.</summary>
    [Theory]
    [InlineData("exp(truncate(sum(3, laplace(0, 0.1)), from: 0.2) * uniform(0.5, 1))")]
    [InlineData("max(exp(max(sum(binomial(0.3, 3), gamma(3, 10)), uniform(0.5, 1.5))) - 1, 0)")]
    [InlineData("max(exp(sum(2, truncate(sum(binomial(0.3, 3), gamma(3, 10)), from: 0.2))) - 1, 0)")]
    [InlineData("max(exp(log(1 + exp(logistic(0, 0.05))) + normal(0.1, 0.3)) - 1, 0)")]
    [InlineData("max(exp(truncate(abs(poisson(0.5) - gamma(3, 10)), from: 0.2)) - 1, 0)")]
    [InlineData("1.05^max(max(weibull(2, 0.5), exponential(8)), laplace(0, 0.1))")]
    public void A_light_tail_stays_light_through_cuts_and_further_totals(string text) =>
        A_finite_moment_is_not_taken_for_a_divergent_one(text);

    /// <summary>The variances reach past the computed tails. The values come from generating functions and Mellin transforms.</summary>
    [Theory]
    [InlineData("exp(normal(0, 6) + uniform)", 112822331.82585673, 5.937579025058816e+31)]
    [InlineData("exp(uniform - normal(1, 6))", 41505016.38375521, 8.035639390961054e+30)]
    [InlineData("exp(sum(poisson(3), normal(0, 1)))", 7.001775866541834, 210957671.94071177)]
    [InlineData("exp(sum(poisson(3), exponential(3)))", 4.4816890703380645, 383.34325656954746)]
    [InlineData("exp(sum(geometric(0.5), uniform))", 6.0992935566076865, Infinite)]
    [InlineData("100 * exp(sum(250, laplace(0, 0.2)))", 2705152.4196537742, 8.514879071688894e+22)]
    [InlineData("5 - 2^(sum(poisson(3), normal) + 1)", 0.4834041945586023, 486.5875879895634)]
    [InlineData("(lognormal(0, 3) * uniform(1, 2))^2", 153206594.6537712, 1.152376482076159e+32)]
    [InlineData("1 / (lognormal(0, 6) * uniform(1, 2))", 45512022.483193666, 9.293358726420637e+30)]
    [InlineData("sqrt(uniform / lognormal(0, 12))", 43773312.75822034, 9.293358726420637e+30)]
    public void An_exponential_of_a_sum_and_a_power_of_a_product_take_their_moments_from_the_parts(
        string text, double mean, double variance)
    {
        Summary summary = LawExpression.Build(text).Model.Summary!;
        AssertClose(mean, summary.Mean);
        AssertClose(variance, summary.Variance);
    }

    private static void AssertClose(double expected, double actual) =>
        Assert.Equal(expected, actual, double.IsFinite(expected) ? RelativeError * Math.Abs(expected) : 0);
}
