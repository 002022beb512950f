using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Variates.Generator.Analyzers;

/// <summary>
/// Maps characters of a string's value back to the source, through escapes, doubled quotes and the margins of raw literals.
/// </summary>
internal static class FormulaText
{
    private const int ShortEscapeDigits = 4;
    private const int LongEscapeDigits = 8;

    /// <summary>Returns null unless the characters lie in one literal, which may be a term of a sum of literals.</summary>
    public static TextSpan? Locate(ExpressionSyntax expression, int start, int length)
    {
        static bool OnlyJoins(SyntaxToken token) =>
            token.Kind() is SyntaxKind.PlusToken or SyntaxKind.OpenParenToken or SyntaxKind.CloseParenToken;

        foreach (SyntaxToken token in expression.DescendantTokens().Where(token => !OnlyJoins(token)))
        {
            if (token is not { Parent: LiteralExpressionSyntax, Value: string value })
            {
                return null;
            }

            if (start + length <= value.Length)
            {
                List<TextSpan> spans = Spans(token.Text, value);
                return start < 0 || spans.Count != value.Length
                    ? null
                    : TextSpan.FromBounds(token.SpanStart + spans[start].Start, token.SpanStart + spans[start + length - 1].End);
            }

            start -= value.Length;
        }

        return null;
    }

    /// <summary>For each character of the value, where it is spelt in the literal.</summary>
    private static List<TextSpan> Spans(string literal, string value) =>
        literal.StartsWith("\"\"\"", StringComparison.Ordinal) ? Raw(literal, value)
        : literal[0] == '@' ? Verbatim(literal)
        : Regular(literal, value);

    private static List<TextSpan> Regular(string literal, string value)
    {
        var spans = new List<TextSpan>();
        for (int at = 1; at < literal.Length - 1 && spans.Count < value.Length; at = spans[spans.Count - 1].End)
        {
            int length = literal[at] != '\\' ? 1 : 2 + literal[at + 1] switch
            {
                'u' => ShortEscapeDigits,
                'U' => LongEscapeDigits,
                'x' => literal.Skip(at + 2).Take(ShortEscapeDigits).TakeWhile(Uri.IsHexDigit).Count(),
                _ => 0,
            };
            bool pair = length == 2 + LongEscapeDigits && char.IsHighSurrogate(value[spans.Count]);
            spans.AddRange(Enumerable.Repeat(new TextSpan(at, length), pair ? 2 : 1));
        }

        return spans;
    }

    private static List<TextSpan> Verbatim(string literal)
    {
        var spans = new List<TextSpan>();
        for (int at = 2; at < literal.Length - 1; at = spans[spans.Count - 1].End)
        {
            spans.Add(new(at, literal[at] == '"' ? 2 : 1));
        }

        return spans;
    }

    /// <summary>A raw literal has no escapes. On several lines, each line of the value is the end of a line of the source.</summary>
    private static List<TextSpan> Raw(string literal, string value)
    {
        TextLineCollection source = SourceText.From(literal).Lines;
        if (source.Count == 1)
        {
            return [.. Enumerable.Range((literal.Length - value.Length) / 2, value.Length).Select(at => new TextSpan(at, 1))];
        }

        IEnumerable<int> PlacesOf(TextLine line) =>
            Enumerable.Range(source[line.LineNumber + 1].End - line.Span.Length, line.SpanIncludingLineBreak.Length);

        IEnumerable<TextLine> lines = SourceText.From(value).Lines.Take(source.Count - 2);
        return [.. lines.SelectMany(PlacesOf).Select(at => new TextSpan(at, 1))];
    }
}
