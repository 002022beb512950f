using System.Text.RegularExpressions;

namespace Variates.Runtime.Tests.Samplers;

/// <summary>Makes texts that are nearly right, by a few random edits of right ones. The same seed gives the same texts.</summary>
internal sealed partial class TextMutator(ulong seed, IReadOnlyList<string> originals)
{
    private static readonly string[] Numbers =
    [
        "0", "1", "-1", "2", "3", "0.5", "0.1", "7", "100", "0.999999", "1e-9", "1e9", "1e15", "1e-300", "1e300", "1e400", "1e-400",
        "1e99999999999999999999", "inf", "-inf", "(0/0)", "pi", "2147483648", "9007199254740993", "1.", ".5", "1_000", "0,5",
    ];

    private static readonly string[] Words =
    [
        "x", "k", "u", "e", "tau", "normal", "uniform", "gamma", "beta", "cauchy", "lognormal", "poisson", "binomial", "weibull", "pert",
        "pareto", "gev", "rice", "zipf", "categorical", "mixture", "truncate", "density", "mass", "cdf", "quantile", "sum", "order",
        "mean", "stddev", "mode", "median", "p0", "p5", "p99.9", "p100", "p101", "scale", "from", "to", "min", "max", "besseli", "choose",
    ];

    private static readonly string[] Functions =
    [
        "exp", "log", "sqrt", "abs", "floor", "ceil", "sign", "sin", "tan", "atan", "asin", "tanh", "erf", "normcdf", "norminv", "lgamma",
        "factorial", "-", "1 / ", "2^", "!", "√",
    ];

    private static readonly string[] Symbols =
    [
        "(", ")", ",", ":", "?", "+", "-", "*", "/", "^", "!", "<", "<=", "==", "=", "&&", "||", "[", "]", ".", " ", "²", "⁻", "∞", "\0",
        "\n", "\uD83D", "\u200B", "٣", "\"",
    ];

    private Xoshiro256PlusPlus rng = new(seed);

    public string Next()
    {
        string text = Pick(originals);
        for (int edits = 1 + rng.Next(3); edits > 0; edits--)
        {
            text = Edit(text);
        }

        return text;
    }

    [GeneratedRegex(@"(?<![a-z\d.])\d[\d.]*(e-?\d+)?")]
    private static partial Regex Numeral();

    [GeneratedRegex(@"\b[a-z][a-z\d]*")]
    private static partial Regex Name();

    private string Edit(string text)
    {
        int start = rng.Next(text.Length + 1);
        int length = rng.Next(Math.Min(8, text.Length - start) + 1);
        return rng.Next(12) switch
        {
            < 4 => Replace(text, Numeral(), Pick(Numbers)),
            4 => Replace(text, Name(), Pick(Words)),
            5 => Replace(text, Name(), Pick(Functions)),
            6 => Replace(text, Numeral(), Pick(originals)),
            7 => $"{Pick(Functions)}({text})",
            8 => $"{text} {Pick(["+", "-", "*", "/", "^", "<"])} {Pick(rng.Next(4) == 0 ? originals : Numbers)}",
            9 => text.Remove(start, length),
            10 => text.Insert(start, text.Substring(start, length)),
            _ => text.Insert(start, Pick(Symbols)),
        };
    }

    private string Replace(string text, Regex kind, string replacement)
    {
        MatchCollection found = kind.Matches(text);
        if (found.Count == 0)
        {
            return replacement;
        }

        Match chosen = found[rng.Next(found.Count)];
        return text.Remove(chosen.Index, chosen.Length).Insert(chosen.Index, replacement);
    }

    private string Pick(IReadOnlyList<string> choices) => choices[rng.Next(choices.Count)];
}
