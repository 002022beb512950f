using CsCheck;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Parsing;

namespace Variates.Compiler.Tests.Formulas;

/// <summary>Formulas in x, a and b (slots 0 to 2), written out or drawn at random.</summary>
internal static class Text
{
    public static readonly Scope Scope = Scope.Empty.With("x", new Variable(0)).With("a", new Variable(1)).With("b", new Variable(2));

    public static readonly string[] Smooth =
    [
        "exp", "expm1", "log", "log1p", "sqrt", "cbrt", "sin", "cos", "tan", "asin", "acos", "atan",
        "sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "erf", "erfc", "normcdf", "norminv", "gamma", "lgamma",
    ];

    private static readonly string[] SmoothPairs = ["beta({0}, {1})", "gammainc(2.5, {0})", "betainc(2, 0.5, {0})"];

    private static readonly string[] RoughPairs =
    [
        "min({0}, {1})", "max({0}, {1})", "({0} < 1 ? {1} : x)",
        "beta({0}, {1})", "choose({0}, {1})", "gammainc({0}, {1})", "betainc(2, {0}, {1})",
    ];

    public static Expr Parse(string text) => FormulaParser.Parse(text, default, Scope);

    public static Wide At(this Expr formula, params Wide[] slots) => new Tape(formula).Evaluate(slots);

    public static void AssertClose(Wide expected, Wide actual, double tolerance, object? context = null) =>
        Assert.True(
            expected == actual || Wide.Abs(actual - expected) <= Wide.Abs(expected) * tolerance,
            $"{context}: expected {expected.ToString(18)}, got {actual.ToString(18)}");

    /// <summary>Values from a fixed seed. CsCheck's own seed fixes only its first case.</summary>
    public static IEnumerable<T> Draw<T>(Gen<T> generator, int count)
    {
        var random = new PCG(1, 20240229);
        return Enumerable.Range(0, count).Select(i => generator.Generate(random, null, out _));
    }

    public static Gen<T> Pick<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    public static Gen<string> Random(int depth, bool rough = true)
    {
        Gen<string> leaf = Pick("x", "x", "x", "1", "2", "0.5", "3", "0.1", "pi");
        if (depth == 0)
        {
            return leaf;
        }

        Gen<string> inner = Random(depth - 1, rough);
        string[] functions = rough ? [.. Smooth, "abs", "sign", "floor", "ceil", "-"] : [.. Smooth, "-"];
        return Gen.Frequency(
            (1, leaf),
            (5, Gen.Select(inner, Pick("+", "-", "-", "*", "/"), inner, (left, op, right) => $"({left} {op} {right})")),
            (1, Gen.Select(inner, Pick("2", "3", "-1", "0.5", "-1.5", "x"), (left, right) => $"({left})^{right}")),
            (3, Gen.Select(Pick(functions), inner, (f, argument) => $"{f}({argument})")),
            (1, Gen.Select(
                Pick(rough ? RoughPairs : SmoothPairs),
                inner,
                inner,
                (form, first, second) => string.Format(null, form, first, second))));
    }
}
