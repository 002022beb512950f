using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Solving;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Tests.Solving;

public unsafe class SolvedLawTests
{
    private const double Tolerance = ModelSpec.DefaultTolerance;
    private const string Wavy = "w 1 300, a 0 1 | [Piecewise(0, 6, Density = '1 + a * sin(w * x)', Weight = 1)]";

    private static readonly double[] Uniforms =
        [LawSummary.LeastUniform, 1e-9, 0.003, 0.21, 0.4999, 0.77, 0.998, 1 - 1e-9, 1 - LawSummary.LeastUniform];

    public static TheoryData<string> Laws => [.. MovingLaw.All];

    [Theory]
    [MemberData(nameof(Laws))]
    public void Draws_invert_the_law_that_the_compiler_integrates(string text)
    {
        var law = new MovingLaw(text);
        SolvedLaw absolute = Solve(law, relativeTails: false);
        SolvedLaw relative = Solve(law, relativeTails: true);
        foreach (double[] inputs in law.Inputs())
        {
            Law truth = law.Reference(inputs);
            IEnumerable<string> Misses(SolvedLaw solved, Func<double, double> allowed) => Uniforms
                .Zip(solved.Invert(Uniforms, inputs), (u, x) => (U: u, X: x))
                .Where(draw => !MovingLaw.Inverts(truth, draw.U, draw.X, allowed(draw.U)))
                .Select(draw => $"{draw} at ({string.Join(", ", inputs)})");
            Assert.Empty(Misses(absolute, _ => Tolerance));
            Assert.Empty(Misses(relative, u => Tolerance * Math.Min(u, 1 - u)));
        }
    }

    [Fact]
    public void The_check_of_a_draw_shows_a_slightly_wrong_law()
    {
        var law = new MovingLaw(MovingLaw.All[0]);
        double x = Solve(law, relativeTails: false).Invert([0.4], [1, 1, 1 + 1e-8, 1])[0];
        Assert.False(MovingLaw.Inverts(law.Reference([1, 1, 1, 1]), 0.4, x, Tolerance));
    }

    [Theory]
    [MemberData(nameof(Laws))]
    public void A_lone_draw_allocates_nothing_and_has_the_bits_of_one_in_a_run(string text)
    {
        var law = new MovingLaw(text);
        SolvedLaw solved = Solve(law, relativeTails: false);
        double[] inputs = law.Inputs().First();
        double[] inRun = solved.Invert([0.9, 0.3], inputs);
        Assert.Equal(inRun[1], Draw(solved, 0.3, inputs));
        Assert.Equal(0, Allocation.OfRepeating(() => Draw(solved, 0.3, inputs)));
    }

    [Fact]
    public void A_law_that_is_too_wavy_for_the_stack_is_solved_on_the_heap()
    {
        var law = new MovingLaw(Wavy);
        double[] inputs = [2000, 0.9];
        double x = Solve(law, relativeTails: false).Invert([0.6], inputs)[0];
        double Area(double to) => to + (0.9 * (1 - Math.Cos(2000 * to)) / 2000);
        Assert.Equal(0.6, Area(x) / Area(6), Tolerance);
    }

    [Theory]
    [InlineData(Wavy, "too many peaks, kinks or waves", 1e7, 0.9)]
    [InlineData("w 0 1 | [Atom(0, 'w')] [Piecewise(0, 1, Density = '1', Weight = '1 - w')]", "undefined or negative", 2.0)]
    [InlineData("a 1 1 | [Piecewise(0, 1, Density = 'a * exp(x) / (e - 1)')]", "total probability is not 1", 1.001)]
    public void A_draw_that_cannot_be_made_throws_and_says_why(string text, string cause, params double[] inputs)
    {
        SolvedLaw solved = Solve(new(text), relativeTails: false);
        Assert.Contains(cause, Assert.Throws<ArithmeticException>(() => Draw(solved, 0.5, inputs)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_function_can_be_read_back_by_its_name()
    {
        IEnumerable<Function> functions = typeof(Functions).GetFields().Select(field => field.GetValue(null)).OfType<Function>();
        Assert.All(functions, function => Assert.Same(function, FormulaReader.FunctionNamed(function.Name)));
    }

    [Fact]
    public void A_text_of_a_later_version_is_refused()
    {
        string text = Solve(new(Wavy), relativeTails: false).Text;
        Assert.StartsWith("1;", text, StringComparison.Ordinal);
        Assert.Throws<FormatException>(() => new SolvedLaw("2" + text[1..]));
    }

    private static double Draw(SolvedLaw solved, double u, double[] inputs)
    {
        fixed (double* given = inputs)
        {
            return solved.Invert(u, given);
        }
    }

    private static SolvedLaw Solve(MovingLaw law, bool relativeTails) =>
        SolvedLaw.Of(law.Declaration, law.Spec.Inputs.Count, Tolerance, relativeTails, Budget.Unlimited());
}
