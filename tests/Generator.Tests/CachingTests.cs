using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using Variates.Compiler.Models;
using Variates.Compiler.Specs;
using Variates.Generator.Planning;
using Variates.Generator.Reading;

namespace Variates.Generator.Tests;

/// <summary>An edit rebuilds the models that it changes, and no others.</summary>
public sealed class CachingTests
{
    private const string Source = """
        public enum Coin { Heads, Tails }
        [Atom(Coin.Heads, "Bias"), Atom(Coin.Tails, "1 - Bias")]
        public partial class Toss { const double Bias = 0.5, Unused = 7; public static int Helper() => 1; }
        [ConditionalOn(typeof(Toss)), Atom(3, 1)] public partial class Child;
        [Empirical("a.csv")] public partial class A;
        [Empirical("b.csv")] public partial class B;
        """;

    private readonly Consumer consumer =
        new(Source) { Files = [Consumer.File("/a.csv", "x\n1\n2\n"), Consumer.File("/b.csv", "x\n3\n"), Consumer.File("/c.txt", "")] };

    [Theory]
    [InlineData("=> 1;", "=> 2; public int Added;", "")]
    [InlineData("public enum", "// A comment\n\npublic class Other; public enum", "")]
    [InlineData("Unused = 7", "Unused = 8", "")]
    [InlineData("Tails }", "Tails, Edge }", "")]
    [InlineData("Atom(3, 1)", "Atom(3,   1.0)", "")]
    [InlineData("Atom(3, 1)", "Atom(4, 1)", "Child")]
    [InlineData("Bias = 0.5", "Bias = 0.25", "Toss Child")]
    public void Editing_source(string old, string replacement, string rebuilt)
    {
        Compilation input = consumer.Input();
        GeneratorDriver driver = consumer.Driver.RunGenerators(input);
        SyntaxTree tree = input.SyntaxTrees.Single();
        SyntaxTree edited = tree.WithChangedText(SourceText.From(tree.ToString().Replace(old, replacement, StringComparison.Ordinal)));
        Assert.NotEqual(tree.ToString(), edited.ToString());
        Assert.Equal(rebuilt, Rebuilt(driver.RunGenerators(input.ReplaceSyntaxTree(tree, edited))));
    }

    [Theory]
    [InlineData(0, "A")]
    [InlineData(1, "B")]
    [InlineData(2, "")]
    public void Editing_a_data_file(int file, string rebuilt) => Assert.Equal(
        rebuilt,
        Rebuilt(consumer.Driver
            .ReplaceAdditionalText(consumer.Files[file], Consumer.File(consumer.Files[file].Path, "x\n9\n"))
            .RunGenerators(consumer.Input())));

    [Fact]
    public void The_cache_compiles_once_and_forgets_the_least_recently_used()
    {
        var compiled = new List<int>();
        var cache = new ModelCache(capacity: 40_000, (spec, _) =>
        {
            compiled.Add(spec.SettingsAttribute);
            return new([], []);
        });
        foreach (int key in new[] { 1, 2, 1, 3, 1, 2 })
        {
            cache.Compile(new() { SettingsAttribute = key }, default);
        }

        Assert.Equal([1, 2, 3, 2], compiled);
    }

    [Fact]
    public void A_cancelled_compilation_is_not_remembered()
    {
        var cache = new ModelCache(capacity: 40_000, ModelCompiler.Compile);
        var spec = new ModelSpec { Pieces = new[] { new PieceSpec(0, "0", "1") { Cdf = "x^2" } } };
        Assert.ThrowsAny<OperationCanceledException>(() => cache.Compile(spec, new(canceled: true)));
        Assert.True(cache.Compile(spec, default).IsValid);
    }

    private static string Rebuilt(GeneratorDriver driver) => string.Join(
        " ",
        from step in driver.GetRunResult().Results
            .Single(result => result.Generator.GetGeneratorType() == typeof(ModelGenerator)).TrackedOutputSteps["SourceOutput"]
        where step.Outputs.Any(output => output.Reason is not IncrementalStepRunReason.Cached)
        select ((ModelGraph)step.Inputs[0].Source.Outputs[step.Inputs[0].OutputIndex].Value).Subject.Shape.Name);
}
