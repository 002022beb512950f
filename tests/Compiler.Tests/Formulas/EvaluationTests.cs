using CsCheck;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Tests.Formulas;

public class EvaluationTests
{
    [Theory]
    [InlineData("exp(-exp(x)) * exp(x)", 1e300, 0)]
    [InlineData("exp(-x) / (1 + exp(-x))^1.41", -1e300, 0)]
    [InlineData("exp(x) / (1 + exp(x))", 1e300, 1)]
    [InlineData("30^x / factorial(x)", 1e30, 0)]
    [InlineData("exp(-x) * erfc(-x)", -1e30, 0)]
    [InlineData("(2 * x - 2 * x * normcdf(x)) / normcdf(-x)", 30, 60)]
    [InlineData("cosh(x) * exp(-x^2)", 1e30, 0)]
    [InlineData("(1 - 0.8 * x)^0.25", 1.25, 0)]
    [InlineData("x > 0 ? log(x) : 5", -1, 5)]
    [InlineData("x > 0 && log(x) > 0", -1, 0)]
    public void Overflow_and_rounding_do_not_spoil_a_value(string text, double x, double expected) =>
        Text.AssertClose(expected, Text.Parse(text).At(x), 1e-20);

    [Theory]
    [InlineData("0 * log(x)")]
    [InlineData("sqrt(x) - sqrt(x)")]
    [InlineData("exp(log(x))")]
    [InlineData("sqrt(x)^2")]
    [InlineData("log(x) < 0 ? 1 : 1")]
    public void Simplifying_does_not_hide_that_a_formula_is_undefined(string text) => Assert.True(Text.Parse(text).At(-1).IsNaN);

    [Theory]
    [InlineData("1 / x - 1 / (x + 1)", "1 / (x * (x + 1))", 3.3e100)]
    [InlineData("x^-1.5 - (x + 1)^-1.5", "-x^-1.5 * expm1(-1.5 * log1p(1 / x))", 3.3e100)]
    [InlineData(
        "2 * (1 + x / 3)^-0.7 - 2 * (1 + (x + 1) / 3)^-0.7", "-2 * (1 + x / 3)^-0.7 * expm1(-0.7 * log1p(1 / (x + 3)))", 3.3e100)]
    [InlineData("atan(x + 1) - atan(x)", "atan(1 / (1 + x + x^2))", 3.3e100)]
    [InlineData("log(x + 1) - log(x)", "log1p(1 / x)", 3.3e100)]
    [InlineData("cos(x + 4 * pi + 1e-20) - cos(x) + 1", "1 - 1e-20 * sin(x)", 0.3)]
    [InlineData("(sin(x) - x * cos(x)) / x^3", "1 / 3 - x^2 / 30 + x^4 / 840", 3.3e-100)]
    [InlineData("1 / x^2 - 1 / sinh(x)^2", "1 / 3 - x^2 / 15 + 2 * x^4 / 189", 3.3e-100)]
    [InlineData("exp(1e9 * x) - 1 - 1e9 * x", "5e17 * x^2 * (1 + 1e9 * x / 3 * (1 + 1e9 * x / 4))", 3.3e-100)]
    public void A_sum_that_cancels_keeps_its_digits(string text, string stable, double farthest) => Assert.All(
        [farthest, Math.Pow(farthest, 0.25), Math.Pow(farthest, 0.17)],
        x => Text.AssertClose(Text.Parse(stable).At(x), Text.Parse(text).At(x), 1e-19, x));

    [Fact]
    public void An_input_bound_to_a_decimal_equals_that_decimal()
    {
        Expr bound = Text.Parse("a == 0.1 ? x : 0").Substitute(slot => slot == 1 ? new Number(Wide.FromDecimal(0.1)) : null);
        Assert.Equal(new Variable(0), bound);
    }

    [Fact]
    public void Shared_subtrees_cost_no_exponential_time()
    {
        static Expr Tower() => Enumerable.Range(0, 100).Aggregate((Expr)new Variable(0), (f, _) => (f + f) * 0.5);
        Assert.Equal(Tower(), Tower());
        Text.AssertClose(1, Tower().Derivative(0).At(3), 0);
        Assert.True(Tower().Substitute(_ => 3).Is(3));
    }

    [Theory]
    [InlineData("x / (1 + x)", "(1 + x)^-2", 1e300)]
    [InlineData("x / sqrt(1 + x^2)", "(1 + x^2)^-1.5", -1e300)]
    [InlineData("x / (1 + abs(x))", "(1 + abs(x))^-2", -1e300)]
    [InlineData("(x - 2) / (3 + abs(x - 2))", "3 / (3 + abs(x - 2))^2", -1e300)]
    [InlineData("x^2.5 / (1 + x^2.5)", "2.5 * x^1.5 / (1 + x^2.5)^2", 1e300)]
    [InlineData("x^a / (1 + x^a)", "a * x^(a - 1) / (1 + x^a)^2", 1e300)]
    [InlineData("exp(x) / (1 + exp(x))", "1 / (4 * cosh(x / 2)^2)", 700)]
    [InlineData("sinh(x) / cosh(x)", "cosh(x)^-2", 700)]
    [InlineData("1 - (1 + x + x^2 / 2) * exp(-x)", "x^2 * exp(-x) / 2", 1e-300)]
    [InlineData("erf(x / sqrt(2)) - sqrt(2 / pi) * x * exp(-x^2 / 2)", "sqrt(2 / pi) * x^2 * exp(-x^2 / 2)", 1e-300)]
    [InlineData("atan(x / sqrt(3)) + sqrt(3) * x / (3 + x^2)", "6 * sqrt(3) / (3 + x^2)^2", 1e300)]
    [InlineData(
        "normcdf((x - 1) / sqrt(x)) + exp(2) * normcdf(-(x + 1) / sqrt(x))", "exp(-(x - 1)^2 / (2 * x)) / sqrt(2 * pi * x^3)", 1000)]
    [InlineData("betainc(2, 3, x / (1 + x))", "12 * x / (1 + x)^5", 1e300)]
    public void The_derivative_of_a_cdf_keeps_its_digits_in_the_tails(string cdf, string density, double x) =>
        Text.AssertClose(Text.Parse(density).At(x, 1.5), Text.Parse(cdf).Derivative(0).At(x, 1.5), 1e-24);

    [Fact]
    public void Derivatives_agree_with_differences()
    {
        const double Step = 1e-10;
        int compared = 0;
        foreach ((string text, double x) in Text.Draw(Gen.Select(Text.Random(3, rough: false), OddPoints(2000)), 4000))
        {
            Expr f = Text.Parse(text);
            Wide Difference(double h) => (f.At((Wide)x + h) - f.At((Wide)x - h)) / (2 * h);
            Wide fine = Difference(Step), slack = 1e-11 * (Wide.Abs(fine) + Wide.Abs(f.At(x)) + 1);
            bool isDefined = f.Uses(0) && f.Nodes().All(node => node.At(x).IsFinite);
            if (isDefined && Wide.Abs(fine - Difference(2 * Step)) < slack && f.Derivative(0).At(x) is { IsFinite: true } slope)
            {
                Assert.True(Wide.Abs(slope - fine) < slack, $"{text} at {x}: {slope} against {fine}");
                compared++;
            }
        }

        Assert.InRange(compared, 1500, 4000);
    }

    [Fact]
    public void Factoring_and_expanding_keep_the_value()
    {
        int compared = 0;
        foreach ((string text, double x) in Text.Draw(Gen.Select(Text.Random(4), OddPoints(3000)), 4000))
        {
            Expr f = Text.Parse(text);
            if (f.Nodes().All(node => Wide.Abs(node.At(x)) is var size && size < 1e4 && (size > 1e-4 || node is Number)))
            {
                var factoring = new Factoring();
                Expr[] forms =
                [
                    factoring.Factor(f).ToExpr(),
                    factoring.FactorExpanded(f)?.ToExpr() ?? f,
                    Algebra.Product(Algebra.Factors(f)),
                    Algebra.Sum(Algebra.Terms(f)),
                ];
                Assert.All(forms, form => Text.AssertClose(f.At(x), form.At(x), 1e-14, $"{text} as {form} at {x}"));
                compared++;
            }
        }

        Assert.InRange(compared, 1000, 4000);
    }

    /// <summary>Points about a thousandth apart that are no round numbers, and so miss the poles and kinks of a random formula.</summary>
    private static Gen<double> OddPoints(int steps) => Gen.Int[-steps, steps].Select(n => (n / 997.0) + 1e-4);
}
