using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Variates.Generator.Tests;

public sealed class NormalVectorTests
{
    private const string Identity = "Covariance = new[] { 1.0, 0, 0, 1 }";

    [Theory]
    [InlineData("VAR006", "[MultivariateNormal(Covariance = new[] { 1, 0.5, «0.4», 1 })] partial class M;")]
    [InlineData("VAR003", "[MultivariateNormal(Covariance = [1, 0, 0, «-1»])] partial class M;")]
    [InlineData("VAR003", "[MultivariateNormal(Covariance = «[1, 0.9, -0.9, 0.9, 1, 0.9, -0.9, 0.9, 1]»)] partial class M;")]
    [InlineData("VAR006", "[MultivariateNormal(Covariance = «[1, 0, 1]»)] partial class M;")]
    [InlineData("VAR006", "[«MultivariateNormal»] partial class M;")]
    [InlineData("VAR006", "[«MultivariateNormal(Covariance = [1])»] partial class M;")]
    [InlineData("VAR006", "[MultivariateNormal(\"A\", \"B\", Mean = «[1]», " + Identity + ")] partial class M;")]
    [InlineData("VAR006", "[MultivariateNormal(Mean = [1, «double.NaN»], " + Identity + ")] partial class M;")]
    [InlineData("VAR006", "[MultivariateNormal(\"A\", «\"A\"», " + Identity + ")] partial class M;")]
    [InlineData("VAR006", "[MultivariateNormal(«\"a b\"», null!, " + Identity + ")] partial class M;")]
    [InlineData("VAR010", "[«MultivariateNormal(" + Identity + ")»] class M;")]
    [InlineData("VAR010", "[«MultivariateNormal(" + Identity + ")»] partial class M { public int Law => 1; }")]
    [InlineData("VAR010", "[«MultivariateNormal(" + Identity + ")», Atom(1, 1)] partial class M;")]
    [InlineData("VAR010", "[Atom(1, 1)] partial class A; [«MultivariateNormal(Mean = [A.Mean, 0], " + Identity + ")»] partial class M;")]
    public void A_fault_is_reported_once_where_it_stands(string id, string marked) => DiagnosticTests.AssertOnly(id, marked);

    [Fact]
    public void An_invalid_vector_keeps_its_members_which_throw()
    {
        var consumer = Consumer.Running(
            "#pragma warning disable VAR003\n[MultivariateNormal(\"A\", \"B\", Covariance = [1, 2, 2, 1])] partial class M;",
            "return M.Sample(ref rng).B;");
        Assert.Contains("not positive semidefinite", Assert.Throws<InvalidOperationException>(consumer.Run).Message);
    }

    [Fact]
    public void The_density_is_the_textbook_one_in_any_units()
    {
        const string Model = """
            [MultivariateNormal("A", "B", "C", Mean = [7e6, 3, 0], Covariance = [4e12, 1.2e6, 0, 1.2e6, 1, 0, 0, 0, 1e-20])]
            partial class M;
            """;
        double[] found = (double[])Consumer.Running(Model, """
            return new[]
            {
                M.Density(9e6, 2, 1e-10), M.LogDensity(7e6, 103, 0), M.Density(double.PositiveInfinity, double.PositiveInfinity, 0)
            };
            """).Run()!;

        // The correlation is 0.6. In standard units the first point is (1, -1, 1), and the second (0, 100, 0).
        double peak = 1 / (Math.Pow(2 * Math.PI, 1.5) * 2e6 * 1e-10 * 0.8);
        Assert.Equal(1, found[0] / (peak * Math.Exp(-((3.2 / 0.64) + 1) / 2)), 1e-12);
        Assert.Equal(Math.Log(peak) - (1e4 / 0.64 / 2), found[1], 1e-9);
        Assert.Equal(0, found[2]);
    }

    [Fact]
    public void A_singular_vector_says_that_it_has_no_density()
    {
        var consumer = Consumer.Running("[MultivariateNormal(Covariance = [1, 1, 1, 1])] partial class M;", "return M.Density(0, 0);");
        Assert.Contains("rank 1", Assert.Throws<InvalidOperationException>(consumer.Run).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Awkward_names_and_places_compile_as_CSharp_9() => new Consumer($$"""
        namespace @class
        {
            public partial struct Outer<T> { [MultivariateNormal("rng", "class", {{Identity}})] public static partial class Math { } }
        }
        [Serializable] public partial class Split { }
        [MultivariateNormal("Rest", "i", Mean = new[] { -1e300, 5e-324 }, {{Identity}})]
        public partial class Split { public int System => 0; }
        """)
    {
        Language = LanguageVersion.CSharp9,
    }.AssertClean();

    [Fact]
    public void A_hundred_components_build_and_too_many_are_refused()
    {
        static string Model(int n) =>
            "[MultivariateNormal(Covariance = "
                + $"[{string.Join(',', Enumerable.Range(0, n * n).Select(index => index % (n + 1) == 0 ? 5 : 4))}])] partial class M;";

        object? variance =
            Consumer.Running(Model(100), "return MonteCarlo.Expectation(M.Law, x => x.Item100 - x.Item1, 4000, 1).Moments.Variance;").Run();
        Assert.Equal(2, (double)variance!, 0.15);
        Assert.Equal("VAR011", Assert.Single(new Consumer(Model(129)).Diagnostics()).Id);
    }

    [Fact]
    public void Editing_other_code_generates_nothing_again()
    {
        var consumer = new Consumer($"[MultivariateNormal({Identity})] partial class M;", "class Other;");
        Compilation input = consumer.Input();
        Compilation edited =
            input.ReplaceSyntaxTree(input.SyntaxTrees.Last(), CSharpSyntaxTree.ParseText("class Another;", consumer.ParseOptions));
        GeneratorRunResult result =
            consumer.Driver.RunGenerators(edited).GetRunResult().Results.Single(run => !run.GeneratedSources.IsEmpty);
        Assert.Equal(IncrementalStepRunReason.Cached, result.TrackedOutputSteps.Values.Single().Single().Outputs.Single().Reason);
    }
}
