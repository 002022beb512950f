namespace Variates.Generator.Data;

/// <summary>The trimmed cells of a row that is not blank, and the line on which it starts.</summary>
internal readonly record struct Row(int Line, string[] Cells)
{
    /// <summary>The delimiter of a file with one column, in which a comma can only be part of a number.</summary>
    public const char NoDelimiter = '\u001F';

    /// <summary>Reads the rows that follow the first <paramref name="skippedLines"/> lines.</summary>
    public static IEnumerable<Row> ReadAll(
        string text, char delimiter, int skippedLines, DataOptions options, CancellationToken cancellation)
    {
        var reader = new RowReader(text, delimiter, options);
        reader.SkipLines(skippedLines);
        while (!reader.AtEnd)
        {
            cancellation.ThrowIfCancellationRequested();
            Row row = reader.ReadRow();
            if (Array.Exists(row.Cells, cell => cell.Length > 0))
            {
                yield return row;
            }
        }
    }
}
