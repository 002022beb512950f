using System.Text;
using System.Text.RegularExpressions;
using Variates.Compiler.Specs;

namespace Variates.Generator.Data;

/// <summary>Where a table starts and how it is delimited.</summary>
/// <param name="Line">The last line before the data; 0 if the file starts with data.</param>
/// <param name="Delimiter">The character between cells.</param>
/// <param name="Names">All the headings.</param>
/// <param name="Columns">The indices of the values, then of the weights and of the upper edges if there are any.</param>
internal sealed record Header(int Line, char Delimiter, string[] Names, int[] Columns)
{
    // Instruments write long preambles, but a search of the whole file would make a misspelt heading slow.
    private const int MostTitleLines = 200;

    // A heading may be wrapped inside its quotes.
    private const int MostHeaderLines = 8;

    private static readonly string[] MissingValues = ["na", "n/a", "#n/a", "nan", "null", "none", "inf", "infinity", "?"];

    public static Header Find(string text, DataOptions options, CancellationToken cancellation)
    {
        using var reader = new StringReader(text);
        string[] lines = [.. Enumerable.Range(0, MostTitleLines).Select(_ => reader.ReadLine()).OfType<string>()];
        if (options.Column is null)
        {
            return FindOnlyColumn(lines, options, cancellation);
        }

        string[] wanted = [.. new[] { options.Column, options.WeightColumn, options.UpperColumn }.OfType<string>()];
        char[] delimiters = options.Delimiter != 0 ? [options.Delimiter] : [Row.NoDelimiter, '\t', ';', ',', '|'];
        return Find(lines, wanted, delimiters, options, cancellation)
            ?? (options.Delimiter == 0 ? FindSpaced(lines, wanted, options, cancellation) : null)
            ?? throw NotFound(lines, wanted, delimiters, options, cancellation);
    }

    private static Header? Find(string[] lines, string[] wanted, char[] delimiters, DataOptions options, CancellationToken cancellation)
    {
        Header? found = null;
        for (int i = 0; i < lines.Length; i++)
        {
            Header? here = null;
            foreach (char delimiter in delimiters)
            {
                (string[] names, int height) = Split(lines, i, delimiter, options, cancellation);
                if (found?.Delimiter == delimiter && i >= found.Line && found.IsData(names))
                {
                    return found;
                }

                if ((here is null || names.Length > here.Names.Length)
                    && Array.TrueForAll(wanted, name => Matches(names, name, options).Length > 0))
                {
                    here = new Header(i + height, delimiter, names, [.. wanted.Select(name => OnlyMatch(names, name, i + 1, options))]);
                }
            }

            // A title may be the very word that heads the column, so a later match before any data takes its place.
            found = here ?? found;
        }

        return found;
    }

    // Any sentence has spaces, so they count as delimiters only if the next row has as many cells.
    private static Header? FindSpaced(string[] lines, string[] wanted, DataOptions options, CancellationToken cancellation)
    {
        Header? header = Find(lines, wanted, [' '], options, cancellation);
        int next = header is null ? -1 : Array.FindIndex(lines, header.Line, line => !string.IsNullOrWhiteSpace(line));
        return next >= 0 && Split(lines, next, ' ', options, cancellation).Cells.Length == header!.Names.Length ? header : null;
    }

    private bool IsData(string[] cells) => Columns[0] < cells.Length && LooksLikeValue(cells[Columns[0]]);

    private static Header FindOnlyColumn(string[] lines, DataOptions options, CancellationToken cancellation)
    {
        char delimiter = options.Delimiter != 0 ? options.Delimiter : Row.NoDelimiter;
        bool headed = false, afterText = false;

        // The second of two lines of text may be the heading under a title, or a faulty value under the heading.
        int doubtful = -1;
        for (int i = 0; i < lines.Length; i++)
        {
            string cell = Split(lines, i, delimiter, options, cancellation).Cells.FirstOrDefault() ?? "";
            string[] parts = cell.Split(',', ';', '\t', '|');
            if (!Array.Exists(parts, part => LooksLikeValue(part.Trim(' ', '"'))))
            {
                bool text = cell.Length > 0 && !cell.StartsWith("# ", StringComparison.Ordinal);
                doubtful = text ? (afterText ? i : -1) : doubtful;
                headed = text ? parts.Length == 1 : headed;
                afterText = text;
                continue;
            }

            if (doubtful >= 0)
            {
                throw options.Error(
                    doubtful + 1,
                    $"{Quoted.Cell(lines[doubtful])} is not a number. If it is the heading, under a title, set Column to it.");
            }

            // With no heading to count columns by, 12,5 may as well be two numbers.
            bool undecided = !headed && options.DecimalMark == 0 && lines.Skip(i).All(line => !line.Contains('.') && !line.Contains('"'))
                && lines.Skip(i).Any(line => line.Contains(','));
            return undecided || (parts.Length > 1 && !Numeral.IsValid(cell, '.') && !Numeral.IsValid(cell, ','))
                ? throw options.Error(
                    i + 1,
                    "The file seems to have several columns. "
                        + "Give it a header and set Column, or set DecimalMark if its commas are part of the numbers.")
                : new Header(i, delimiter, ["values"], [0]);
        }

        throw options.Error("The file has no rows of data.");
    }

    // Generous, so that a faulty first value is reported rather than taken for a title.
    private static bool LooksLikeValue(string cell) =>
        Regex.IsMatch(cell, @"^[-+<>~=$€£(.,\u2212\uFFFD ]*\d[^ ]*( [^ ]*)?$")
            || MissingValues.Contains(cell, StringComparer.OrdinalIgnoreCase);

    // The row that starts on a line, and how many lines it takes. A title need not be valid CSV.
    private static (string[] Cells, int Height) Split(
        string[] lines, int first, char delimiter, DataOptions options, CancellationToken cancellation)
    {
        string text = "";
        for (int height = 1; height <= MostHeaderLines && first + height <= lines.Length; height++)
        {
            text += lines[first + height - 1] + "\n";
            try
            {
                return (Row.ReadAll(text, delimiter, 0, options, cancellation).FirstOrDefault().Cells ?? [], height);
            }
            catch (FaultException)
            {
                // A quote is open, and may close on the next line.
            }
        }

        return ([], 1);
    }

    private static int OnlyMatch(string[] names, string name, int line, DataOptions options)
    {
        int[] matches = Matches(names, name, options);
        if (matches.Length == 1)
        {
            return matches[0];
        }

        string candidates = Quoted.Cells([.. matches.Select(i => names[i])]);
        throw options.Error(line, $"Several columns fit {Quoted.Cell(name)}: {candidates}. Give them distinct headings, in UTF-8.");
    }

    /// <summary>
    /// The closest kind of match wins: an exact one, then one apart from case, spacing and a comment sign, and last one apart from
    /// lost or doubtful letters.
    /// </summary>
    private static int[] Matches(string[] names, string name, DataOptions options)
    {
        string folded = Fold(name);
        Func<string, bool>[] tests =
        [
            heading => heading == name,
            heading => Fold(heading).Replace("ß", "SS") == folded.Replace("ß", "SS"),
            heading => heading.Contains(FileText.Lost) && FitsLostCharacters(Fold(heading), folded),
            heading => options.HasDoubtfulLetters && FitsLostCharacters(Fold(FileText.KeepOnlyAscii(heading)), folded),
        ];
        return tests
            .Select(test => Enumerable.Range(0, names.Length).Where(i => test(names[i])).ToArray())
            .FirstOrDefault(found => found.Length > 0)
            ?? [];
    }

    private static bool FitsLostCharacters(string heading, string name)
    {
        // One lost mark may stand for several bytes, or several for one character.
        // A name with no ASCII in it has only its length to go by.
        static string Outline(string text) => Regex.Replace(text, @"[^\x00-\x7F]+", "\uFFFD");
        return Outline(heading) == Outline(name) && (heading.Length == name.Length || name.Any(c => c is > ' ' and < '\u007F'));
    }

    private static string Fold(string heading)
    {
        // Normalize throws on halves of surrogate pairs and on non-characters.
        string composed = heading.Any(c => char.IsSurrogate(c) || c > FileText.Lost)
            ? heading
            : heading.Normalize(NormalizationForm.FormKC);
        return Regex.Replace(composed, @"\s+", " ").TrimStart('#').Trim().ToUpperInvariant();
    }

    private static FaultException NotFound(
        string[] lines, string[] wanted, char[] delimiters, DataOptions options, CancellationToken cancellation)
    {
        // The likeliest header has most of the wanted names, and then most cells that are not numbers.
        (int line, string[] names) = Enumerable.Range(0, lines.Length)
            .SelectMany(i => delimiters.Select(delimiter => (Line: i + 1, Split(lines, i, delimiter, options, cancellation).Cells)))
            .Where(row => row.Cells.Length > 0)
            .OrderByDescending(row => wanted.Count(name => Matches(row.Cells, name, options).Length > 0))
            .ThenByDescending(row => row.Cells.Count(cell => cell.Length > 0 && !LooksLikeValue(cell)))
            .FirstOrDefault();
        if (names is null)
        {
            return options.Error("The file is empty.");
        }

        string missing = wanted.First(name => Matches(names, name, options).Length == 0);
        return options.Error(line, $"No column is headed {Quoted.Cell(missing)}. The headings are {Quoted.Cells(names)}.");
    }
}
