using Variates.Compiler.Models;

namespace Variates.Compiler.Tests.Models;

public class UnconditionalLawTests
{
    [Theory]
    [InlineData("[Atom(-1, 0.5)] [Piecewise(0, 'inf', Cdf = '1 - 0.5 * exp(-x)')]", 0, 1.5)]
    [InlineData("[Piecewise('-pi/2', 'pi/2', Density = 'cos(x) / 2')]", 0, 0.46740110027233965)]
    [InlineData("[Piecewise(Family = 'lognormal(0, 12)')]", 1.8586717452841279e31, 1.1934680253072109e125)]
    [InlineData("[Piecewise(Family = 'normal(1e20, 1)')]", 1e20, 1)]
    [InlineData("[Piecewise('e', 'inf', Density = '(log(x) + 2) / (x^2 * log(x)^3)', Weight = 1)]", 2 * Math.E, double.PositiveInfinity)]
    [InlineData("[Piecewise('e', 'inf', Density = '1 / (x^2 * log(x))', Weight = 1)]", double.PositiveInfinity, double.PositiveInfinity)]
    [InlineData("[Piecewise(Quantile = 'tan(pi * (u - 0.5))')]", double.NaN, double.NaN)]
    [InlineData("[Piecewise(Quantile = '-log(1 - u)', Weight = 0.5)] [Piecewise(Quantile = 'norminv(u)', Weight = 0.5)]", 0.5, 1.25)]
    [InlineData("[Piecewise(0, 'inf', Mass = '(1 + (-1)^k) * 0.5^k', Weight = 1)]", 2.0 / 3, 16.0 / 9)]
    [InlineData("[Piecewise(Quantile = 'u / (u * pi)')]", 1 / Math.PI, 0)]
    [InlineData("[Piecewise(1, 1e9, Mass = '1e-9')]", 500_000_000.5, (1e18 - 1) / 12)]
    [InlineData("[Piecewise(Family = 'poisson(1e9)')]", 1e9, 1e9)]
    [InlineData("[Atom(0, 0.5)] [Piecewise(Family = 'geometric(1e-6)', Weight = 0.5)]", 5e5, 749_999_500_000)]
    public void Moments_are_right(string law, double mean, double variance)
    {
        CompiledModel model = Written.Compile(law);

        Assert.Empty(model.Findings);
        AssertNear(mean, model.Summary!.Mean);
        AssertNear(variance, model.Summary.Variance);
    }

    [Theory]
    [InlineData("[Piecewise('-inf', 'inf', Cdf = 'normcdf(x)')]", 1e-300, -37.0470962993612)]
    [InlineData("[Piecewise('-inf', 'inf', Cdf = 'exp(-exp(-x))')]", 1e-300, -6.537814919904156)]
    [InlineData("[Piecewise(Quantile = 'tan(pi * (u - 0.5))')]", 1e-300, -3.183098861837907e299)]
    [InlineData("[Piecewise(0, 0.5, Density = '1 / (x * log(x)^2)', Weight = 1)]", 0.5, 0.25)]
    [InlineData("[Piecewise(5, 6, Cdf = '1 - (1 - (x - 5)^0.1)^2')]", 0.75, 5.0009765625)]
    [InlineData("[Piecewise(0, 1, Density = '1/2')] [Piecewise(2, 3, Density = '(x - 2)')]", 0.5, 1)]
    [InlineData("[Piecewise(0, 1, Density = 'x')] [Piecewise(2, 3, Density = '(x - 2)')]", 0.5, 1)]
    [InlineData("[Atom(1, 0.7)] [Atom(2, 0.2)] [Atom(3, 0.1)]", 0.9, 2)]
    [InlineData("[Piecewise(Family = 'poisson(3)')]", 1, double.PositiveInfinity)]
    public void Quantile_is_the_least_value_that_reaches_p(string law, double p, double expected) =>
        AssertNear(expected, new LawQueries(Written.Spec(law)).Quantile(p, []));

    [Theory]
    [InlineData("[Piecewise('-inf', 'inf', Cdf = 'exp(-exp(-x))')]", 600, 2.6503965530043108e-261)]
    [InlineData("[Piecewise(0, 'inf', Cdf = 'sin(pi / 2 * x / (1 + x))')]", 1e30, 1.2337005501361697e-60)]
    [InlineData("[Atom(-1, 0.5)] [Piecewise(0, 'inf', Cdf = '1 - 0.5 * exp(-x)')]", 30, 4.678811484420087e-14)]
    [InlineData("[Piecewise(Quantile = '0.01^cosh(pi / u)')]", 1e-200, 0.40705562532168604)]
    public void Survival_keeps_its_digits_in_the_tail(string law, double x, double expected) =>
        AssertNear(expected, new LawQueries(Written.Spec(law)).Survival(x, []));

    [Theory]
    [InlineData("[Piecewise(0, 1, Cdf = 'x + 0.3 * sin(2 * pi * x)')]", 1, "falls from 0.5906 at x = 0.3625 to 0.4094 at x = 0.6375")]
    [InlineData("[Piecewise(0, 1, Cdf = '0.6 * x')] [Piecewise(1, 2, Cdf = 'x / 2')]", 1, "from 0.6 to 0.5, at x = 1")]
    [InlineData(
        "[Piecewise(Quantile = '(1 - (1 - u)^(1 / 0.7))^(1 / 2.2) - exp(-((u - 0.6) * 1e6)^2)')]", 1, "quantile function falls from")]
    [InlineData("[Percentile(0, 1)] [Percentile(50, 300)] [Percentile(100, 250)]", 1, "250 against 300")]
    [InlineData("[Piecewise(0, 1, Density = '1 + 1e4 * exp(-((x - 0.7311) / 1e-7)^2)')]", 2, "1.00177245385")]
    [InlineData("[Piecewise(0, 1, Density = '1 / (1 - x)', Weight = 1)]", 2, "diverges toward 1")]
    [InlineData("[Piecewise(0, 'pi/2', Density = 'tan(x)', Weight = 1)]", 2, "diverges toward 1.5708")]
    [InlineData("[Piecewise(-1, 1, Density = '1 / abs(x - 0.3)', Weight = 1)]", 2, "diverges toward 0.3")]
    [InlineData("[Piecewise(0, 0.5, Density = '-1 / (x * log(x))', Weight = 1)]", 2, "diverges toward 0")]
    [InlineData("[Atom(0, 1.2)] [Atom(1, -0.2)]", 3, "-0.2")]
    [InlineData("[Piecewise(-1, 1, Density = 'sqrt(x)', Weight = 1)]", 5, "undefined at x = -")]
    [InlineData("[Piecewise(0, 1, Cdf = 'x')] [Atom(0.5, 0.1)]", 6, "An atom at 0.5")]
    [InlineData("[Piecewise(0, 1, Cdf = 'x < 0.5 ? x / 2 : (x + 1) / 2')]", 7, "from 0.25 to 0.75 at x = 0.5")]
    [InlineData("[Piecewise(1, 'inf', Cdf = '1 - x^-0.01')]", 11, "a double cannot hold")]
    [InlineData("[Piecewise(0, 1, Density = '1 + sin(1e7 * x)', Weight = 1)]", 11, "varies too fast")]
    [InlineData("[Distribution(ValueType = long)] [Piecewise(0, 1, Cdf = 'x')]", 11, "not whole numbers")]
    public void A_wrong_law_gets_one_finding_with_its_witness(string law, int diagnostic, string witness) =>
        Refusal.Expect(law, diagnostic, witness);

    [Fact]
    public void A_step_in_a_CDF_formula_may_be_met_by_an_atom()
    {
        CompiledModel model = Written.Compile("[Piecewise(0, 1, Cdf = 'x < 0.5 ? x / 2 : (x + 1) / 2')] [Atom(0.5, 0.5)]");

        Assert.Equal(0.5, model.Components[0].Sampler!.Evaluate(0.6));
    }

    [Fact]
    public void A_bound_written_as_a_double_may_overshoot_by_its_rounding() =>
        Assert.Empty(Written.Compile("[Piecewise(0, 4.71238898038469, Density = 'sqrt(sin(x / 1.5))', Weight = 1)]").Findings);

    [Fact]
    public void Ten_thousand_atoms_and_a_thousand_pieces_build()
    {
        string atoms = string.Concat(Enumerable.Range(0, 10_000).Select(i => $"[Atom({-i - 1}, 0.00005)]"));
        static string Piece(int i) => $"[Piecewise({i}, {i + 1}, Density = 'exp(-x)', Weight = 0.0005)]";
        string pieces = string.Concat(Enumerable.Range(0, 1000).Select(Piece));

        CompiledModel model = Written.Compile(atoms + pieces);

        Assert.Empty(model.Findings);
        Assert.Equal(-5000, model.Components[0].Sampler!.Evaluate(0.250025));
        AssertNear(500 - Math.Log((1 + Math.Exp(-1)) / 2), model.Components[0].Sampler!.Evaluate(0.75025));
    }

    [Fact]
    public void Cancellation_ends_the_work()
    {
        var spec = Written.Spec("[Piecewise(Family = 'normal(0, 1)')]");
        Assert.Throws<OperationCanceledException>(() => ModelCompiler.Compile(spec, new CancellationToken(canceled: true)));
    }

    private static void AssertNear(double expected, double actual)
    {
        // A share of an infinite value would admit every number.
        bool near = double.IsFinite(expected) ? Math.Abs(actual - expected) <= 1e-9 * Math.Abs(expected) : expected.Equals(actual);
        Assert.True(near, $"Expected {expected:R}, got {actual:R}.");
    }
}
