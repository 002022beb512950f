using System.Text;

namespace Variates.Generator.Data;

/// <summary>Numbers as spreadsheets write them: either decimal mark, thousands in groups, a typographic minus.</summary>
internal static class Numeral
{
    public static bool IsValid(string cell, char mark) => ToInvariant(cell, mark) is not null;

    /// <summary>Rewrites a cell in the form -1234.5e6, or returns null if it is no number with this decimal mark.</summary>
    public static string? ToInvariant(string cell, char mark)
    {
        var plain = new StringBuilder(cell.Length);
        int at = 0;
        CopySign(cell, ref at, plain);
        int whole = CopyDigits(cell, ref at, plain), fraction = 0;
        if (whole is > 0 and <= 3 && cell[at - whole] != '0' && at < cell.Length && cell[at] != mark && IsGroupSeparator(cell[at]))
        {
            // The last group has three digits. Indian numerals have two in those before it.
            int group = 0;
            for (char separator = cell[at]; at < cell.Length && cell[at] == separator && group is 0 or 2 or 3;)
            {
                at++;
                group = Math.Max(1, CopyDigits(cell, ref at, plain));
            }

            if (group != 3)
            {
                return null;
            }
        }

        if (at < cell.Length && cell[at] == mark)
        {
            at++;
            fraction = CopyDigits(cell, ref at, plain.Append('.'));
        }

        if (at < cell.Length && cell[at] is 'e' or 'E')
        {
            at++;
            CopySign(cell, ref at, plain.Append('e'));
            if (CopyDigits(cell, ref at, plain) == 0)
            {
                return null;
            }
        }

        return whole + fraction > 0 && at == cell.Length ? plain.ToString() : null;
    }

    private static bool IsGroupSeparator(char c) => c is '.' or ',' or ' ' or '\'' or '\u2019' or '\u00A0' or '\u2009' or '\u202F';

    private static void CopySign(string cell, ref int at, StringBuilder plain)
    {
        if (at < cell.Length && cell[at] is '+' or '-' or '\u2212' or '\u2013')
        {
            plain.Append(cell[at++] == '+' ? '+' : '-');
        }
    }

    private static int CopyDigits(string cell, ref int at, StringBuilder plain)
    {
        int start = at;
        while (at < cell.Length && cell[at] is >= '0' and <= '9')
        {
            plain.Append(cell[at++]);
        }

        return at - start;
    }
}
