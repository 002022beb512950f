using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Generator.Data;

/// <summary>Turns columns of cells into numbers, all with one decimal mark. Row i stands on line <paramref name="lines"/>[i].</summary>
internal sealed class NumberColumns(DataOptions options, List<int> lines, CancellationToken cancellation)
{
    /// <summary>Takes the mark of the first cell that fits only one. A cell that contradicts it then fails to parse.</summary>
    public char FindDecimalMark(List<string>[] columns, bool commaDelimited)
    {
        if (options.DecimalMark != 0)
        {
            return options.DecimalMark;
        }

        (int Line, string Cell)? ambiguous = null;
        for (int row = 0; row < lines.Count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (List<string> column in columns)
            {
                string cell = WithoutPercent(column[row]);
                string? withPoint = Numeral.ToInvariant(cell, '.'), withComma = Numeral.ToInvariant(cell, ',');
                if (withPoint is null || withComma is null)
                {
                    return (withPoint ?? withComma) is null ? throw NotANumber(row, column[row]) : withPoint is null ? ',' : '.';
                }

                // Where the decimal mark is a comma, programs do not also put commas between cells.
                if (withPoint != withComma && !(commaDelimited && cell.Contains('.')))
                {
                    ambiguous ??= (lines[row], cell);
                }
            }
        }

        return ambiguous is not (int line, string witness) ? '.' : throw options.Error(
            line,
            $"{Quoted.Cell(witness)} may be {Numeral.ToInvariant(witness, '.')} or {Numeral.ToInvariant(witness, ',')}, "
                + "and no other cell settles it. Set DecimalMark = '.' or DecimalMark = ','.");
    }

    public double[] Parse(List<string> cells, char mark)
    {
        var numbers = new double[cells.Count];
        for (int row = 0; row < numbers.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            Wide number = Wide.Parse(Numeral.ToInvariant(cells[row], mark) ?? throw NotANumber(row, cells[row]));

            // Adding 0 turns -0 into 0.
            numbers[row] = (double)number + 0.0;
            if (double.IsInfinity(numbers[row]) || (numbers[row] == 0 && !number.IsZero))
            {
                throw options.Error(lines[row], $"{Quoted.Cell(cells[row])} is outside the range of double.");
            }
        }

        return numbers;
    }

    public double[] ParseWeights(List<string> cells, char mark)
    {
        // Weights are relative, so a percent sign on all of them changes nothing.
        double[] weights = Parse(cells.TrueForAll(cell => cell[cell.Length - 1] == '%') ? cells.ConvertAll(WithoutPercent) : cells, mark);
        int negative = Array.FindIndex(weights, weight => weight < 0);
        double total = weights.Sum();
        return negative >= 0 ? throw options.Error(lines[negative], $"The weight {Quoted.Cell(cells[negative])} is negative.")
            : total == 0 ? throw options.Error("Every weight is 0.")
            : double.IsInfinity(total) ? throw options.Error("The weights add up to more than a double holds. Scale them down.")
            : weights;
    }

    private static string WithoutPercent(string cell) => cell[cell.Length - 1] == '%' ? cell.Substring(0, cell.Length - 1).TrimEnd() : cell;

    private FaultException NotANumber(int row, string cell)
    {
        string cause = Numeral.IsValid(cell, '.') || Numeral.IsValid(cell, ',')
            ? $"has another decimal mark than {(options.DecimalMark == 0 ? "the numbers before it" : "DecimalMark")}."
            : cell.Contains(FileText.Lost) ? "is not a number, and has a character from a legacy code page. Save the file as UTF-8."
            : "is not a number. Correct the cell or remove the row.";
        return options.Error(lines[row], $"{Quoted.Cell(cell)} {cause}");
    }
}
