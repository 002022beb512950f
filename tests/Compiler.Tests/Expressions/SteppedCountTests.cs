using Variates.Compiler.Models;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Tests.Expressions;

public class SteppedCountTests
{
    private const string Cents = "round(lognormal(8, 1) * 100) / 100";

    /// <summary>The probabilities are those of the smooth law at the edges of the value's step, from mpmath at 30 digits.</summary>
    [Theory]
    [InlineData("100 * floor(lognormal(8, 1) / 100 + 0.5)", 3000, 0.49583529749883104, 0.5091337312807893)]
    [InlineData(Cents, 3000.07, 0.5025489182726346, 0.5025502480220516)]
    [InlineData("floor(lognormal(8, 1)) + 0.5", 1000.5, 0.13736277526575807, 0.13758249733395042)]
    [InlineData("5 - 0.05 * ceil(pareto(100, 3))", -2.55, 0.29044851349903034, 0.2962962962962963)]
    [InlineData("round(normal(0, 1e4) * 100) / 100", -0.29, 0.49998823120272984, 0.4999886301450101)]
    [InlineData($"min(max({Cents} - 500, 0), 20000)", 0, 0.0, 0.037099696114772214)]
    [InlineData($"min(max({Cents} - 500, 0), 20000)", 20000, 0.973083624614118, 1.0)]
    [InlineData($"mixture(0.7: 0, 0.3: {Cents})", 999.99, 0.7412078438765275, 0.741208503011842)]
    [InlineData($"truncate({Cents}, from: 100.07)", 100.07, 0.0, 1.2565901152055743e-07)]
    public void A_value_is_drawn_for_just_its_own_range_of_u(string text, double value, double below, double atOrBelow)
    {
        (CompiledModel model, LawQueries queries) = LawExpression.Build(text);
        Assert.Equal(atOrBelow, queries.Cdf(value, []), 1e-12);
        Assert.Equal(below, queries.Cdf(Math.BitDecrement(value), []), 1e-12);
        Assert.Equal(atOrBelow - below, queries.Probability(value, []), 1e-12);
        Assert.Equal(0, queries.Probability(Math.BitIncrement(value), []));
        Assert.Equal(value, queries.Quantile((below + atOrBelow) / 2, []));

        // The promise is an error in u of at most 1e-10 of the nearer tail.
        const double Error = ModelSpec.DefaultTolerance;
        var sampler = model.Components[0].Sampler!;
        Assert.Equal((value, value), (sampler.Evaluate(below + Error), sampler.Evaluate(atOrBelow - Error)));
        Assert.True(below == 0 || sampler.Evaluate(below - Error) < value);
        Assert.True(atOrBelow == 1 || sampler.Evaluate(atOrBelow + Error) > value);
    }

    [Fact]
    public void Cents_are_the_doubles_that_their_decimals_are()
    {
        var sampler = LawExpression.Build("0.01 * round(lognormal(8, 1) / 0.01)").Model.Components[0].Sampler!;
        double[] draws = [.. Enumerable.Range(1, 999).Select(i => sampler.Evaluate(i / 1000.0))];
        Assert.All(draws, x => Assert.Equal((double)Math.Round((decimal)x, 2), x));
    }

    [Fact]
    public void The_type_bounds_and_moments_are_those_of_the_values()
    {
        CompiledModel model = LawExpression.Build("7 + 100 * geometric(1e-5)").Model;
        Summary summary = model.Summary!;
        Assert.Equal(ValueKind.Int, model.Components[0].Support.Kind);
        Assert.Equal((107, double.PositiveInfinity), (summary.Minimum, summary.Maximum));
        Assert.Equal(1, summary.Mean / (1e7 + 7), 1e-12);
        Assert.Equal(1, summary.Variance / (1e14 - 1e9), 1e-12);
    }

    [Fact]
    public void A_total_of_stepped_counts_keeps_the_step()
    {
        // Two counts of trials total more than n when n trials hold at most one success.
        const double P = 1e-5, N = 200_000;
        double survival = Math.Pow(1 - P, N) + (N * P * Math.Pow(1 - P, N - 1));
        LawQueries queries = LawExpression.Build("geometric(1e-5) / 100 + geometric(1e-5) / 100").Queries;
        Assert.Equal(survival, queries.Survival((N / 100) + 0.009, []), 1e-8);
    }

    [Fact]
    public void A_wide_floor_keeps_an_end_that_is_never_drawn() =>
        Assert.Equal(0, LawExpression.Build("floor(lognormal(9, 0.3))").Model.Summary!.Minimum);

    [Fact]
    public void Values_off_the_grid_are_refused_and_not_moved_onto_it()
    {
        LawExpression.AssertRefused($"mixture(0.5: 0.005, 0.5: «{Cents}»)", Fault.Limit, "value by value");
        LawExpression.AssertRefused("«sqrt(floor(lognormal(8, 1)))»", Fault.Limit, "value by value");
    }
}
