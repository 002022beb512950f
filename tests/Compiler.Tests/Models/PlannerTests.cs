using Variates.Compiler.Conditionals;
using Variates.Compiler.Declarations;
using Variates.Compiler.Models;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Tests.Models;

/// <summary>The gate that every plan must pass, and what the planner tells the user.</summary>
public class PlannerTests
{
    private const string ThreeInputs = "[ConditionalOn('a', 1, 2)] [ConditionalOn('b', 1, 2)] [ConditionalOn('c', 1, 2)] "
        + "[Piecewise(0, 1, Density = '1 + a * x + b * x^2 + c * x^3', Weight = 1)]";

    [Fact]
    public void A_law_with_no_branch_free_method_is_solved_and_says_why()
    {
        CompiledModel model = Written.Compile(ThreeInputs);
        Finding note = Assert.Single(model.Findings);
        double x = model.Components[0].Draw(0.3, 2, 1.5, 1);
        double cdf = (x + (x * x) + (x * x * x / 2) + (x * x * x * x / 4)) / 2.75;

        Assert.Equal(Fault.Loops, note.Fault);
        Assert.True(model.IsValid && model.Components[0].Loops);
        Assert.Contains("A closed form fails: algebra finds no inverse.", note.Message, StringComparison.Ordinal);
        Assert.Contains("depends on 3 continuous inputs", note.Message, StringComparison.Ordinal);
        Assert.Equal(0.3, cdf, ModelSpec.DefaultTolerance);
    }

    [Fact]
    public void BranchFree_refuses_a_loop_and_suggests_only_what_would_work()
    {
        Finding refusal = Assert.Single(Written.Compile("[Distribution(BranchFree = true)] " + ThreeInputs).Findings);

        Assert.Equal(Fault.Limit, refusal.Fault);
        Assert.Contains("depends on 3 continuous inputs", refusal.Message, StringComparison.Ordinal);
        Assert.Contains("Without BranchFree = true", refusal.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("Tolerance", refusal.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("range", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_range_that_a_note_suggests_makes_the_sampler_branch_free()
    {
        const string Law = "[Piecewise(Family = 'poisson(m)')]";
        Finding note = Assert.Single(Written.Compile("[ConditionalOn('m')] " + Law).Findings);

        Assert.Contains("With a narrow range for 'm'", note.Message, StringComparison.Ordinal);
        Assert.Empty(Written.Compile("[ConditionalOn('m', 1, 4)] " + Law).Findings);
    }

    [Fact]
    public void An_exception_inside_the_compiler_is_reported_as_its_own_defect()
    {
        // No reader of attributes makes an atom without a probability.
        AtomSpec[] atoms = [Written.Spec("[Atom(1, 1)]").Atoms[0] with { Probability = null! }];
        var spec = new ModelSpec { Atoms = atoms };
        CompiledModel model = ModelCompiler.Compile(spec, CancellationToken.None);

        Assert.False(model.IsValid);
        Assert.Equal(16, (int)Assert.Single(model.Findings).Fault);
        Assert.Contains(nameof(NullReferenceException), model.Findings[0].Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(3e-10, false)]
    [InlineData(-3e-10, false)]
    public void The_gate_refuses_a_plan_that_is_slightly_wrong(double error, bool passes)
    {
        ModelSpec spec = Written.Spec("[ConditionalOn('w', 1, 2)] [Piecewise(0, 'w', Density = '1 / w')]");
        Budget budget = Budget.Unlimited();
        InputSpace space = InputReader.Read(spec, ValueKind.Double, budget);
        var law = new ConditionalLaw(DeclarationReader.Read(spec, budget), space, spec.Tolerance, budget);
        var sampler = new SamplerBuilder(law);

        // The error is greatest at the median, and the draw stays inside the support.
        Plan plan = sampler.Plan(new Description.ClosedForm(), u => sampler.Input(1) * (u + (4 * error * u * (1 - u))));

        Assert.Equal(passes, Gate.Check(plan, law) is Plan);
    }

    [Fact]
    public void A_table_that_is_given_up_does_not_narrow_the_accepted_inputs()
    {
        // A table over the parent would accept it only as far as its draws reach. This one grows too large, so the law is solved.
        CompiledModel model = Written.Compile("[Piecewise(Family = 'exponential(1)')] class A "
            + "[ConditionalOn(A)] [ConditionalOn('w', 0, 1)] "
            + "[Piecewise(Family = 'normal(0, 1)', Weight = 'w')] [Piecewise(Family = 'normal(A, 1)', Weight = '1 - w')]");

        Assert.Contains("A table over the inputs fails", Assert.Single(model.Findings).Message, StringComparison.Ordinal);
        Assert.Equal(double.PositiveInfinity, model.Accepted[0].Extents[0].High);
    }
}
