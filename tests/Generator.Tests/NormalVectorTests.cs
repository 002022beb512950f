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
    [InlineData("VAR008", "[MultivariateNormal(" + Identity + ")] partial class V; [«ConditionalOn(typeof(V))», Atom(1, 1)] partial class M;")]
    public void A_fault_is_reported_once_where_it_stands(string id, string marked) => DiagnosticTests.AssertOnly(id, marked);

    [Fact]
    public void An_invalid_vector_keeps_its_members_which_throw()
    {
        var consumer = Consumer.Running("#pragma warning disable VAR003\n[MultivariateNormal(\"A\", \"B\", Covariance = [1, 2, 2, 1])] partial class M;", "return M.Sample(ref rng).B;");
        Assert.Contains("not positive semidefinite", Assert.Throws<InvalidOperationException>(consumer.Run).Message);
    }

    [Fact]
    public void Awkward_names_and_places_compile_as_CSharp_9() => new Consumer($$"""
        namespace @class { public partial struct Outer<T> { [MultivariateNormal("rng", "class", {{Identity}})] public static partial class Math { } } }
        [Serializable] public partial class Split { }
        [MultivariateNormal("Rest", "i", Mean = new[] { -1e300, 5e-324 }, {{Identity}})] public partial class Split { public int System => 0; }
        """)
    {
        Language = LanguageVersion.CSharp9,
    }.AssertClean();

    [Fact]
    public void A_hundred_components_build_and_too_many_are_refused()
    {
        static string Model(int n) =>
            $"[MultivariateNormal(Covariance = [{string.Join(',', Enumerable.Range(0, n * n).Select(index => index % (n + 1) == 0 ? 5 : 4))}])] partial class M;";

        object? variance = Consumer.Running(Model(100), "return MonteCarlo.Expectation(M.Law, x => x.Item100 - x.Item1, 4000, 1).Moments.Variance;").Run();
        Assert.Equal(2, (double)variance!, 0.15);
        Assert.Equal("VAR011", Assert.Single(new Consumer(Model(129)).Diagnostics()).Id);
    }

    [Fact]
    public void Editing_other_code_generates_nothing_again()
    {
        var consumer = new Consumer($"[MultivariateNormal({Identity})] partial class M;", "class Other;");
        Compilation input = consumer.Input();
        Compilation edited = input.ReplaceSyntaxTree(input.SyntaxTrees.Last(), CSharpSyntaxTree.ParseText("class Another;", consumer.ParseOptions));
        GeneratorRunResult result = consumer.Driver.RunGenerators(edited).GetRunResult().Results.Single(run => !run.GeneratedSources.IsEmpty);
        Assert.Equal(IncrementalStepRunReason.Cached, result.TrackedOutputSteps.Values.Single().Single().Outputs.Single().Reason);
    }
}
