using MathNet.Numerics.Distributions;
using Variates.Compiler.Families;
using Variates.Compiler.Models;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Tests.Models;

/// <summary>Laws of parameters that have no range, a type, a requirement or a lookup, and laws whose spread can be 0.</summary>
public class ParameterLawTests
{
    private const string Normals = "[ConditionalOn('m')] [ConditionalOn('s')] ";
    private const string Bounds = "[ConditionalOn('low')] [ConditionalOn('high')] ";
    private const string Index = "[ConditionalOn('i', Type = int)] [Lookup('rate', 1, 2, 4)] ";

    /// <summary>The draws below are of order 1 at a density of order 1, so this is ten times the tolerance in u.</summary>
    private const double DrawError = 1e-9;

    public static TheoryData<string> Families => [.. FamilyTable.All.Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(Families))]
    public void A_family_of_free_arguments_is_cheap_to_build_whole_or_truncated(string name)
    {
        // A fifth of a second is about twenty million units of work.
        const long MostWork = 20_000_000;
        const int MostBytes = 50 << 10;
        string[] names = [.. FamilyTable.Find(name)!.Parameters.Select((_, i) => $"v{i}")];
        string inputs = string.Concat(names.Select(each => $"[ConditionalOn('{each}')] "));
        string family = $"Family = '{name}({string.Join(", ", names)})'";
        string[] laws = [$"{inputs}[Piecewise({family})]", $"{inputs}{Bounds}[Piecewise('low', 'high', {family}, Weight = 1)]"];
        foreach (string law in laws)
        {
            Budget budget = Budget.Unlimited();
            CompiledModel model = ModelCompiler.Compile(Written.Spec(law), budget);

            Assert.DoesNotContain(model.Findings, finding => finding.Fault != Fault.Loops);
            Assert.InRange(budget.Spent, 0, MostWork);
            Assert.InRange(model.Components[0].Sampler!.TableBytes, 0, MostBytes);
        }
    }

    [Theory]
    [InlineData(Normals + "[Piecewise(0, 'inf', Family = 'normal(m, s)', Weight = 1)]", new[] { 2.0, 0 }, new[] { -1.0, 0 }, "s")]
    [InlineData(Bounds + "[Piecewise('low', 'high', Family = 'gamma(2, 1)', Weight = 1)]", new[] { -1.0, 1 }, new[] { -2.0, -1 }, "high")]
    [InlineData(Bounds + "[Piecewise('low', 'high', Family = 'poisson(3)', Weight = 1)]", new[] { 2.0, 2 }, new[] { 2.2, 2.8 }, "high")]
    [InlineData("[ConditionalOn('m')] [Piecewise(1, 'inf', Family = 'poisson(m)', Weight = 1)]", new[] { 1e-9 }, new[] { 0.0 }, "m")]
    [InlineData("[ConditionalOn('p')] [Piecewise(0, 3, Family = 'binomial(p, 9)', Weight = 1)]", new[] { 0.0 }, new[] { 1.0 }, "p")]
    public void Bounds_that_leave_a_family_nothing_fail_at_the_call(string law, double[] valid, double[] empty, string blamed)
    {
        CompiledModel model = Valid(law);

        Assert.Null(FailedCheck(model, valid));
        Assert.Equal(blamed, FailedCheck(model, empty)?.Parameter);
        Assert.Contains("must keep some of its probability", FailedCheck(model, empty)!.Words, StringComparison.Ordinal);
    }

    [Fact]
    public void A_normal_cut_at_0_is_right_with_and_without_a_spread()
    {
        Component cut = Valid(Normals + "[Piecewise(0, 'inf', Family = 'normal(m, s)', Weight = 1)]").Components[0];

        Assert.Equal(Normal.InvCDF(0, 2, 0.75), cut.Draw(0.5, 0, 2), DrawError);
        Assert.Equal(3, cut.Draw(0.9, 3, 0));
    }

    [Theory]
    [InlineData("[Atom(-1, '1 - w')] [Piecewise(0, 'w', Density = '1')]", -1, 0.4)]
    [InlineData("[Piecewise(0, 'w', Cdf = 'x')] [Atom('w', '1 - w')]", 0, 0.5)]
    [InlineData("[Piecewise(0, 'w', Density = '1 / w', Weight = 'w')] [Piecewise('w', 1, Density = '1')]", 0.9, 0.9)]
    public void A_density_of_width_0_carries_nothing(string pieces, double whenClosed, double whenHalfOpen)
    {
        Component law = Valid("[ConditionalOn('w', 0, 1)] " + pieces).Components[0];

        Assert.Equal(whenClosed, law.Draw(0.9, 0), DrawError);
        Assert.Equal(whenHalfOpen, law.Draw(0.9, 0.5), DrawError);
    }

    [Theory]
    [InlineData("[Requires('low < high')] [Piecewise('low', 'high', Density = '6 * (x - low) * (high - x) / (high - low)^3')]", 1.5)]
    [InlineData("[Requires('0 < low && low < high')] [Piecewise('low', 'high', Density = '1 / x', Weight = 1)]", 1.4142135623730951)]
    [InlineData("[Piecewise(Family = 'uniform(low, high)', When = 'low < high')] [Atom('low', 1, When = 'low >= high')]", 1.5)]
    [InlineData("[Requires('low > 0 && high > 0')] [Piecewise(0, 1, Cdf = '1 - (1 - x^low)^high')]", 0.2928932188134525)]
    public void The_proofs_assume_what_is_required(string law, double medianAt1And2) =>
        Assert.Equal(medianAt1And2, Valid(Bounds + law).Components[0].Draw(0.5, 1, 2), DrawError);

    [Fact]
    public void A_guard_by_When_keeps_an_argument_in_range()
    {
        CompiledModel model = Valid("[ConditionalOn('low', 1, 1e9)] [ConditionalOn('high', 1, 1e9)] [Atom('low', 1, When = 'low >= high')] "
            + "[Piecewise(Family = 'lognormal(log(low), log(high / low))', When = 'low < high')]");

        Assert.Equal(2, model.Components[0].Draw(0.5, 2, 9), DrawError);
        Assert.Equal(9, model.Components[0].Draw(0.1, 9, 2));
    }

    [Fact]
    public void A_When_case_may_read_fewer_inputs_than_its_condition()
    {
        CompiledModel model = Valid("[ConditionalOn('a', 0, 1)] [ConditionalOn('b', 0, 1)] [Atom(0, 1, When = 'b >= 0.5')] "
            + "[Piecewise(Family = 'lognormal(a, 1)', When = 'b < 0.5')]");

        Assert.Equal(Math.Exp(0.3), model.Components[0].Draw(0.5, 0.3, 0.2), DrawError);
    }

    [Fact]
    public void A_requirement_keeps_an_index_inside_its_lookup()
    {
        CompiledModel model = Valid(Index + "[Requires('0 <= i && i < 3')] [Piecewise(Family = 'exponential(rate[i])')]");

        Assert.Equal(Math.Log(2) / 4, model.Components[0].Draw(0.5, 2), DrawError);
        Assert.Equal("i", FailedCheck(model, [3])?.Parameter);
    }

    [Theory]
    [InlineData(Index + "[Piecewise(Family = 'exponential(rate[i])')]", 5, "[Requires(\"0 <= i && i <= 2\")]")]
    [InlineData("[ConditionalOn('p')] [Requires('p >= 0')] [Atom(0, '1 - p')] [Atom(1, 'p')]", 3, "[Requires(\"0 <= 1 - p\")]")]
    [InlineData(Bounds + "[Piecewise('low', 'high', Density = '1', Weight = 1)]", 6, "[Requires(\"low < high\")]")]
    [InlineData("[ConditionalOn('n', 1, 9)] [Piecewise(Family = 'binomial(0.5, n)')]", 6, "give 'n' Type = typeof(int)")]
    [InlineData("[ConditionalOn('a')] [Requires('a > 1 && a < 0')] [Atom('a', 1)]", 6, "No value of 'a' is left")]
    [InlineData(Bounds + "[Requires('low < high && high < low')] [Atom('low + high', 1)]", 6, "no call could succeed")]
    [InlineData("[ConditionalOn('a')] [Requires('a > 0.9999')] [Piecewise(1, 'inf', Density = 'x^-a', Weight = 1)]", 2, "When a = 1")]
    [InlineData("[ConditionalOn('a')] [Piecewise(0, 1, Density = 'a < 5000 ? 1 : 2')]", 2, "total probability is 2")]
    [InlineData("[ConditionalOn('w', 0, 1)] [Piecewise(0, 'w', Density = '1', Weight = 1)]", 6, "When w = 0")]
    [InlineData("[ConditionalOn('s', 0, 1)] [Piecewise(1, 2, Family = 'normal(0, s)', Weight = 1)]", 2, "the bounds leave out")]
    public void A_law_that_its_parameters_can_break_is_refused_with_the_remedy(string law, int diagnostic, string words) =>
        Refusal.Expect(law, diagnostic, words);

    [Fact]
    public void A_power_law_keeps_its_closed_form_up_to_where_it_diverges()
    {
        CompiledModel model = Written.Compile(
            "[ConditionalOn('a')] [Requires('a > 1')] [Piecewise(1, 'inf', Density = 'x^-a', Weight = 1)]");

        Assert.Empty(model.Findings);
        Assert.Equal(2, model.Components[0].Draw(0.75, 3), DrawError);
    }

    [Fact]
    public void A_total_that_only_overflow_spoils_is_no_fault()
    {
        // This is Rice's density. With an offset of 0 it is Rayleigh's.
        CompiledModel model = Valid(Normals + "[Requires('m >= 0 && s > 0')] "
            + "[Piecewise(0, 'inf', Density = 'x / s^2 * exp(-(x^2 + m^2) / (2 * s^2)) * besseli(0, x * m / s^2)')]");

        Assert.Equal(Math.Sqrt(2 * Math.Log(2)), model.Components[0].Draw(0.5, 0, 1), DrawError);
    }

    [Fact]
    public void A_law_that_is_slow_to_tabulate_is_solved_within_the_limit_on_work()
    {
        const long ThreeSeconds = 300_000_000;
        ModelSpec spec = Written.Spec(Normals + "[Piecewise(Family = 'floor(lognormal(m, s))')]");
        CompiledModel model = ModelCompiler.Compile(spec, new Budget(ThreeSeconds, CancellationToken.None));

        Assert.Equal(Fault.Loops, Assert.Single(model.Findings).Fault);
        Assert.Equal(Math.Floor(Math.Exp(3)), model.Components[0].Draw(0.5, 3, 1));
    }

    [Fact]
    public void A_chain_that_names_no_state_may_start_at_any_count()
    {
        CompiledModel model = Valid("[ConditionalOn(M)] [Piecewise(Family = 'binomial(0.5, previous)')]");

        Assert.InRange(model.Accepted[0].Extents[^1].High, int.MaxValue, double.PositiveInfinity);
        Assert.Equal(2500, model.Components[0].Draw(0.5, 5000));
    }

    private static CompiledModel Valid(string law)
    {
        CompiledModel model = Written.Compile(law);
        Assert.DoesNotContain(model.Findings, finding => finding.Fault != Fault.Loops);
        return model;
    }

    private static ArgumentCheck? FailedCheck(CompiledModel model, double[] inputs) =>
        model.Checks.FirstOrDefault(check => check.Holds.Evaluate([0.5, .. inputs]) == 0);
}
