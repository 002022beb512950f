using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Tests.Formulas;

public class AlgebraTests
{
    [Theory]
    [InlineData("a")]
    [InlineData("6x(1 - x) + a * x^5")]
    [InlineData("a * (1 + a * cos(x)) / pi")]
    [InlineData("a / 2 * exp(-a * x)")]
    [InlineData("x^(a - 1)")]
    [InlineData("b * (1 - x)^(b - 1)")]
    [InlineData("1 / (a + b * x)^3")]
    [InlineData("1 / (a + x)")]
    [InlineData("1 / (a + b * x^2)")]
    [InlineData("1 / (1 + ((x - a) / b)^2)")]
    [InlineData("(1 + x^2)^-1.5 + (2 + x^2)^-3 + (1 + x^2 - a * x + a^2)^-2.5")]
    [InlineData("sqrt(b^2 - x^2)")]
    [InlineData("(x^2 + x^3 + a) * sqrt(b - x^2) + (b - x^2)^1.5")]
    [InlineData("1 / sqrt(1 - x^2)")]
    [InlineData("exp(-a^2 / 2 - 2 * (x - a^2)^2)")]
    [InlineData("exp(-a * x^2)")]
    [InlineData("x^2 * exp(-x^2 / (2 * a))")]
    [InlineData("x * exp(-(x - a)^2)")]
    [InlineData("x^3 * exp(-a * x)")]
    [InlineData("(x + a) * sin(b * x)")]
    [InlineData("x^2 * cos(x)")]
    [InlineData("x * exp(-a * x^2)")]
    [InlineData("a * x^(a - 1) * exp(-x^a)")]
    [InlineData("a * b * x^(a - 1) * (1 - x^a)^(b - 1)")]
    [InlineData("exp(-x) / (1 + exp(-x))^2")]
    [InlineData("exp(x - a * exp(x))")]
    [InlineData("x / (a + x^2)^2")]
    [InlineData("x * sqrt(a + x)")]
    [InlineData("sin(x) * cos(x)^a")]
    [InlineData("sin(x)^2 + sin(x)^3")]
    [InlineData("exp(-a * x) * (1 + sin(x))")]
    [InlineData("-x * log(x) + log(x) / x")]
    [InlineData("2^-x + 1 / cosh(a * x)^2 + abs(x - 0.5)")]
    [InlineData("exp(-x) * (1 + a * (2 * exp(-x) - 1))")]
    public void An_antiderivative_differentiates_back(string text)
    {
        Expr f = Text.Parse(text), integral = Assert.IsAssignableFrom<Expr>(Algebra.Antiderivative(f, 0));
        Assert.All([0.2, 0.9], x => Text.AssertClose(f.At(x, 0.7, 1.3), integral.Derivative(0).At(x, 0.7, 1.3), 1e-25, integral));
    }

    [Theory]
    [InlineData("exp(x^3)")]
    [InlineData("sin(x) / x")]
    [InlineData("x^a * exp(-x)")]
    [InlineData("x * log1p(x) * tanh(x)")]
    public void No_antiderivative_is_made_up(string text) => Assert.Null(Algebra.Antiderivative(Text.Parse(text), 0));

    [Theory]
    [InlineData("1 - exp(-a * x)", 1e-40)]
    [InlineData("1 - (1 - x^a)^b", 0.3)]
    [InlineData("normcdf((x - 0.8 * a) / b)", -5)]
    [InlineData("1/2 + atan(x / a) / pi", 40)]
    [InlineData("(1 - cos(x)) / 2", 2)]
    [InlineData("cos(x)", -2)]
    [InlineData("sin(x)", 2.5)]
    [InlineData("(x - a)^2", -1)]
    [InlineData("(x^3 + 1) / 2", -0.5)]
    [InlineData("x * (1 + a * (1 - x))", 1e-40)]
    [InlineData("(a * x + x^2 / 2) / (a + 1/2)", 0.4)]
    [InlineData("x^2 - 2x", 3)]
    [InlineData("x^2 - 2x", -3)]
    [InlineData("x / (a + x)", 2)]
    [InlineData("x^a / (1 + x^a)", 2)]
    [InlineData("exp(x) / (1 + exp(x))", 2)]
    [InlineData("1 - 2 * exp(-x) + exp(-2x)", 2)]
    [InlineData("(1 + a) * normcdf(x) - a * normcdf(x)^2", 1)]
    [InlineData("x / sqrt(a + x^2)", -2)]
    [InlineData("a * x^3 + b * x^3", 2)]
    [InlineData("1 - a^x", 2)]
    public void A_solution_leads_back_to_the_point(string text, double x)
    {
        Expr f = Text.Parse(text), solution = Assert.IsAssignableFrom<Expr>(Algebra.Solve(f, 0, new Variable(3), [x, 0.7, 1.3, 0]));
        Assert.False(solution.Uses(0));
        Assert.All([x, 1.01 * x], at => Text.AssertClose(at, solution.At(Wide.NaN, 0.7, 1.3, f.At(at, 0.7, 1.3)), 1e-20, solution));
    }

    [Fact]
    public void Keplers_equation_has_no_solution_in_closed_form() =>
        Assert.Null(Algebra.Solve(Text.Parse("x + a * sin(x)"), 0, new Variable(3), [1, 0.5, 0, 0]));

    [Fact]
    public void A_huge_whole_exponent_is_left_as_it_is() => Assert.All(
        Enumerable.Range(30, 200).Select(k => Wide.Floor(WideMath.Exp(k / 2.0))),
        exponent => Assert.Equal(new Number(exponent), ((Call)Functions.Power.Of(new Variable(0), exponent))[1]));

    [Fact]
    public void Independent_factors_come_apart()
    {
        IReadOnlyList<Expr> factors = Algebra.Factors(Text.Parse("sqrt(x * a) * exp(-(x^2 + a^2) / 2) / (2 * x * (1 + a))"));
        Assert.DoesNotContain(factors, factor => factor.Uses(0) && factor.Uses(1));
    }

    [Fact]
    public void Coefficients_are_found_up_to_a_degree()
    {
        Expr cubic = Text.Parse("(x - a)^2 * x / 2");
        Assert.Equal([0, 4.5, -3, 0.5], Algebra.Coefficients(cubic, 0, 3)!.Select(c => (double)c.At(0, 3)));
        Assert.Null(Algebra.Coefficients(cubic, 0, 2));
    }
}
