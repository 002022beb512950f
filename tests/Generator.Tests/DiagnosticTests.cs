using Microsoft.CodeAnalysis;
using Variates.Generator.Analyzers;

namespace Variates.Generator.Tests;

/// <summary>One fault gives one diagnostic, on the characters between « and ».</summary>
public sealed class DiagnosticTests
{
    private const string Unit = "[Atom(1, 1)]";

    [Theory]
    [InlineData("""[Piecewise(0, 1, Cdf = "x * «nope»")]""")]
    [InlineData("""[Piecewise(0, 1, Cdf = "\u0078\t*\x20\U00000020«n\u006fpe» + 0")]""")]
    [InlineData("[Piecewise(0, 1, Cdf = @\"x\r\n * «nope»\")]")]
    [InlineData("[Piecewise(0, 1, Cdf = \"\"\"\"x * «nope»\"\"\"\")]")]
    [InlineData("[Piecewise(0, 1, Cdf = \"\"\"\r\n    x\r\n\r\n      * «nope»\r\n    \"\"\")]")]
    [InlineData("""[Piecewise(0, 1, Cdf = "x * " + ("1 * " + "«nope»"))]""")]
    [InlineData("""[Piecewise(0, 1, Cdf = «Formula»)]""")]
    [InlineData("""[Piecewise(to: "2 «nope»", from: 0, Cdf = "x")]""")]
    [InlineData("""[Atom(0, 0.5), Obsolete, Atom(1, "«nope»")]""")]
    [InlineData("""[Atom(new[] { "1", "«nope»" }, 1)]""")]
    [InlineData("""[JointDensity("1", "0 < x < 1", "0 < y < «nope»")]""")]
    [InlineData("""[JointDensity("1", ["0 < x < 1", "0 < y < «nope»"])]""")]
    [InlineData("""[ConditionalOn("a", 0, "«nope»"), Atom(1, 1)]""")]
    public void An_unknown_name_is_underlined_exactly(string attributes) =>
        AssertOnly("VAR004", attributes + " partial class M { const string Formula = \"x * nope\"; }");

    [Theory]
    [InlineData("VAR006", "enum A { X } enum B { Y } [Atom(A.X, 0.5), Atom(«B.Y», 0.5)] partial class M;")]
    [InlineData("VAR006", "[Atom(true, 0.5), Atom(«2», 0.5)] partial class M;")]
    [InlineData("VAR006", "[Atom(true, 0.5), «Piecewise(0, 1, Density = \"0.5\")»] partial class M;")]
    [InlineData("VAR006", "[Atom(1, «double.NaN»)] partial class M;")]
    [InlineData("VAR006", "[Atom(«null!», 1)] partial class M;")]
    [InlineData("VAR006", "[Atom(«typeof(int)», 1)] partial class M;")]
    [InlineData("VAR006", "[Atom(«new int[0]», 1)] partial class M;")]
    [InlineData("VAR006", "[Atom(1, «new[] { 1 }»)] partial class M;")]
    [InlineData(
        "VAR006", Unit + "partial class A;" + Unit + "partial class B; [Joint(typeof(A), typeof(B)), «Atom(1, 1)»] partial class M;")]
    [InlineData("VAR008", "[«ConditionalOn(typeof(string))»]" + Unit + "partial class M;")]
    [InlineData(
        "VAR008", "[«ConditionalOn(typeof(B))»]" + Unit + "partial class A; [ConditionalOn(typeof(A))]" + Unit
            + "partial class B; [ConditionalOn(typeof(B))]" + Unit + "partial class C;")]
    [InlineData("VAR008", "[«ConditionalOn(\"a b\", 0, 1)»]" + Unit + "partial class M;")]
    [InlineData("VAR008", "[ConditionalOn(\"a\", 0, 1), «ConditionalOn(\"a\", 0, 1)»]" + Unit + "partial class M;")]
    [InlineData("VAR008", Unit + "partial class A<T>; [«ConditionalOn(typeof(A<>))»]" + Unit + "partial class M;")]
    [InlineData("VAR008", Unit + "partial class A; [«Joint(typeof(A))»] partial class M;")]
    [InlineData("VAR008", "[«Joint»] partial class M;")]
    [InlineData("VAR008", Unit + "partial class A; [Joint(typeof(A), «typeof(M)»)] partial class M;")]
    [InlineData(
        "VAR008", Unit + "partial class A; [ConditionalOn(typeof(A))]" + Unit
            + "partial class B; [Joint(«typeof(B)», typeof(A))] partial class M;")]
    [InlineData(
        "VAR008", Unit + "partial class A; [ConditionalOn(typeof(A))]" + Unit + "partial class B;" + Unit
            + "partial class C; [Joint(typeof(C), «typeof(B)»)] partial class M;")]
    [InlineData(
        "VAR008", "partial class O {" + Unit + "private partial class A; [ConditionalOn(typeof(A))]" + Unit
            + "public partial class B; } [«ConditionalOn(typeof(O.B))»]" + Unit + "partial class M;")]
    [InlineData("VAR010", "[«Atom(1, 1)»] class M;")]
    [InlineData("VAR010", "class O { [«Atom(1, 1)»] partial class M; }")]
    [InlineData("VAR010", "[«Atom(1, 1)»] file partial class M;")]
    [InlineData("VAR010", "[«Atom(1, 1)»] partial class Mean;")]
    [InlineData("VAR010", "[«Atom(1, 1)»] partial class M { public int Law => 0; public class ModelLaw; }")]
    [InlineData("VAR010", "[«Atom(1, 1)»] partial class M { public static int Sample<T>(ref T source) => 0; }")]
    [InlineData("VAR010", "[«Atom(E.A, 1)»] partial class M { private enum E { A } }")]
    [InlineData("VAR010", Unit + "partial class A; [«Atom(A.Mean, 1)»] partial class M;")]
    [InlineData("VAR011", "[Distribution(ValueType = «typeof(decimal)»)]" + Unit + "partial class M;")]
    [InlineData("VAR011", "[Atom(«9007199254740993», 1)] partial class M;")]
    [InlineData("VAR013", "[«Empirical(\"absent.csv\")»] partial class M;")]
    [InlineData("CS0103", "[Atom(«Missing», 1)] partial class M;")]
    public void A_declaration_that_cannot_work_is_refused(string id, string source) => AssertOnly(id, source);

    [Fact]
    public void Descendants_and_callers_of_an_invalid_model_add_no_diagnostic() => AssertOnly("VAR004", """
        [Atom(1, "«nope»")] partial class A;
        [ConditionalOn(typeof(A)), Atom(true, 1)] partial class B;
        [Joint(typeof(A), typeof(B))] partial class J;
        static class Caller
        {
            const double Twice = 2 * A.Mean; static (int, bool) Draw(Random random) => (J.Sample(random).A, B.Transform(0.5, a: 1));
        }
        """);

    [Fact]
    public void A_suppressed_error_yields_members_that_throw()
    {
        const string Source =
            "#pragma warning disable VAR002\n[Atom(1, 0.5)] partial class A; [ConditionalOn(typeof(A)), Atom(1, 1)] partial class B;";
        Assert.Contains(
            "VAR002",
            Assert.Throws<InvalidOperationException>(Consumer.Running(Source, "return B.Sample(ref rng);").Run).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void Severity_can_be_configured() => Assert.Equal(
        DiagnosticSeverity.Warning,
        Assert.Single(new Consumer("[Atom(1, 0.5)] partial class A;")
        {
            Severities = { ["VAR002"] = ReportDiagnostic.Warn },
        }.Diagnostics()).Severity);

    [Theory]
    [InlineData("b/data.csv", null)]
    [InlineData(@".\B\Data.csv", null)]
    [InlineData("data.csv", "Add the folder")]
    [InlineData("ata.csv", "AdditionalFiles")]
    public void A_data_file_is_found_by_the_end_of_its_path(string path, string? complaint)
    {
        var consumer =
            new Consumer($"[Empirical(@\"{path}\")] partial class M;")
            {
                Files = [Consumer.File("/p/a/data.csv", "ms\nx\n"), Consumer.File("/p/b/data.csv", "ms\n1\n")]
            };
        Assert.Equal(
            complaint is null ? [] : [true],
            consumer.Diagnostics().Select(diagnostic => diagnostic.ToString().Contains(complaint ?? "", StringComparison.Ordinal)));
    }

    [Fact]
    public void Every_help_link_leads_to_a_heading() => Assert.All(Rules.OfModels.Add(Rules.RepeatedDraws), rule =>
    {
        Assert.EndsWith("docs/diagnostics.md#" + rule.Id.ToLowerInvariant(), rule.HelpLinkUri, StringComparison.Ordinal);
        Assert.Contains("## " + rule.Id, File.ReadAllLines(Path.Combine(ManualTests.Folder, "diagnostics.md")));
    });

    internal static void AssertOnly(string id, string marked)
    {
        int start = marked.IndexOf('«', StringComparison.Ordinal);
        Diagnostic[] found =
            new Consumer(marked.Replace("«", "", StringComparison.Ordinal).Replace("»", "", StringComparison.Ordinal)).Diagnostics();
        Assert.True(found.Length == 1, string.Join("\n", found.AsEnumerable()));
        Assert.Equal(
            (id, marked[(start + 1)..marked.IndexOf('»', StringComparison.Ordinal)], Consumer.Usings.Length + start),
            (found[0].Id, Consumer.TextAt(found[0]), found[0].Location.SourceSpan.Start));
    }
}
