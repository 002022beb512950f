namespace Variates.Generator.Tests;

/// <summary>A constant text passed to <c>Sampler.Parse</c> is checked at build time.</summary>
public sealed class LawTextTests
{
    [Theory]
    [InlineData("VAR004", """Use(Sampler.Parse("«gama»(2, 1)"));""")]
    [InlineData("VAR004", """Use(Sampler.Parse("gamma(2, «rate»)", ("tau", unknown)));""")]
    [InlineData("VAR004", """const string Text = "gama(2, 1)"; Use(Sampler.Parse(«Text»));""")]
    [InlineData("VAR006", """Use(Sampler.Parse("gamma(2, «tau»)", ("tau", -3)));""")]
    [InlineData("VAR011", """Use(Sampler.Parse(«"normal"», tolerance: 0.5, default));""")]
    [InlineData("VAR004", """Use(new Lazy<Sampler<int>>(() => Sampler.Parse<int>("«poison»(2)")));""")]
    [InlineData("VAR004", """try { Use(Sampler.Parse("«gama»(2, 1)")); } catch (InvalidOperationException) { }""")]
    [InlineData("VAR002", """Use(Sampler.Parse("«mixture(0.3: 0, 0.6: normal)»"));""")]
    [InlineData("VAR011", """Use(Sampler.Parse<int>(«"normal"»));""")]
    [InlineData("VAR004", """Use(Sampler.Parse("2 * " + "«gama»(2, 1)"));""")]
    [InlineData("VAR006", """Use(Sampler.Parse("gamma(2, «tau»)", [("tau", -3)]));""")]
    public void A_wrong_text_is_underlined(string id, string statements) => DiagnosticTests.AssertOnly(id, Method(statements));

    [Fact]
    public void What_is_right_unknown_or_wrong_on_purpose_is_left_alone() => new Consumer(Method("""
        Use(Sampler.Parse("gamma(shape: 2, scale: tau)", ("tau", 3)));
        Use(Sampler.Parse("gamma(2, tau - 5)", ("tau", unknown)));
        Use(Sampler.Parse("gamma(2, tau)", Array.Empty<(string, double)>()));
        Use(Sampler.Parse("gama" + unknown));
        Use(Sampler.TryParse("gama(2, 1)", out Sampler<double>? _));
        try { Use(Sampler.Parse("gama(2, 1)")); } catch (LawException) { }
        Action act = () => Sampler.Parse("gama(2, 1)");
        Func<object> probe = () => Sampler.Parse("gama(2, 1)");
        Use((act, probe));
        """)).AssertClean();

    private static string Method(string statements) =>
        $"static class C {{ static void Use(object value) {{ }} public static void Run(double unknown) {{ {statements} }} }}";
}
