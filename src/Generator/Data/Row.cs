using Sylvan.Data.Csv;

namespace Variates.Generator.Data;

/// <summary>The trimmed cells of a row that is not blank, and the line on which it starts.</summary>
internal readonly record struct Row(int Line, string[] Cells)
{
    /// <summary>The delimiter of a file with one column, in which a comma can only be part of a number.</summary>
    public const char NoDelimiter = '\u001F';

    /// <summary>Reads the rows that follow the first <paramref name="skippedLines"/> lines.</summary>
    public static IEnumerable<Row> ReadAll(string text, char delimiter, int skippedLines, DataOptions options, CancellationToken cancellation)
    {
        using var lines = new StringReader(text);
        int line = 1;
        for (; line <= skippedLines; line++)
        {
            lines.ReadLine();
        }

        // By default the reader takes a row that starts with # for a comment, and would drop a spreadsheet's #DIV/0!.
        var format = new CsvDataReaderOptions { HasHeaders = false, Delimiter = delimiter, Comment = '\0', MaxBufferSize = int.MaxValue / 2 };
        CsvDataReader? reader = null;
        try
        {
            while (Advance(ref reader, lines, format, line, options))
            {
                cancellation.ThrowIfCancellationRequested();
                var cells = new string[reader!.RowFieldCount];
                int start = line++;
                for (int i = 0; i < cells.Length; i++)
                {
                    string cell = reader.GetString(i);
                    line += cell.IndexOf('\n') < 0 ? 0 : cell.Count(c => c == '\n');
                    cells[i] = Trim(cell);
                }

                if (Array.Exists(cells, cell => cell.Length > 0))
                {
                    yield return new Row(start, delimiter == ' ' ? Array.FindAll(cells, cell => cell.Length > 0) : cells);
                }
            }
        }
        finally
        {
            reader?.Dispose();
        }
    }

    private static bool Advance(ref CsvDataReader? reader, TextReader lines, CsvDataReaderOptions format, int line, DataOptions options)
    {
        try
        {
            reader ??= CsvDataReader.Create(lines, format);
            return reader.Read();
        }
        catch (CsvFormatException)
        {
            throw options.Error(line, "A quote is not closed, or text follows the closing quote. Inside a quoted cell, write a quote twice.");
        }
    }

    // After ", " the quotes are part of the cell as far as CSV goes, but nobody means that.
    private static string Trim(string cell)
    {
        cell = cell.Trim();
        return cell.Length > 1 && cell[0] == '"' && cell[cell.Length - 1] == '"' ? cell.Substring(1, cell.Length - 2).Trim() : cell;
    }
}
