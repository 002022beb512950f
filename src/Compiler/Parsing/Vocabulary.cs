using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Parsing;

/// <summary>A function as a formula spells it. <paramref name="Arity"/> is the least number of its arguments.</summary>
internal sealed record Word(int Arity, Func<Expr[], Expr> Build)
{
    /// <summary>Whether it takes any number of further arguments.</summary>
    public bool TakesMore { get; init; }

    /// <summary>True for a word that is newer than the first release, in which a user's constant of its name was a factor.</summary>
    public bool YieldsToNames { get; init; }
}

/// <summary>The built-in names, with the spellings that come pasted from C#, Python and R.</summary>
internal static class Vocabulary
{
    private static readonly string[] Libraries = ["System.Math.", "System.MathF.", "Math.", "MathF.", "double.", "np.", "numpy."];

    private static readonly Dictionary<string, Word> Words = ListWords();

    private static readonly Dictionary<string, Expr> Constants = new(StringComparer.OrdinalIgnoreCase)
    {
        ["pi"] = WideMath.Pi,
        ["π"] = WideMath.Pi,
        ["e"] = WideMath.E,
        ["inf"] = Wide.PositiveInfinity,
        ["∞"] = Wide.PositiveInfinity,
        ["infinity"] = Wide.PositiveInfinity,
        ["true"] = 1,
        ["false"] = 0,
    };

    // These have other meanings in a formula, or none, unless a library is named.
    private static readonly Dictionary<string, Expr> LibraryConstants = new(StringComparer.OrdinalIgnoreCase)
    {
        ["E"] = WideMath.E,
        ["Tau"] = 2 * WideMath.Pi,
        ["PositiveInfinity"] = Wide.PositiveInfinity,
        ["NegativeInfinity"] = Wide.NegativeInfinity,
    };

    public static IEnumerable<string> FunctionNames => Words.Keys;

    public static IEnumerable<string> ConstantNames => Constants.Keys;

    public static Word? FindFunction(string name) => Words.TryGetValue(WithoutLibrary(name), out Word? word) ? word : null;

    public static Expr? FindConstant(string name)
    {
        string bare = WithoutLibrary(name);
        if (bare.Length < name.Length && LibraryConstants.TryGetValue(bare, out Expr? value))
        {
            return value;
        }

        // A bare E is more likely an energy that was never declared than Euler's number.
        return name != "E" && Constants.TryGetValue(bare, out value) ? value : null;
    }

    public static string WithoutLibrary(string name)
    {
        string? prefix = Array.Find(Libraries, library => name.StartsWith(library, StringComparison.OrdinalIgnoreCase));
        return prefix is null ? name : name.Substring(prefix.Length);
    }

    private static Dictionary<string, Word> ListWords()
    {
        var words = new Dictionary<string, Word>(StringComparer.OrdinalIgnoreCase);
        Function[] named =
        [
            Exp, Expm1, Log, Log1p, Sqrt, Cbrt, Abs, Sign, Floor, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh,
            Erf, Erfc, Gamma, LogGamma, Beta, Choose, NormalCdf, NormalQuantile, GammaLower, BetaRegularized,
        ];
        foreach (Function function in named)
        {
            words[function.Name] = new Word(function.Arity, function.Of);
        }

        words["pow"] = new Word(2, Power.Of);
        words[BesselI.Name] = new Word(2, BesselI.Of) { YieldsToNames = true };
        words["min"] = new Word(2, a => Algebra.Balance(a, Min)) { TakesMore = true };
        words["max"] = new Word(2, a => Algebra.Balance(a, Max)) { TakesMore = true };
        words["log2"] = new Word(1, a => Log.Of(a) / WideMath.Ln2);
        words["log10"] = new Word(1, a => Log.Of(a) / WideMath.Log(10));
        words["ceil"] = words["ceiling"] = new Word(1, a => -Floor.Of(-a[0]));
        words["round"] = new Word(1, a => Floor.Of(a[0] + 0.5)) { YieldsToNames = true };
        words["factorial"] = new Word(1, a => Gamma.Of(a[0] + 1));
        words["ln"] = words["log"];
        words["sgn"] = words["sign"];
        words["Γ"] = words["gamma"];
        words["Φ"] = words["normcdf"];
        foreach (Function inverse in new[] { Asin, Acos, Atan, Asinh, Acosh, Atanh })
        {
            words["arc" + inverse.Name.Substring(1)] = words[inverse.Name];
        }

        return words;
    }
}
