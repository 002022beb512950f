using Microsoft.CodeAnalysis;

namespace Variates.Generator.Tests;

/// <summary>VAR014 finds draws that would repeat, and leaves alone the copies that are meant.</summary>
public sealed class RandomSourceTests
{
    private const string Around = """
        using R = Variates.Xoshiro256PlusPlus;
        public class C
        {
            public static ulong Draw<T>(ref T rng) where T : struct, IRandomSource => rng.NextUInt64();
            public static ulong Take(R rng) => rng.NextUInt64();
            MEMBERS
        }
        """;

    [Theory]
    [InlineData("void F() { R r = «default»; Draw(ref r); }")]
    [InlineData("void F() { var r = «new Philox4x32()»; Draw(ref r); }")]
    [InlineData("R «r»; ulong F() => Draw(ref r);")]
    [InlineData("readonly R r = new(1); ulong F() => «r».NextUInt64();")]
    [InlineData("R P { get; } = new(1); ulong F() => «P».NextUInt64();")]
    [InlineData("ulong F(in R r) => «r».NextUInt64();")]
    [InlineData("ulong F(System.Collections.Generic.List<R> all) => «all[0]».NextUInt64();")]
    [InlineData("R r = new(1); ulong F() => Take(«r»);")]
    [InlineData("ulong F() { R r = new(1); return Take(«r») + Take(r); }")]
    [InlineData("void F() { R r = new(1); for (int i = 0; i < 9; i++) Take(«r»); }")]
    [InlineData("R r = new(1); ulong F() { var copy = «r»; return Draw(ref copy); }")]
    [InlineData("ulong F<T>(ref T r) where T : struct, IRandomSource { T copy = «r»; return Draw(ref copy); }")]
    public void A_source_that_would_repeat_is_reported(string members) =>
        DiagnosticTests.AssertOnly("VAR014", Around.Replace("MEMBERS", members, StringComparison.Ordinal));

    [Theory]
    [InlineData("R r = new(1); ulong F() => Draw(ref r) + r.NextUInt64();")]
    [InlineData("R r; public C(R source) { r = source; } ulong F() => Draw(ref r);")]
    [InlineData("R r; static void Seed(ref R source) => source = new(1); ulong F() { Seed(ref r); return Draw(ref r); }")]
    [InlineData("R r; ulong F() => Draw(ref r); class Builder { void Seed(C c) => c.r = new(1); }")]
    [InlineData("ulong F() { R r = new(1); return Take(r); }")]
    [InlineData("R r = new(1); ulong F() { var local = r; ulong word = Draw(ref local); r = local; return word; }")]
    [InlineData("R r = new(1); ulong F() { ref R alias = ref r; return Draw(ref alias); }")]
    [InlineData("ulong F(R r) { var other = r; other.Jump(); return Draw(ref r) + Draw(ref other); }")]
    [InlineData("ulong F(R[] all) => all[0].NextUInt64() + Draw(ref all[1]);")]
    [InlineData("readonly SystemRandomSource r = new(new Random()); ulong F() => r.NextUInt64();")]
    [InlineData("readonly Philox4x32 r = new(1); ulong F() => r.Position;")]
    [InlineData("static R Fresh => new(Environment.TickCount); ulong F() => Take(Fresh);")]
    public void A_source_used_well_is_not(string members) =>
        new Consumer(Around.Replace("MEMBERS", members, StringComparison.Ordinal)).AssertClean();

    [Theory]
    [InlineData("var r = new R(1); var twin = r; Draw(ref r); Draw(ref twin);", DiagnosticSeverity.Info)]
    [InlineData("var r = new R(1); var a = r; var b = r; Draw(ref a); Draw(ref b); Draw(ref r);", DiagnosticSeverity.Info)]
    [InlineData("var r = new R(1); Draw(ref r); var copy = r; Draw(ref r); Draw(ref copy);", DiagnosticSeverity.Warning)]
    [InlineData("var r = new R(1); while (true) { var copy = r; Draw(ref copy); }", DiagnosticSeverity.Warning)]
    [InlineData("var r = new R(1); void G() { var copy = r; Draw(ref copy); } G(); Draw(ref r);", DiagnosticSeverity.Warning)]
    public void Only_a_twin_of_a_source_that_was_just_seeded_is_no_warning(string body, DiagnosticSeverity expected)
    {
        var consumer = new Consumer(Around.Replace("MEMBERS", $"void F() {{ {body} }}", StringComparison.Ordinal));

        Diagnostic[] found = [.. consumer.Analyze().Where(diagnostic => diagnostic.Id == "VAR014")];

        Assert.NotEmpty(found);
        Assert.All(found, diagnostic => Assert.Equal(expected, diagnostic.Severity));
    }
}
