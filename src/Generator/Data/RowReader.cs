using Variates.Compiler.Specs;

namespace Variates.Generator.Data;

/// <summary>
/// Splits text whose lines end in \n into rows of cells. Unlike a strict CSV reader it sees the quotes of a cell that has
/// spaces around it, as in <c>1, "Lyon, FR" , 3</c>. Missing them would shift the columns that follow.
/// </summary>
internal sealed class RowReader(string text, char delimiter, DataOptions options)
{
    private const char Quote = '"';

    private readonly List<string> cells = [];
    private int position;
    private int line = 1;

    public bool AtEnd => position >= text.Length;

    private bool AtEndOfRow => AtEnd || text[position] == '\n';

    private bool AtEndOfCell => AtEndOfRow || text[position] == delimiter;

    public void SkipLines(int count)
    {
        for (; line <= count && !AtEnd; position++)
        {
            line += text[position] == '\n' ? 1 : 0;
        }
    }

    /// <summary>Reads a row and its line end.</summary>
    public Row ReadRow()
    {
        int firstLine = line;
        cells.Clear();
        for (bool more = true; more; position++)
        {
            ReadCell();
            more = !AtEndOfRow;
        }

        line++;
        return new(firstLine, [.. cells]);
    }

    private void ReadCell()
    {
        int start = position;
        SkipPadding();
        if (!AtEnd && text[position] == Quote && ReadQuoted(isPadded: position > start) is { } quoted)
        {
            cells.Add(quoted);
            return;
        }

        while (!AtEndOfCell)
        {
            position++;
        }

        // A run of spaces is one delimiter.
        string cell = text.Substring(start, position - start).Trim();
        if (cell.Length > 0 || delimiter != ' ')
        {
            cells.Add(cell);
        }
    }

    /// <summary>
    /// Reads from an opening quote to the end of the cell. Returns null where the quotes are only part of the cell's text.
    /// </summary>
    private string? ReadQuoted(bool isPadded)
    {
        int opening = position;
        int closing = FindClosingQuote(opening);
        string inside = text.Substring(opening + 1, closing - opening - 1);
        int lineEnds = inside.Count(character => character == '\n');
        position = closing + 1;
        SkipPadding();
        if (!AtEndOfCell)
        {
            // In `1, "big" disk, 3` the cells are the same whether or not the quotes count.
            return isPadded && lineEnds == 0 && inside.IndexOf(delimiter) < 0 ? null : throw BadQuote();
        }

        // Two ditto marks in a column would otherwise pair up and swallow the row between them.
        string firstWords = inside.TrimStart(' ');
        if (isPadded && lineEnds > 0 && (firstWords[0] == delimiter || firstWords[0] == '\n'))
        {
            throw BadQuote();
        }

        line += lineEnds;
        return inside.Replace("\"\"", "\"").Trim();
    }

    private int FindClosingQuote(int opening)
    {
        int quote = text.IndexOf(Quote, opening + 1);
        while (quote >= 0 && quote + 1 < text.Length && text[quote + 1] == Quote)
        {
            quote = text.IndexOf(Quote, quote + 2);
        }

        return quote >= 0 ? quote : throw BadQuote();
    }

    private void SkipPadding()
    {
        while (!AtEndOfCell && char.IsWhiteSpace(text[position]))
        {
            position++;
        }
    }

    private FaultException BadQuote() =>
        options.Error(line, "A quote is not closed, or text follows the closing quote. Inside a quoted cell, write a quote twice.");
}
