using System.Text;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Parsing;

internal enum TokenKind
{
    End,
    Number,
    Name,
    Symbol,

    /// <summary>An exponent in raised digits.</summary>
    Superscript,
}

/// <summary>A word of a formula. <paramref name="Text"/> is its plain spelling, which need not be the one written.</summary>
internal readonly record struct Token(TokenKind Kind, string Text, int Start, int End)
{
    public bool Is(string symbol) => Kind == TokenKind.Symbol && Text == symbol;
}

/// <summary>Cuts a formula into tokens.</summary>
internal sealed class Lexer(string text, Site site, Scope scope)
{
    private const string RaisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    // Longer spellings come before those that they start with.
    private static readonly (string Written, string Plain)[] Symbols =
    [
        ("**", "^"), ("<=", "<="), (">=", ">="), ("==", "=="), ("!=", "!="), ("&&", "&&"), ("||", "||"),
        .. "+-*/^()<>!?:,=√".Select(symbol => (symbol.ToString(), symbol.ToString())),
        ("−", "-"), ("–", "-"), ("·", "*"), ("⋅", "*"), ("×", "*"), ("∗", "*"), ("÷", "/"),
        ("≤", "<="), ("≥", ">="), ("≠", "!="),
    ];

    private int position;
    private int openIndices;
    private bool afterLookup;

    /// <summary>A syntax fault at the characters from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    public static FaultException Error(Site site, int start, int end, string message, Remedy? remedy = null) =>
        new(Fault.Syntax, site with { Start = start, Length = end - start }, message, remedy);

    public List<Token> Read()
    {
        var tokens = new List<Token>();
        do
        {
            // A zero-width space or a byte-order mark comes along when a formula is copied from a page.
            while (position < text.Length && (char.IsWhiteSpace(text[position]) || text[position] is '\u200B' or '\uFEFF'))
            {
                position++;
            }

            Token token = Next();
            tokens.Add(token);
            afterLookup = token.Kind == TokenKind.Name && scope.FindLookup(token.Text) is not null;
        }
        while (tokens[tokens.Count - 1].Kind != TokenKind.End);
        return tokens;
    }

    private static bool IsDigit(char c) => c is >= '0' and <= '9';

    private static bool StartsName(char c) => (char.IsLetter(c) && c != 'π') || c == '_';

    private static bool ContinuesName(char c) => StartsName(c) || IsDigit(c);

    private static string Advice(char c) => c switch
    {
        '|' => "Write abs(x) for an absolute value, and || for \"or\".",
        '&' => "Write && for \"and\".",
        '%' => "Write a percentage as a fraction, and a remainder as a - b * floor(a / b).",
        '[' or ']' => "Use round brackets. Square ones follow only the name of a [Lookup].",
        '{' or '}' => "Use round brackets.",
        '\\' => "Write the formula as plain arithmetic, not as LaTeX.",
        _ => "A formula is one arithmetic expression.",
    };

    private char At(int index) => index < text.Length ? text[index] : '\0';

    private Token Next()
    {
        int start = position;
        char c = At(start);
        if (start == text.Length)
        {
            return new Token(TokenKind.End, "", start, start);
        }

        if (IsDigit(c) || (c == '.' && IsDigit(At(start + 1))))
        {
            return Numeral();
        }

        if (StartsName(c) || c is 'π' or '∞')
        {
            position++;
            while (StartsName(c) && (ContinuesName(At(position)) || (At(position) == '.' && StartsName(At(position + 1)))))
            {
                position++;
            }

            return new Token(TokenKind.Name, text.Substring(start, position - start), start, position);
        }

        if (RaisedDigits.IndexOf(At(c == '⁻' ? start + 1 : start)) >= 0)
        {
            var digits = new StringBuilder(c == '⁻' ? "-" : "");
            for (position += digits.Length; RaisedDigits.IndexOf(At(position)) is >= 0 and var digit; position++)
            {
                digits.Append((char)('0' + digit));
            }

            return new Token(TokenKind.Superscript, digits.ToString(), start, position);
        }

        // Square brackets are for lookups alone, so elsewhere they get the advice below.
        if ((c == '[' && afterLookup) || (c == ']' && openIndices > 0))
        {
            openIndices += c == '[' ? 1 : -1;
            return new Token(TokenKind.Symbol, c.ToString(), start, ++position);
        }

        foreach ((string written, string plain) in Symbols)
        {
            if (c == written[0] && (written.Length == 1 || At(start + 1) == written[1]))
            {
                position += written.Length;
                return new Token(TokenKind.Symbol, plain, start, position);
            }
        }

        int length = char.IsSurrogatePair(text, start) ? 2 : 1;
        bool isUnprintable = char.IsControl(c) || (char.IsSurrogate(c) && length == 1);
        string shown = isUnprintable ? FormattableString.Invariant($"U+{(int)c:X4}") : $"'{text.Substring(start, length)}'";
        throw Error(site, start, start + length, $"The character {shown} has no meaning here. {Advice(c)}");
    }

    private Token Numeral()
    {
        int start = position;
        SkipDigits();
        if (At(position) == '.')
        {
            position++;
            SkipDigits();
        }

        int exponent = At(position + 1) is '+' or '-' or '−' ? position + 2 : position + 1;
        if (At(position) is 'e' or 'E' && IsDigit(At(exponent)))
        {
            position = exponent;
            SkipDigits();
        }

        string numeral = text.Substring(start, position - start).Replace("_", "").Replace('−', '-');
        if (At(position) is 'd' or 'D' or 'f' or 'F' or 'm' or 'M' && !ContinuesName(At(position + 1)))
        {
            string suffix = text.Substring(position++, 1);
            if (scope.Find(suffix) is not null)
            {
                string reason = $"{suffix} may be a C# suffix or the name. Write {numeral} or {numeral} * {suffix}.";
                throw Error(site, start, position, $"'{numeral}{suffix}' is ambiguous: {reason}");
            }
        }

        return new Token(TokenKind.Number, numeral, start, position);
    }

    private void SkipDigits()
    {
        while (IsDigit(At(position)) || (At(position) == '_' && IsDigit(At(position + 1))))
        {
            position++;
        }
    }
}
