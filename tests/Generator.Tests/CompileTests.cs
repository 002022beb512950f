namespace Variates.Generator.Tests;

/// <summary>The generated <c>Compile</c> gives a model's law at fixed inputs as a run-time sampler.</summary>
public sealed class CompileTests
{
    private const string Models = """
        public enum Shift { Day, Night }
        [Atom(0, 0.7), Piecewise(0, "inf", Density = "exp(-x / 5)", Weight = 0.3)] public partial class Rain;
        [ConditionalOn("shape"), Piecewise(Family = "gamma(shape, 1)")] public partial class Wait;
        [ConditionalOn("n", Type = typeof(int)), ConditionalOn("p"), Piecewise(Family = "binomial(p, n)")] public partial class Hits;
        [ConditionalOn("shift", Type = typeof(Shift)), Lookup("rate", 2, 0.5), Piecewise(Family = "exponential(rate[shift])")]
        public partial class Gap;
        [ConditionalOn(typeof(Rain))]
        [Atom(-1, 1, When = "Rain == 0"), Piecewise(Quantile = "Rain * u", When = "Rain > 0")]
        public partial class Runoff;
        """;

    /// <summary>Each check names itself if it fails, so that one build serves them all.</summary>
    private const string Checks = """
        double[] grid = { 1e-15, 1e-9, 0.013, 0.5, 0.71, 0.911, 1 - 1e-12 };
        Sampler<double> rain = Rain.Compile(), wait = Wait.Compile(shape: 2.5), parsed = Sampler.Parse("gamma(2.5, 1)");
        Sampler<int> hits = Hits.Compile(n: 30, p: 0.2);
        static string? Blame(Action call) { try { call(); return null; } catch (ArgumentOutOfRangeException e) { return e.ParamName; } }

        (string Name, bool Holds)[] checks =
        {
            ("a fixed law keeps its bits", grid.All(u => rain.Transform(u) == Rain.Transform(u))),
            ("a fixed law keeps its atom", Math.Abs(rain.Probability(0) - 0.7) < 1e-15),
            ("a family has the bits of its text", grid.All(u => wait.Transform(u) == parsed.Transform(u))),
            ("the far tail is accurate", Math.Abs(Wait.Cdf(wait.Transform(1e-15), 2.5) / 1e-15 - 1) < 1e-9),
            ("a count draws ints", grid.All(u => hits.Transform(u) == Hits.Transform(u, 30, 0.2))),
            ("the moments are those at the inputs", Math.Abs(hits.Mean - 6) < 1e-9 && Math.Abs(hits.Variance - 4.8) < 1e-9),
            ("a lookup is read", Math.Abs(Gap.Compile(Shift.Night).Mean - 2) < 1e-9),
            ("a parent picks its case", Runoff.Compile(rain: 0).Transform(0.5) == -1 && Math.Abs(Runoff.Compile(8).Mean - 4) < 1e-9),
            ("a family's condition is checked", Blame(() => Wait.Compile(-1)) == "shape" && Blame(() => Hits.Compile(3, 2)) == "p"),
            ("an enum is checked", Blame(() => Gap.Compile((Shift)2)) == "shift"),
        };
        return string.Join("; ", checks.Where(check => !check.Holds).Select(check => check.Name));
        """;

    [Fact]
    public void The_sampler_has_the_law_at_the_inputs() => Assert.Equal("", Consumer.Running(Models, Checks).Run());

    [Fact]
    public void A_model_of_truth_values_or_a_vector_has_no_Compile()
    {
        var consumer = new Consumer("[Atom(true, 1)] partial class Flag; [Atom(new[] { 1, 2 }, 1)] partial class Pair;");
        Assert.All(["Flag", "Pair"], name => Assert.Empty(consumer.Output.GetTypeByMetadataName(name)!.GetMembers("Compile")));
    }
}
