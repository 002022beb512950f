using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Variates.Generator.Tests;

/// <summary>Half-typed code makes neither the generator nor an analyzer throw.</summary>
public sealed class TypingTests
{
    private const string Source = """"
        enum E { A, B }
        partial class O<T> { [Atom(E.A, "P"), Atom(E.B, 1 - P)] public partial record struct X { const double P = 0.5; } }
        [ConditionalOn(typeof(O<int>.X), As = "y"), ConditionalOn(typeof(Y)), Atom(1, 1, When = @"y >= A")] partial class Y;
        [Distribution(ValueType = typeof(long)), Atom(new[] { 1, 2 }, """nope""")] partial class V;
        [Joint(typeof(V), typeof(Y))] partial class J { Philox4x32 r; ulong F() { var c = r; return c.NextUInt64(); } }
        """";

    [Fact]
    public async Task Any_token_may_be_missing()
    {
        foreach (SyntaxToken token in SyntaxFactory.ParseTokens(Source))
        {
            await AssertSurvivesAsync(Source.Remove(token.SpanStart, token.Span.Length));
        }
    }

    [Theory]
    [InlineData("[Atom(1, 1)] partial class M; [Atom(1, 1)] partial struct M;")]
    [InlineData("[Atom(1, 1)] partial class { } [Atom(1, 1)] partial class { }")]
    [InlineData("[Atom(1, 1)] partial interface M; [Atom(1, 1)] enum E { }")]
    [InlineData("[Atom(1, 1)] partial class M : M; [Atom(1, \"a.b.c\")] partial class N : N.a;")]
    [InlineData("[Piecewise(0, 1, Cdf = \"x * nope\\")]
    [InlineData("[Piecewise(0, 1, Cdf = \"\"\"\n nope\n   \"\"\")] partial class M;")]
    [InlineData(
        "[Distribution] partial class A; [ConditionalOn(typeof(A))] partial class B; [ConditionalOn(typeof(C))] partial class C; "
            + "[Piecewise] partial class D;")]
    [InlineData(
        "[JointDensity(null, null)] partial class A; [Joint(null)] partial class B; [ConditionalOn(null)] partial class C; "
            + "[Empirical(null)] partial class D;")]
    [InlineData(
        "[JointDensity(\"1\", \"\", \"0 < 1\"), Atom(new[] { 1 }, 1)] partial class A; [Atom(new[] { 1, 2 }, 0.5), Atom(new[] "
            + "{ true }, 0.5)] partial class B;")]
    [InlineData(
        "[Joint(typeof(B), typeof(B))] partial class A; [Joint(typeof(A), typeof(int[]))] partial class B; "
            + "[ConditionalOn(typeof(A)), Joint] partial class C;")]
    public Task Nonsense_is_survived(string source) => AssertSurvivesAsync(source);

    private static async Task AssertSurvivesAsync(string source)
    {
        var consumer = new Consumer(source);
        Assert.All(
            consumer.Driver.GetRunResult().Results, result => Assert.True(result.Exception is null, $"{source}\n{result.Exception}"));

        // The generated members are left out, because binding them would take most of the time.
        IEnumerable<Diagnostic> found = await consumer.Input().WithAnalyzers(Consumer.Analyzers).GetAnalyzerDiagnosticsAsync();
        Assert.All(found, diagnostic => Assert.True(diagnostic.Id != "AD0001", $"{source}\n{diagnostic.Descriptor.Description}"));
    }
}
