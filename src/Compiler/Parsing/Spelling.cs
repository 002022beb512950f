namespace Variates.Compiler.Parsing;

/// <summary>Finds what a misspelt name was meant to be.</summary>
internal static class Spelling
{
    // One slip in three letters is still the same word; more than three slips make another one.
    private const int LettersPerSlip = 3;
    private const int MostSlips = 3;

    /// <summary>The first of the candidates nearest to the name, letter case aside, or null if none is near.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates)
    {
        string? best = null;
        int bound = Math.Min(MostSlips, name.Length / LettersPerSlip) + 1;
        foreach (string candidate in candidates)
        {
            if (Math.Abs(candidate.Length - name.Length) < bound && Distance(name, candidate) is var distance && distance < bound)
            {
                (best, bound) = (candidate, distance);
            }
        }

        return best;
    }

    // The Damerau-Levenshtein distance in its restricted form: insertions, deletions, changes and swaps of neighbours.
    private static int Distance(string a, string b)
    {
        const int Longest = 200;
        if (a.Length > Longest)
        {
            return int.MaxValue;
        }

        int[] older = new int[b.Length + 1], previous = new int[b.Length + 1], row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            (older, previous, row) = (previous, row, older);
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(previous[j], row[j - 1]) + 1, previous[j - 1] + (Same(a[i - 1], b[j - 1]) ? 0 : 1));
                if (i > 1 && j > 1 && Same(a[i - 1], b[j - 2]) && Same(a[i - 2], b[j - 1]))
                {
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
                }
            }
        }

        return row[b.Length];
    }

    private static bool Same(char a, char b) => char.ToUpperInvariant(a) == char.ToUpperInvariant(b);
}
