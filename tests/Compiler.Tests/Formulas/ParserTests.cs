using CsCheck;
using Variates.Compiler.Formulas;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Tests.Formulas;

public class ParserTests
{
    [Theory]
    [InlineData("1/2", 0.5)]
    [InlineData("-x^2", -9)]
    [InlineData("2^3^2", 512)]
    [InlineData("2**-1", 0.5)]
    [InlineData("2x^2", 18)]
    [InlineData("3(1 - x)(1 + x)", -24)]
    [InlineData("x^2 exp(0)", 9)]
    [InlineData("x² − 2·x × x⁻¹", 7)]
    [InlineData("√(x + 1) + √4", 4)]
    [InlineData("2πx / Math.PI", 6)]
    [InlineData("System.Math.Pow(x, 2) + 0.5d + 1_000f", 1009.5)]
    [InlineData("2 * ArcSin(1) / pi + LN(e)", 2)]
    [InlineData("x! + choose(5, 2) + factorial(0)", 17)]
    [InlineData("0 < x < 1", 0)]
    [InlineData("1 < x <= 3 && !(x == 2) || false", 1)]
    [InlineData("x < 1 ? log(-1) : x < 4 ? 7 : 8", 7)]
    [InlineData("0.1 + 0.2 == 0.3", 1)]
    [InlineData("1 - 0.7 - 0.3", 0)]
    [InlineData("floor(0.1 * 10) + ceil(x / 10 * 10) + floor(log10(1000))", 7)]
    [InlineData("min(5, x, 4) + max(0,5)", 8)]
    [InlineData("1e-2 + .99 + 2.", 3)]
    public void A_formula_means_what_people_mean(string text, double atThree) => Text.AssertClose(atThree, Text.Parse(text).At(3), 1e-28);

    [Theory]
    [InlineData("1 + 1/2x", "1/2x", "ambiguous")]
    [InlineData("1 - e^-2x", "e^-2x", "ambiguous")]
    [InlineData("√2x", "√2x", "ambiguous")]
    [InlineData("x * 0,5", "0,5", "comma")]
    [InlineData("exp(0,5)", "0,5", "comma")]
    [InlineData("min(x, 0,5)", "0,5", "comma")]
    [InlineData("2 * (x + 1", "(", "never closed")]
    [InlineData("x + 1)", ")", "never opened")]
    [InlineData("x +", "+", "ends")]
    [InlineData("x; Beep()", ";", "no meaning")]
    [InlineData("1 + log(x, 2)", "log(x, 2)", "one argument")]
    [InlineData("sin x", "sin", "brackets")]
    [InlineData("a = 1", "=", "==")]
    [InlineData("x 2", "2", "operator")]
    [InlineData("x < 1 ? 2", "?", "':'")]
    public void A_fault_is_shown_at_its_characters(string text, string underlined, string cause)
    {
        Finding finding = Assert.Throws<FaultException>(() => Text.Parse(text)).Finding;
        Assert.Equal((Fault.Syntax, underlined), (finding.Fault, text.Substring(finding.Site.Start, finding.Site.Length)));
        Assert.Contains(cause, finding.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("epx(x)", "exp")]
    [InlineData("Math.Sqr(x)", "sqrt")]
    [InlineData("2 * X", "x")]
    [InlineData("lambda", null)]
    public void A_misspelt_name_gets_the_nearest_one(string text, string? meant) =>
        Assert.Equal(meant, (Assert.Throws<FaultException>(() => Text.Parse(text)).Finding.Remedy as RenameRemedy)?.Name);

    [Fact]
    public void Names_in_scope_hide_constants_but_not_functions()
    {
        Scope scope = Scope.Empty.With("e", 10).With("gamma", 2).With("Loot.Coin", 1);
        Assert.True(FormulaParser.Parse("e + gamma * gamma(4) + Loot.Coin", default, scope).Is(23));
    }

    [Theory]
    [InlineData("0 < y < 1 - x", "y", 0, -2, false)]
    [InlineData("5 >= y >= x", "y", 3, 5, false)]
    [InlineData("x < y", "y", 3, double.PositiveInfinity, false)]
    [InlineData("e < 0", "e", double.NegativeInfinity, 0, false)]
    [InlineData("y = -2", "y", -2, -2, true)]
    public void A_range_gives_its_name_and_bounds(string text, string name, double from, double to, bool point)
    {
        VariableRange range = FormulaParser.ParseRange(text, default, Text.Scope);
        Assert.Equal((name, from, to, point), (range.Name, (double)range.From.At(3), (double)range.To.At(3), range.IsPoint));
        Assert.Equal(name, FormulaParser.RangeName(text, Text.Scope));
    }

    [Theory]
    [InlineData("0 < x < 1")]
    [InlineData("0 < y > 1")]
    [InlineData("0 < 2y < 1")]
    [InlineData("0 < y < y + 1")]
    public void A_malformed_range_is_refused(string text) =>
        Assert.Equal(Fault.Syntax, Assert.Throws<FaultException>(() => FormulaParser.ParseRange(text, default, Text.Scope)).Finding.Fault);

    [Fact]
    public void A_call_keeps_its_labels_and_sites()
    {
        NamedCall call = FormulaParser.ParseCall("gamma(shape: 2, 1 + 2)", default, Scope.Empty);
        Assert.Equal("gamma", call.Name);
        var arguments = call.Arguments.Select(a => (a.Label, a.Value, a.Site.Start, a.Site.Length));
        Assert.Equal([("shape", (Expr)2, 13, 1), (null, 3, 16, 5)], arguments);
    }

    [Theory]
    [InlineData("(", ")")]
    [InlineData("-", "")]
    [InlineData("x^", "")]
    [InlineData("sin(", ")")]
    [InlineData("x<1?1:", "")]
    [InlineData("x + x + x + x + ", "")]
    public void Too_deep_or_too_long_is_a_stated_limit(string before, string after)
    {
        string text = string.Concat(Enumerable.Repeat(before, 5000)) + "x" + string.Concat(Enumerable.Repeat(after, 5000));
        Assert.Equal(Fault.Limit, Assert.Throws<FaultException>(() => Text.Parse(text)).Finding.Fault);
    }

    [Fact]
    public void A_long_flat_sum_and_its_derivative_are_evaluated()
    {
        Expr sum = Text.Parse(string.Join("+", Enumerable.Range(1, 5000).Select(n => $"x^{n}")));
        Text.AssertClose(5000, sum.At(1), 0);
        Text.AssertClose(5000 * 5001 / 2, sum.Derivative(0).At(1), 0);
    }

    [Fact]
    public void Mutated_text_gives_a_formula_or_a_fault_inside_it()
    {
        const string Alphabet = "()+-*/^<>=!&|?:,. 0123456789exπ∞²⁻√_d\0\n\uD83D";
        static string Edit(string text, (int Place, int Removed, char Inserted) edit)
        {
            int place = edit.Place % text.Length;
            return text.Remove(place, Math.Min(edit.Removed, 1)).Insert(place, edit.Inserted.ToString());
        }

        var edits = Gen.Select(Gen.Int[0, 1000], Gen.Int[0, 2], Gen.Char[Alphabet]).Array[1, 4];
        Gen<string> mutated = Gen.Select(Text.Random(3), edits, (text, all) => all.Aggregate(text, Edit));
        int refused = 0;
        foreach (string text in Text.Draw(Gen.OneOf(mutated, Gen.String[Gen.Char[Alphabet], 0, 12]), 10_000))
        {
            FormulaParser.RangeName(text, Text.Scope);
            Action[] readers =
            [
                () => Text.Parse(text).Derivative(0).At(1, 2, 3),
                () => FormulaParser.ParseCall(text, default, Text.Scope),
                () => FormulaParser.ParseRange(text, default, Text.Scope),
            ];
            foreach (Exception thrown in readers.Select(Record.Exception).OfType<Exception>())
            {
                bool isInside = thrown is FaultException { Finding.Site: { Start: >= 0, Length: >= 0 } site }
                    && site.Start + site.Length <= text.Length;
                Assert.True(isInside, $"{text}: {thrown}");
                refused++;
            }
        }

        Assert.InRange(refused, 10_000, 29_900);
    }
}
