using System.Globalization;
using System.Text;
using Variates.Compiler.Numerics;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Expressions;

/// <summary>Writes the constants of a text into it, so that it means the same with no scope.</summary>
internal static class LawText
{
    /// <summary>All that a wide number holds.</summary>
    private const int WideDigits = 32;

    /// <summary>A law expression with a numeral in place of each constant, and of each lookup with a constant index.</summary>
    /// <exception cref="FaultException">The text does not parse.</exception>
    public static string InlineLaw(string text, Scope scope)
    {
        var reader = new TokenReader(text, Site.Model, scope);
        LawParser.Parse(reader, scope);
        return Inline(text, reader);
    }

    /// <summary>The same for a plain formula, whose own variable must be in the scope.</summary>
    public static string InlineFormula(string text, Scope scope)
    {
        var reader = new TokenReader(text, Site.Model, scope);
        new Grammar(reader, scope).Formula();
        return Inline(text, reader);
    }

    private static string Inline(string text, TokenReader reader)
    {
        var result = new StringBuilder();
        int copied = 0;

        // A lookup comes before the constants in its index, which it replaces too.
        foreach (NamedConstant constant in reader.Constants.OrderBy(constant => constant.First))
        {
            Token first = reader[constant.First];
            if (first.Start < copied)
            {
                continue;
            }

            // In "2 a" or "normal a" the multiplication must now be written.
            Token before = constant.First == 0 ? default : reader[constant.First - 1];
            bool followsOperand = before.Kind is TokenKind.Name or TokenKind.Number or TokenKind.Superscript || before.Is(")") || before.Is("]");
            result.Append(text, copied, first.Start - copied).Append(followsOperand ? "* " : "").Append(Numeral(constant.Value));
            copied = reader[constant.Last].End;
        }

        return result.Append(text, copied, text.Length - copied).ToString();
    }

    private static string Numeral(Wide value)
    {
        if (!value.IsFinite)
        {
            return value.IsNaN ? "(0 / 0)" : value.Sign > 0 ? "(inf)" : "(-inf)";
        }

        double nearest = (double)value;
        bool isShort = !double.IsInfinity(nearest) && Wide.FromDecimal(nearest) == value;
        string digits = isShort ? nearest.ToString("R", CultureInfo.InvariantCulture) : value.ToString(WideDigits);
        return value.Sign < 0 ? $"({digits})" : digits;
    }
}
