using System.Globalization;
using Microsoft.CodeAnalysis.CSharp;

namespace Variates.Generator.Tests;

/// <summary>Generated code builds without a warning, and runs, whatever the user's declaration looks like.</summary>
public sealed class ShapeTests
{
    private const string Law = """[Piecewise(0, 4, Density = "0.25")]""";

    [Theory]
    [InlineData(Law + "public partial class M;", "M")]
    [InlineData("namespace A.@event; " + Law + "internal static partial class @base;", "A.@event.@base")]
    [InlineData(Law + "public readonly partial record struct M;", "M")]
    [InlineData(Law + "public abstract partial record M(int Id);", "M")]
    [InlineData(Law + "public ref partial struct M;", "M")]
    [InlineData(Law + "public partial class M<TRng, @int> where TRng : class;", "M<string, int>")]
    [InlineData("public partial interface I<T> { public partial struct S { " + Law + "public partial class M; } }", "I<string>.S.M")]
    [InlineData(Law + "public partial class M; " + Law + "public partial class @m; " + Law + "public partial class M<T>;", "m")]
    [InlineData(Law + "public partial class Base; " + Law + "public partial class M : Base;", "M")]
    [InlineData(Law + "public partial class M { public const int System = 1, Variates = 2, Math = 3, Table = 4, Kernel = 5; }", "M")]
    [InlineData(
        Law + "public partial class M { public static double Sample() => 0; public static double Cdf(string x) => x.Length; }", "M")]
    [InlineData(Law + "public partial class Größe;", "Größe")]
    [InlineData("using P = Variates.PiecewiseAttribute; [P(to: 4, from: 0, Density = \"0.25\")] public partial class M;", "M")]
    [InlineData(
        "[Piecewise(0, 2, Density = \"0.25\")] partial class M; [Serializable] partial class M; [Piecewise(2, 4, Density = \"0.25\")] "
            + "partial class M;",
        "M")]
    [InlineData("[Piecewise(0, 4, Density = \"x < 9 && x > -9\\r\\n\\u2028 ? 0.25 : 0\")] public partial class M;", "M")]
    public void A_model_of_any_shape_draws(string source, string name) =>
        Assert.Equal(
            1, (double)Consumer.Running(source, $"return {name}.Transform(0.25) + (0 * {name}.Law.Sample(ref rng));").Run()!, 1e-9);

    [Fact]
    public void Users_names_win_over_generated_ones()
    {
        const string Source = """
            [Atom(1, 0.5), Atom(2, 0.5)] public partial class X;
            [Atom(1, 1)] public partial class Into;
            [ConditionalOn(typeof(X)), ConditionalOn(typeof(Into)), ConditionalOn("rng", 0, 1), ConditionalOn("class", 0, 1)]
            [ConditionalOn("Count", 0, 1), ConditionalOn("count", 0, 1)]
            [Atom("X + Into + rng + class + Count + count", 1)]
            public partial class Rest;
            [Joint(typeof(X), typeof(Into), typeof(Rest))] public partial class J;
            """;
        Assert.Equal(
            4.875,
            Consumer.Running(Source, "return Rest.Transform(0.5, x: 2, into: 1, rng: 1, @class: 0.5, Count: 0.25, count: 0.125);").Run());
    }

    [Theory]
    [InlineData("internal enum E : byte { A = 200, B } [Atom(E.A, 0.5), Atom(E.B, 0.5)] public partial class M;", "M.Transform(0.7)", "B")]
    [InlineData("public enum E : long { A = -5000000000 } [Atom(E.A, 1)] public partial class M;", "M.Quantile(1)", "A")]
    [InlineData(
        "partial class O { private enum E { A } [Atom(E.A, 1)] private partial class M; public static object F() => M.Transform(0.5); }",
        "O.F()",
        "A")]
    [InlineData("[Atom(true, 0.3), Atom(false, 0.7)] public partial class M;", "(M.Transform(0.8), M.Probability(true))", "(True, 0.3)")]
    [InlineData("[Atom(5000000000, 0.5), Atom(1, 0.5)] public partial class M;", "M.Transform(0.8).GetType().Name", "Int64")]
    [InlineData("[Atom(0.1f, 0.2f), Atom(1, 0.8f)] public partial class M;", "M.Transform(0.1)", "0.1")]
    [InlineData(
        "[Distribution(ValueType = typeof(float), Tolerance = 1e-3f)]" + Law
            + "public partial class M;", "M.Transform(0.5).GetType().Name", "Single")]
    [InlineData(
        "public enum E { A, B } [Atom(new object[] { E.B, 3, true }, 1)] public partial class M;", "M.Transform(0.5)", "(B, 3, True)")]
    [InlineData("[Piecewise(0, \"inf\", Mass = \"0.5^(k + 1)\")] public partial class M;", "M.Quantile(1)", "2147483647")]
    public void Draws_have_the_type_of_the_atoms(string source, string expression, string expected) =>
        Assert.Equal(expected, Convert.ToString(Consumer.Running(source, $"return {expression};").Run(), CultureInfo.InvariantCulture));

    [Fact]
    public void Formulas_see_the_constants_that_the_class_sees()
    {
        const string Source = """
            using static Imported;
            public static class Imported { public const decimal A = 1; }
            namespace Far { public static class Away { public const long B = 20; } }
            public class Base { protected const float C = 0.3f; }
            public partial class Outer
            {
                private const int D = 4000, E2 = 0;
                [Atom("A + Far.Away.B + 1000 C + D + E2", 1)] public partial class M : Base { private const double E2 = 5e4; }
            }
            """;
        Assert.Equal(54321.0, Consumer.Running(Source, "return Outer.M.Transform(0.5);").Run());
    }

    [Fact]
    public void Output_is_the_same_in_any_culture()
    {
        static string In(string culture)
        {
            CultureInfo.CurrentCulture = new(culture);
            var consumer =
                new Consumer("[Piecewise(-1.5, 1e4, Density = \"1\", Weight = 0.5f), Atom(-2.5, 0.5)] public partial class I { }")
                {
                    Language = LanguageVersion.CSharp9
                };
            return string.Concat(consumer.Driver.GetRunResult().GeneratedTrees);
        }

        CultureInfo original = CultureInfo.CurrentCulture;
        string[] outputs = [In("fi-FI"), In("tr-TR"), In("")];
        CultureInfo.CurrentCulture = original;
        Assert.Single(outputs.Distinct());
    }

    [Theory]
    [InlineData("", "summary")]
    [InlineData("/// <summary>Mine.</summary>\n", "remarks")]
    [InlineData("/// <summary>Mine.</summary>\n/// <remarks>Mine too.</remarks>\n", "value")]
    public void The_law_is_described_in_an_element_that_the_user_left_free(string comment, string element)
    {
        string xml =
            new Consumer(comment + Law + "public partial class M;").Output.GetTypeByMetadataName("M")!.GetDocumentationCommentXml()!;
        string text = Assert.Single(System.Xml.Linq.XElement.Parse(xml).Elements(element)).Value;
        Assert.All(
            ["density 0.25 from 0 to 4", "Support: from 0 to 4", "Mean: 2.", "Variance: 1.33333.", "█", "1e-10", "Table:"],
            part => Assert.Contains(part, text, StringComparison.OrdinalIgnoreCase));
    }
}
