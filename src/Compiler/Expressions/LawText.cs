using System.Globalization;
using System.Text;
using Variates.Compiler.Numerics;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Expressions;

/// <summary>Writes the constants of a text into it, so that it means the same with no scope.</summary>
internal static class LawText
{
    /// <summary>The digits that tell any two doubles apart. Two numerals of this length hold all of a wide number.</summary>
    private const int DoubleDigits = 17;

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

    /// <summary>A number as text that may stand wherever a name can.</summary>
    public static string Numeral(Wide value)
    {
        if (!value.IsFinite)
        {
            return value.IsNaN ? "(0 / 0)" : value.Sign > 0 ? "(inf)" : "(-inf)";
        }

        double nearest = (double)value;
        if (!double.IsInfinity(nearest) && Wide.FromDecimal(nearest) == value)
        {
            string digits = nearest.ToString("R", CultureInfo.InvariantCulture);
            return digits[0] == '-' ? $"({digits})" : digits;
        }

        string leading = value.ToString(DoubleDigits);
        Wide rest = value - Wide.Parse(leading);
        return $"({leading} + {rest.ToString(DoubleDigits)})";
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
            string sign = EndsOperand(reader, constant.First - 1) ? "* " : "";
            result.Append(text, copied, first.Start - copied).Append(sign).Append(Numeral(constant.Value));
            copied = reader[constant.Last].End;
        }

        return result.Append(text, copied, text.Length - copied).ToString();
    }

    /// <summary>A '!' ends an operand where it is a factorial, and starts one where it is a negation.</summary>
    private static bool EndsOperand(TokenReader reader, int position)
    {
        while (position >= 0 && reader[position].Is("!"))
        {
            position--;
        }

        return position >= 0 && reader[position] is { Kind: not TokenKind.Symbol } or { Text: ")" or "]" };
    }
}
