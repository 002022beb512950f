using Microsoft.CodeAnalysis.Text;
using Variates.Compiler.Specs;

namespace Variates.Generator.Data;

/// <summary>Reads the file of an <c>[Empirical]</c> attribute: text, then rows, then numbers, then a law.</summary>
internal static class DataFile
{
    /// <summary>The most rows of data in one file.</summary>
    public const int MaxRows = 2_000_000;

    // What spreadsheets call the row that sums up a table. Read as a measurement, it would be a silent outlier.
    private static readonly string[] SummaryLabels =
        ["total", "totals", "grand total", "sum", "average", "mean", "summe", "gesamt", "gesamtergebnis", "totaal", "totale"];

    /// <summary>Reads a file as the compiler decoded it.</summary>
    /// <exception cref="FaultException">The file is unreadable, ambiguous or too long.</exception>
    public static DataSpec Read(SourceText file, DataOptions options, CancellationToken cancellation)
    {
        (string text, bool isLegacy) = FileText.Decode(file);
        return Read(text, options with { HasDoubtfulLetters = isLegacy }, cancellation);
    }

    /// <exception cref="FaultException">The file is unreadable, ambiguous or too long.</exception>
    public static DataSpec Read(string text, DataOptions options, CancellationToken cancellation)
    {
        CheckOptions(options);
        text = FileText.Repair(text, options);
        Header header = Header.Find(text, options, cancellation);
        (List<int> lines, List<string>[] cells) = ReadCells(text, header, options, cancellation);

        var numbers = new NumberColumns(options, lines, cancellation);
        char mark = numbers.FindDecimalMark(cells, commaDelimited: header.Delimiter == ',');
        double[] values = numbers.Parse(cells[0], mark);
        double[]? weights = options.WeightColumn is null ? null : numbers.ParseWeights(cells[1], mark);
        return options.UpperColumn is null
            ? Population.FromValues(values, weights, options)
            : Population.FromBins(values, numbers.Parse(cells[cells.Length - 1], mark), weights, lines, options);
    }

    private static void CheckOptions(DataOptions options)
    {
        if (options.DecimalMark is not ('\0' or '.' or ','))
        {
            throw options.Error("DecimalMark must be '.' or ','.");
        }

        if (options.Delimiter is '"' or '\r' or '\n' or '.' or '-' or '+' or > '~' || char.IsLetterOrDigit(options.Delimiter))
        {
            throw options.Error("Delimiter must be an ASCII character that is no letter, quote, line end or part of a number.");
        }

        if (options.Column is null && (options.WeightColumn ?? options.UpperColumn) is not null)
        {
            throw options.Error("Set Column to the heading of the values.");
        }
    }

    private static (List<int> Lines, List<string>[] Cells) ReadCells(
        string text, Header header, DataOptions options, CancellationToken cancellation)
    {
        List<int> lines = [];
        List<string>[] cells = [.. header.Columns.Select(_ => new List<string>())];
        string[] last = [];
        int summaries = 0;
        var widths = new RowWidths(header, options);
        foreach (Row row in Row.ReadAll(text, header.Delimiter, header.Line, options, cancellation))
        {
            if (lines.Count == MaxRows)
            {
                throw options.Error(
                    FormattableString.Invariant(
                        $"The file has more than the limit of {MaxRows:N0} rows. Count equal values into a WeightColumn, or bin them."),
                    Fault.Limit);
            }

            widths.Check(row);
            for (int i = 0; i < cells.Length; i++)
            {
                int column = header.Columns[i];
                cells[i].Add(column < row.Cells.Length && row.Cells[column].Length > 0
                    ? row.Cells[column]
                    : throw options.Error(
                        row.Line, $"The row has nothing under {Quoted.Cell(header.Names[column])}. Fill in the cell or remove the row."));
            }

            lines.Add(row.Line);
            last = row.Cells;
            summaries += IsSummaryLabel(last[0]) ? 1 : 0;
        }

        widths.CheckSurplusDelimiters();
        if (lines.Count == 0)
        {
            throw options.Error("The file has no rows of data.");
        }

        // A label that other rows have too is a category, not a summary.
        return lines.Count > 1 && summaries == 1 && IsSummaryLabel(last[0])
            ? throw options.Error(
                lines[lines.Count - 1],
                $"The last row, {Quoted.Cell(last[0])}, looks like a summary of the others. "
                    + "Remove it, or rename it if it is a measurement.")
            : (lines, cells);
    }

    private static bool IsSummaryLabel(string cell)
    {
        string label = cell.TrimEnd(':');
        return Array.Exists(SummaryLabels, summary => summary.Equals(label, StringComparison.OrdinalIgnoreCase));
    }
}
