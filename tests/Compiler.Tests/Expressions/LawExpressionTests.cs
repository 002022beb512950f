using Variates.Compiler.Models;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Tests.Expressions;

public class LawExpressionTests
{
    /// <summary>The expected probabilities are closed forms, or come from mpmath at 25 digits.</summary>
    [Theory]
    [InlineData("density(x, 0, 2)", 1, 0.25)]
    [InlineData("cdf(x^3, 0, 1)", 0.5, 0.125)]
    [InlineData("quantile(u^2) - 1", -0.75, 0.5)]
    [InlineData("mixture(0.3: 0, 0.7: uniform(1, 3))", 2, 0.65)]
    [InlineData("truncate(uniform(0, 10), from: 6)", 7, 0.25)]
    [InlineData("truncate(mixture(0.5: 1, 0.5: uniform(0, 4)), 1, 3)", 2, 5.0 / 6)]
    [InlineData("5 - 2 * beta(2, 1)", 4, 0.75)]
    [InlineData("min(pareto(1, 2), 10)", 5, 0.96)]
    [InlineData("normal^2", 1, 0.6826894921370859)]
    [InlineData("1 / normal", 2, 0.8085375387259869)]
    [InlineData("log(abs(normal - 1))", -5, 0.003260771834168581)]
    [InlineData("tan(uniform(-pi/2, pi/2))", 1, 0.75)]
    [InlineData("normcdf(normal)", 0.3, 0.3)]
    [InlineData("sin(normal)", 0.5, 0.7040200303359085)]
    [InlineData("sin(exponential(0.5))", 0.5, 0.4778617876185353)]
    [InlineData("sin(lognormal(1, 0.5))", 0.5, 0.5055349409874409)]
    [InlineData("factorial(uniform(0, 5))", 10, 0.6780155301666284)]
    [InlineData("lgamma(lognormal)", 1, 0.7515336356000874)]
    [InlineData("lgamma(abs(cauchy))", 1, 0.6111663664823095)]
    public void Draws_and_the_cdf_agree_with_the_true_law(string text, double x, double probability)
    {
        (CompiledModel model, LawQueries queries) = LawExpression.Build(text);
        Assert.Equal(probability, queries.Cdf(x, []), 1e-12);

        // The promise is an error in u of at most 1e-10 of the nearer tail.
        double error = ModelSpec.DefaultTolerance * Math.Min(probability, 1 - probability);
        var sampler = model.Components[0].Sampler!;
        Assert.InRange(x, sampler.Evaluate(probability - error), sampler.Evaluate(probability + error));
    }

    [Theory]
    [InlineData("7", 7, 1, true)]
    [InlineData("mass(k, 1, 4)", 3, 0.3, true)]
    [InlineData("floor(exponential(log(2)))", 2, 0.125, true)]
    [InlineData("round(normal(0, 0.5))", 0, 0.6826894921370859, true)]
    [InlineData("round(-2.5)", -2, 1, true)]
    [InlineData("binomial(0.5, 3)^2", 4, 0.375, true)]
    [InlineData("uniform > 0.75", 1, 0.25, true)]
    [InlineData("bernoulli(beta(2, 3))", 1, 1.0 / 12, true)]
    [InlineData("truncate(discreteuniform(1, 6), 2, 5)", 5, 0.25, true)]
    [InlineData("binomial(0.5, 3) / 2", 0.5, 0.375, false)]
    [InlineData("min(pareto(1, 2), 10)", 10, 0.01, false)]
    public void Atoms_have_their_probability_and_whole_laws_draw_integers(string text, double x, double probability, bool isWhole)
    {
        (CompiledModel model, LawQueries queries) = LawExpression.Build(text);
        Assert.Equal(probability, queries.Probability(x, []), 1e-13);
        Assert.Equal(isWhole ? ValueKind.Int : ValueKind.Double, model.Components[0].Support.Kind);
    }

    [Theory]
    [InlineData("mixture(0.3: 0, 0.7: «gama»(2, 1))", "Did you mean 'gamma'?")]
    [InlineData("«smoothen»(normal)", "no family or function 'smoothen'")]
    [InlineData("«exp»(2)", "Did you mean 'exponential'?")]
    [InlineData("normal(«uniform», 1)", "is a law, and a number is needed here")]
    [InlineData("mixture(«normal», 0.5: 1)", "starts with its weight and a colon")]
    [InlineData("truncate(normal, 0, 1«,» 2)", "takes no further argument")]
    [InlineData("truncate«(»normal, 0, 1", "never closed")]
    [InlineData("mass(«x», 0, 3)", "Did you mean 'k'?")]
    public void Wrong_words_are_underlined(string marked, string message) => LawExpression.AssertRefused(marked, Fault.Syntax, message);

    [Fact]
    public void A_mixture_may_have_a_thousand_normal_laws()
    {
        // The centres are evenly spread over a width of 10, so the variance is 1 plus that of a discrete uniform law.
        IEnumerable<string> components = Enumerable.Range(1, 1000).Select(i => $"0.001: normal({i} / 100, 1)");
        CompiledModel model = LawExpression.Build($"mixture({string.Join(", ", components)})").Model;
        Assert.Equal(5.005, model.Components[0].Sampler!.Evaluate(0.5), 1e-9);
        Assert.Equal(1 + (999_999 / 12e4), model.Summary!.Variance, 1e-11);
    }

    [Fact]
    public void A_narrow_component_is_not_lost_among_many_wide_ones()
    {
        // The wide components lie evenly around 5, so their CDF there is 1/2. Just above 5 lies all of the narrow one.
        IEnumerable<string> wide = Enumerable.Range(1, 199).Select(i => $"0.005: normal({i} / 20, 1)");
        CompiledModel model = LawExpression.Build($"mixture({string.Join(", ", wide)}, 0.005: normal(5.001, 1e-7))").Model;
        var sampler = model.Components[0].Sampler!;
        Assert.Equal(5, sampler.Evaluate(0.4975), 1e-9);
        Assert.Equal(5.001, sampler.Evaluate(0.5001), 1e-9);
    }

    [Fact]
    public void A_constant_that_is_called_round_stays_a_factor()
    {
        ModelSpec spec = LawTextSpec.Of("round(1 + 2)", constants: new[] { new ConstantSpec("round", "5") });
        Assert.Equal(15, ModelCompiler.Compile(spec, CancellationToken.None).Summary!.Mean);
    }

    [Fact]
    public void Wrong_laws_are_underlined()
    {
        LawExpression.AssertRefused("1 + «mixture(0.3: 0, 0.6: normal)»", Fault.Total, "total 0.9");
        LawExpression.AssertRefused("mixture(«-1»: 0, 2: normal)", Fault.Negative, "at least 0");
        LawExpression.AssertRefused("truncate(normal, 2, «1»)", Fault.Malformed, "less than the second");
        LawExpression.AssertRefused("«log(normal)»", Fault.Undefined, "no finite value");
        LawExpression.AssertRefused("1 + «uniform^normal»", Fault.Malformed, "exp(b * log(a))");
    }
}
