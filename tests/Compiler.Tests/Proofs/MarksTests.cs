using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;
using Variates.Compiler.Tests.Formulas;

namespace Variates.Compiler.Tests.Proofs;

public class MarksTests
{
    [Theory]
    [InlineData("x^399 * exp(-x)", "0", "inf", "399")]
    [InlineData("1 + 1e4 * exp(-((x - 0.7311) / 1e-7)^2)", "0", "1", "0.7311")]
    [InlineData("(0.9999 * exp(-x^2 / 2) + 0.0001 * exp(-(x - 1000)^2 / 2)) / sqrt(2 * pi)", "-inf", "inf", "1000")]
    [InlineData("exp(-x) + x^-3 * exp(-3e-250 / x)", "0", "inf", "1e-250")]
    [InlineData("exp(-x) + (x / 1e280)^50 * exp(-x / 1e280)", "0", "inf", "5e281")]
    [InlineData("exp(-(x - 3)^2) + exp(-(x - 9)^2)", "-inf", "inf", "6")]
    [InlineData("1 + 1 / (1e-20 + (x^2 - 2)^2)", "0", "9", "sqrt(2)")]
    [InlineData("1 / (1 + exp((x - 3) / 1e-9))", "0", "9", "3")]
    [InlineData("2 + tanh(1e9 * (x^2 - 5))", "0", "9", "sqrt(5)")]
    [InlineData("sqrt(1 + x + 1e4 * exp(-((x - 0.7311) / 1e-7)^2))", "0", "1", "0.7311")]
    [InlineData("exp(-x) * (1 + sin(x))", "0", "inf", "pi / 4 + 10 * pi")]
    public void A_peak_a_valley_or_a_step_is_marked_at_any_scale(string text, string from, string to, string feature) =>
        Assert.Contains(Find(text, from, to), mark => Wide.Abs((mark.X / Value(feature)) - 1) < 1e-15);

    [Theory]
    [InlineData("exp(-x^2 / 2) / (1 + x^2)", "-inf", "inf")]
    [InlineData("sqrt(x * (1 - x)) * tan(pi * x / 2)", "0", "1")]
    [InlineData("abs(x)^0.1", "-1", "1", "0")]
    [InlineData("1 / sqrt(abs(x^2 - 2))", "-3", "3", "-sqrt(2)", "sqrt(2)")]
    [InlineData("min(5x, 1, 5(1 - x))", "0", "1", "0.2", "0.8")]
    [InlineData("x * exp(x) < e ? 1 : 2", "-inf", "inf", "1")]
    [InlineData("floor(x^2)", "0", "2", "1", "sqrt(2)", "sqrt(3)")]
    [InlineData("sqrt(1 + cos(x))", "0", "6", "pi")]
    [InlineData("log(x^2 - 0.6x + 0.09)", "0", "1", "0.3")]
    [InlineData("abs(sin(x) - cos(x))", "0", "6", "pi / 4", "5 * pi / 4")]
    [InlineData("abs(gamma(x))", "-2.5", "9", "-2", "-1", "0")]
    public void Rough_marks_are_exact_and_complete(string text, string from, string to, params string[] expected)
    {
        Wide[] rough = [.. Find(text, from, to).Where(mark => mark.Rough).Select(mark => mark.X)];
        Assert.Equal(expected.Length, rough.Length);
        Assert.All(expected.Zip(rough), pair => Text.AssertClose(Value(pair.First), pair.Second, 1e-29));
    }

    [Fact]
    public void A_brisk_search_still_marks_a_spike_and_a_kink()
    {
        IReadOnlyList<Mark> marks = Marks.Find(
            Text.Parse("sqrt(abs(x - 0.25) + 1e4 * exp(-((x - 0.75) / 1e-7)^2))"), 0, 1, Budget.Unlimited(), brisk: true);
        Assert.Contains(new Mark(0.25, Rough: true), marks);
        Assert.Contains(new Mark(0.75, Rough: false), marks);
    }

    [Fact]
    public void Endless_steps_are_followed_past_the_least_double() =>
        Assert.Equal(Enumerable.Range(1, 1074).Select(n => new Mark(n, Rough: true)), Find("2^-floor(x)", "0", "inf").Take(1074));

    [Fact]
    public void Too_many_steps_that_matter_are_a_stated_limit() =>
        Assert.Equal(Fault.Limit, Assert.Throws<FaultException>(() => Find("floor(x)^-2", "1", "inf")).Finding.Fault);

    private static Wide Value(string text) => Text.Parse(text).At();

    private static IReadOnlyList<Mark> Find(string text, string from, string to) =>
        Marks.Find(Text.Parse(text), Value(from), Value(to), Budget.Unlimited());
}
