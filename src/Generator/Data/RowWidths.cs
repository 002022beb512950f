using Variates.Compiler.Specs;

namespace Variates.Generator.Data;

/// <summary>Refuses rows whose cells may stand under the wrong headings, because of a stray delimiter or a missing cell.</summary>
internal sealed class RowWidths(Header header, DataOptions options)
{
    private int fewestCells = int.MaxValue;

    /// <summary>The widest row that has only empty cells beyond the headings, and would give other numbers if it were shifted.</summary>
    private Row? doubtful;

    public void Check(Row row)
    {
        int filled = Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1;
        bool lacksCell = header.Delimiter == ' ' && row.Cells.Length < header.Names.Length;
        if (filled > header.Names.Length || lacksCell)
        {
            throw WrongWidth(row.Line, lacksCell ? row.Cells.Length : filled);
        }

        fewestCells = Math.Min(fewestCells, row.Cells.Length);
        if (row.Cells.Length > (doubtful?.Cells.Length ?? header.Names.Length) && HasOtherReading(row))
        {
            doubtful = row;
        }
    }

    /// <summary>
    /// Some programs end every row with a delimiter. Where only some rows have one too many, it may stand inside a cell
    /// instead, and have pushed an empty last cell beyond the headings.
    /// </summary>
    public void CheckSurplusDelimiters()
    {
        if (doubtful is { } row && row.Cells.Length > fewestCells)
        {
            throw WrongWidth(row.Line, row.Cells.Length);
        }
    }

    private static bool IsNumber(string cell) => Numeral.IsValid(cell, '.') || Numeral.IsValid(cell, ',');

    private bool HasOtherReading(Row row)
    {
        int surplus = row.Cells.Length - header.Names.Length;
        int last = header.Columns.Max();
        return row.Cells.Skip(last + 1).Take(surplus).Any(IsNumber);
    }

    private FaultException WrongWidth(int line, int cells) => options.Error(
        line,
        FormattableString.Invariant($"The row has {cells} cells and the header has {header.Names.Length}. ")
            + "Put quotes around a cell that contains the delimiter, such as a number with a comma.");
}
