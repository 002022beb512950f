using Variates.Compiler.Declarations;
using Variates.Compiler.Expressions;
using Variates.Compiler.Formulas;
using Variates.Compiler.Models;
using Variates.Compiler.Numerics;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;
using Variates.Compiler.Tests.Models;

namespace Variates.Compiler.Tests.Expressions;

public class BoundModelTextTests
{
    private const string Input = "[ConditionalOn('a', 0, 1)]";
    private const double Given = 0.25;

    private static readonly double[] Uniforms = [1e-9, 0.07, 0.31, 0.53, 0.79, 1 - 1e-9];

    [Theory]
    [InlineData("[Piecewise(Family = 'binomial(p: a, n: 1000)')]", "binomial(p: 0.25, n: 1000)")]
    [InlineData("[Piecewise(0, 'inf', Density = 'a exp(-a x)')]", "density(0.25 exp(-0.25 x), 0, inf)")]
    [InlineData(
        "[Atom(-1, 'a')][Piecewise(0, 9, Family = 'normal', Weight = '1 - a')]", "mixture(0.25: (-1), 0.75: truncate(normal, 0, 9))")]
    [InlineData("[Atom(1, 1, When = 'a > 0.5')][Piecewise(Quantile = '2 a u', When = 'a <= 0.5')]", "quantile(2 * 0.25 u)")]
    [InlineData("[Piecewise(0, 1, Cdf = 'x^(1 + a)')]", "cdf(x^(1 + 0.25), 0, 1)")]
    [InlineData("[Lookup('w', 2, 3)][Piecewise(Family = 'poisson(w[a < 0.5])')]", "poisson(3)")]
    public void The_text_keeps_the_words_of_the_model(string attributes, string text) =>
        Assert.Equal(text, AssertSameLaw(Written.Spec(Input + attributes)));

    [Theory]
    [InlineData("[Piecewise(0, 1, Density = 'a')][Piecewise(1, 2, Density = '2 (1 - a) (x - 1)')]")]
    [InlineData("[Piecewise(0, 1, Cdf = 'a x / 2')][Atom(1, 'a / 2')][Piecewise(1, 'inf', Cdf = '1 - (1 - a) / x^3')]")]
    [InlineData("[Piecewise(1, 3, Cdf = 'x^2 + a', Weight = 0.5)][Piecewise(Family = 'mixture(a: 0, 1 - a: normal(2, 1))', Weight = 0.5)]")]
    [InlineData("[Piecewise(0, 'inf', Mass = 'a^k')][Atom(-3, 2)][Distribution(Normalize = true)]")]
    [InlineData("[Piecewise('-inf', 0, Family = 'normal(0, 1 + a)')][Piecewise(0, 'inf', Family = 'laplace')]")]
    [InlineData("[Percentile(0, 0)][Percentile(30, 'a')][Percentile(60, 'a')][Percentile(100, 5)]")]
    [InlineData("[Piecewise(Family = 'normal(7, a - 0.25)')]")]
    [InlineData("[Piecewise(0, 'a - 0.25', Density = '1')][Piecewise(0, 1, Density = '1')]")]
    public void The_text_parses_to_the_same_law(string attributes) => AssertSameLaw(Written.Spec(Input + attributes));

    [Fact]
    public void Measurements_are_written_until_they_are_too_many()
    {
        static ModelSpec Measured(int count, bool binned)
        {
            double[] values = [.. Enumerable.Range(0, count + (binned ? 1 : 0)).Select(i => i * 0.1)];
            double[] weights = [.. Enumerable.Range(1, count).Select(i => (double)i)];
            return Written.Spec(Input) with { Data = new[] { new DataSpec(1, values, weights, binned) } };
        }

        AssertSameLaw(Measured(5, binned: false));
        AssertSameLaw(Measured(5, binned: true));
        ModelSpec large = Measured(5000, binned: false);
        Assert.Null(BoundModelText.Of(large, [Given], Bound(large)));
    }

    [Theory]
    [InlineData("1 / 3")]
    [InlineData("-pi")]
    [InlineData("1e400 / 7")]
    public void A_constant_that_no_double_holds_keeps_its_digits(string formula)
    {
        static Wide ValueOf(string text) => ((Number)FormulaParser.Parse(text, Site.Model, Scope.Empty)).Value;
        Wide value = ValueOf(formula);
        Assert.True(Wide.Abs((ValueOf(LawText.Numeral(value)) / value) - 1) < 1e-29);
    }

    private static Declaration Bound(ModelSpec spec) => DeclarationReader.Read(spec, Budget.Unlimited()).Bind([0, Given]);

    private static string AssertSameLaw(ModelSpec spec)
    {
        (Declaration bound, CompiledModel model) = FixedLawCompiler.AtInputs(spec, [Given], ValueKind.Double);
        string text = Assert.IsType<string>(BoundModelText.Of(spec, [Given], bound));
        CompiledModel parsed = LawExpression.Build(text).Model;
        foreach (double u in Uniforms)
        {
            // Each sampler may be off by 1e-10 of its tail, and a weight by the rounding of a double.
            double expected = model.Components[0].Sampler!.Evaluate(u);
            Assert.Equal(expected, parsed.Components[0].Sampler!.Evaluate(u), 1e-9 * (1 + Math.Abs(expected)));
        }

        return text;
    }
}
