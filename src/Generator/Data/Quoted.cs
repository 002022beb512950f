namespace Variates.Generator.Data;

/// <summary>Text from a file as a message shows it: short, and on one line.</summary>
internal static class Quoted
{
    private const int LongestCell = 40;
    private const int MostCells = 12;

    public static string Cell(string cell) =>
        "'" + string.Concat(cell.Take(LongestCell).Select(c => char.IsControl(c) ? ' ' : c)) + (cell.Length > LongestCell ? "...'" : "'");

    public static string Cells(string[] cells) =>
        string.Join(", ", cells.Take(MostCells).Select(Cell)) + (cells.Length > MostCells ? ", ..." : "");
}
