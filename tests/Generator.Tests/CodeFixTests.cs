using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Variates.CodeFixes;

namespace Variates.Generator.Tests;

/// <summary>Each fix makes the smallest edit, and leaves a model that builds.</summary>
public sealed class CodeFixTests
{
    [Theory]
    [InlineData(
        "partial",
        "static class O { [Atom(1, 1)] public record struct M; }",
        "static partial class O { [Atom(1, 1)] public partial record struct M; }")]
    [InlineData(
        "Normalize",
        "/// <summary/>\n  [Atom(1, 2)]\r\n  partial class M;",
        "/// <summary/>\n  [Distribution(Normalize = true)]\r\n  [Atom(1, 2)]\r\n  partial class M;")]
    [InlineData(
        "Normalize", "[Atom(1, 2), Distribution] partial class M;", "[Atom(1, 2), Distribution(Normalize = true)] partial class M;")]
    [InlineData(
        "Normalize",
        "[Atom(1, 2), Distribution(Normalize = false)] partial class M;",
        "[Atom(1, 2), Distribution(Normalize = true)] partial class M;")]
    [InlineData(
        "Normalize",
        "[Atom(1, 2)] partial class M; [Distribution(Tolerance = 1e-6)] partial class M;",
        "[Atom(1, 2)] partial class M; [Distribution(Normalize = true, Tolerance = 1e-6)] partial class M;")]
    [InlineData(
        "Atom",
        "[Piecewise(0, 1, Cdf = \"(1 + x) / 2\")] partial class M;",
        "[Atom(0, 0.5)] [Piecewise(0, 1, Cdf = \"(1 + x) / 2\")] partial class M;")]
    [InlineData(
        "'sqrt'", "[Piecewise(0, 1, Cdf = @\"sqtr(x)\")] partial class M;", "[Piecewise(0, 1, Cdf = @\"sqrt(x)\")] partial class M;")]
    [InlineData(
        "'Width'",
        "[Piecewise(0, Width, Cdf = \"x / widht\")] partial class M { const int Width = 2; }",
        "[Piecewise(0, Width, Cdf = \"x / Width\")] partial class M { const int Width = 2; }")]
    [InlineData(
        "typeof(int)",
        "[ConditionalOn(\"n\", 1, 9), Piecewise(Family = \"binomial(0.5, n)\")] partial class M;",
        "[ConditionalOn(\"n\", 1, 9, Type = typeof(int)), Piecewise(Family = \"binomial(0.5, n)\")] partial class M;")]
    [InlineData(
        "'gamma'", "class C { object law = Sampler.Parse(\"gama(2, 1)\"); }", "class C { object law = Sampler.Parse(\"gamma(2, 1)\"); }")]
    public async Task The_fix_mends_the_model(string title, string before, string after)
    {
        Assert.Equal(after, await FixAsync(title, before));
        new Consumer(after).AssertClean();
    }

    [Fact]
    public async Task A_condition_that_a_family_needs_is_added()
    {
        string after = await FixAsync("Requires", """
            [ConditionalOn("a", 0, 9), ConditionalOn("b", 0, 9), Piecewise(Family = "uniform(a, b)")] partial class M;
            """);
        Assert.StartsWith("[Requires(\"", after, StringComparison.Ordinal);
        new Consumer(after).AssertClean();
    }

    [Theory]
    [InlineData("Correlation = new[] {", "}")]
    [InlineData("Kendall = [", "]")]
    public async Task An_impossible_matrix_gives_way_to_the_nearest_valid_one(string opening, string closing)
    {
        string after = await FixAsync("nearest", $"""
            [Piecewise(Quantile = "u")] partial class A;
            [Joint(typeof(A), typeof(A), typeof(A)), Copula("gaussian", {opening}
                1, 0.9, -0.9,
                0.9, 1, 0.9,
                -0.9, 0.9, 1 {closing})] partial class M;
            """);

        // Three correlations of equal size and these signs can be 1/2 at most, which is a Kendall's tau of 1/3.
        Assert.Matches(opening.StartsWith('K') ? @"\n +1, 0\.33\d*, -0\.33\d*,\r?\n" : @"\n +1, 0\.(5|49)\d*, -0\.(5|49)\d*,\r?\n", after);
        new Consumer(after).AssertClean();
    }

    [Fact]
    public async Task A_name_inside_a_constant_is_not_replaced()
    {
        using var workspace = new AdhocWorkspace();
        Assert.Empty((await OfferAsync(workspace, "[Piecewise(0, 1, Cdf = F)] partial class M { const string F = \"sqtr(x)\"; }")).Actions);
    }

    private static async Task<string> FixAsync(string title, string source)
    {
        using var workspace = new AdhocWorkspace();
        (Document document, List<CodeAction> actions) = await OfferAsync(workspace, source);
        CodeAction action = Assert.Single(actions, offered => offered.Title.Contains(title, StringComparison.Ordinal));
        Solution changed = (await action.GetOperationsAsync(default)).OfType<ApplyChangesOperation>().Single().ChangedSolution;
        return (await changed.GetDocument(document.Id)!.GetTextAsync()).ToString()[Consumer.Usings.Length..];
    }

    private static async Task<(Document Document, List<CodeAction> Actions)> OfferAsync(AdhocWorkspace workspace, string source)
    {
        Document document = workspace.AddProject("Consumer", LanguageNames.CSharp)
            .WithCompilationOptions(new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary))
            .AddMetadataReferences(Consumer.Libraries)
            .AddDocument("File0.cs", Consumer.Usings + source);
        Diagnostic diagnostic = Assert.Single(new Consumer(source).Diagnostics());
        var provider = new ModelCodeFixes();
        Assert.Contains(diagnostic.Id, provider.FixableDiagnosticIds);
        var actions = new List<CodeAction>();
        await provider.RegisterCodeFixesAsync(new CodeFixContext(document, diagnostic, (action, _) => actions.Add(action), default));
        return (document, actions);
    }
}
