using Microsoft.CodeAnalysis;

namespace Variates.Generator.Tests;

/// <summary>
/// Where the generator meets unusual builds and unusual types. The script .ci/builds repeats some of this with the real tools.
/// </summary>
public sealed class ToolchainTests
{
    [Theory]
    [InlineData("[Piecewise(0, 1, Density = \"0.5\")] partial class M;", "VAR002")]
    [InlineData("namespace A.B { partial class Outer { [Atom(1, 0.5)] partial struct M; } }", "VAR002")]
    [InlineData("[Atom(1, 0.5)] partial class P; [ConditionalOn(typeof(P)), Atom(1, 1)] partial class M;", "VAR002")]
    [InlineData("[Atom(1, 1)] class M;", "VAR010")]
    [InlineData("[Atom(1, 1)] partial class P; [Atom(P.Mean, 1)] partial class M;", "VAR010")]
    [InlineData("[Empirical(\"missing.csv\")] partial class M;", "VAR013")]
    public void An_invalid_law_is_one_error_with_analyzers_or_without(string source, string id)
    {
        Diagnostic analyzed = Assert.Single(new Consumer(source).Diagnostics());
        Diagnostic skipped = Assert.Single(new Consumer(source) { SkipsAnalyzers = true }.Diagnostics());

        Assert.Equal((id, id, DiagnosticSeverity.Error), (analyzed.Id, skipped.Id, skipped.Severity));
        Assert.Equal(analyzed.Location.SourceSpan, skipped.Location.SourceSpan);
    }

    [Fact]
    public void A_valid_law_builds_without_analyzers() =>
        new Consumer("[Atom(1, 1)] partial class M;") { SkipsAnalyzers = true }.AssertClean();

    [Theory]
    [InlineData("file class M;")]
    [InlineData("file enum M { A }")]
    public void A_type_local_to_another_file_may_share_the_name(string other) =>
        new Consumer("[Atom(1, 1)] partial class M { public static int Read => Transform(0.5); }", other).AssertClean();

    [Theory]
    [InlineData("file enum Side { A } [Atom(Side.A, 1)] partial class M;")]
    [InlineData("file class Outer { public enum Side { A } } [Atom(Outer.Side.A, 1)] partial class M;")]
    [InlineData("file enum Side { A } [ConditionalOn(\"side\", Type = typeof(Side)), Atom(1, 1)] partial class M;")]
    [InlineData(
        "file class Tag; [Atom(1, 1)] partial class P<T>; [ConditionalOn(typeof(P<Tag[]>), As = \"p\"), Atom(1, 1)] partial class M;")]
    [InlineData("[Atom(1, 1)] file partial class P; [ConditionalOn(typeof(P)), Atom(1, 1)] partial class M;")]
    public void A_type_that_generated_code_cannot_name_is_refused(string source)
    {
        Diagnostic refusal = Assert.Single(new Consumer(source).Diagnostics());

        Assert.Equal("VAR010", refusal.Id);
        Assert.Contains("is local to its file", refusal.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("[System.Diagnostics.CodeAnalysis.Experimental(\"LIB001\")]")]
    [InlineData("[Obsolete(\"Soon gone.\", DiagnosticId = \"LIB001\")]")]
    public void A_warning_that_the_user_has_accepted_is_not_repeated_in_generated_code(string mark) => new Consumer($$"""
        #pragma warning disable LIB001
        {{mark}} enum Tier { A, B }
        [Atom(Tier.A, 0.5), Atom(Tier.B, 0.5)] partial class Drawn;
        [ConditionalOn(typeof(Drawn)), Atom(1, 1)] partial class Child;
        {{mark}} partial class Outer { [Atom(1, 1)] public partial class Parent; }
        [ConditionalOn(typeof(Outer.Parent)), Atom(1, 1)] partial class Middle;
        [ConditionalOn(typeof(Middle)), Atom(1, 1)] partial class Grandchild;
        """).AssertClean();

    [Fact]
    public void An_edit_of_the_law_changes_a_constant_and_an_edit_of_other_code_does_not()
    {
        const string Source =
            """[ConditionalOn("s", 1, 2), Piecewise(Family = "uniform(0, 2.5 * s)")] partial class M { static int F() => 1; }""";
        string before = Fingerprint(Source);

        Assert.NotEqual(before, Fingerprint(Source.Replace("2.5", "40", StringComparison.Ordinal)));
        Assert.Equal(before, Fingerprint(Source.Replace("=> 1", "=> 2", StringComparison.Ordinal)));
    }

    private static string Fingerprint(string source)
    {
        IEnumerable<string> lines =
            new Consumer(source).Driver.GetRunResult().GeneratedTrees.SelectMany(tree => tree.ToString().Split('\n'));
        return lines.Single(line => line.Contains("const string Fingerprint", StringComparison.Ordinal));
    }
}
