using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;

namespace Variates.Compiler.Formulas;

/// <summary>A smooth function on an interval, as polynomials through the Chebyshev points of equal cells.</summary>
internal sealed class FittedTable
{
    private const int Points = ProgramBuilder.RowLength;

    private readonly double from;
    private readonly double cellsPerUnit;
    private readonly int count;
    private readonly double[] cells;

    public FittedTable(double from, double to, int count, Func<Wide, Wide> f)
    {
        (this.from, this.count, cellsPerUnit) = (from, count, count / (to - from));
        Wide[] nodes = [.. Enumerable.Range(0, Points).Select(i => 0.5 - (0.5 * WideMath.Cos(WideMath.Pi * (i + 0.5) / Points)))];
        Wide[] ValuesIn(int cell) => Array.ConvertAll(nodes, t => f(from + ((cell + t) / cellsPerUnit)));
        cells = [.. Enumerable.Range(0, count).SelectMany(cell => Interpolate(nodes, ValuesIn(cell)))];
    }

    public Node At(Node x)
    {
        ProgramBuilder b = x.Builder;
        Node position = (from == 0 ? x : x - from) * cellsPerUnit, cell = b.Clamp(b.Floor(position), 0, count - 1);
        return b.Polynomial(cells, cell, position - cell);
    }

    // The method of Björck and Pereyra: divided differences, then Newton's form multiplied out.
    private static IEnumerable<double> Interpolate(Wide[] nodes, Wide[] values)
    {
        for (int order = 1; order < Points; order++)
        {
            for (int i = Points - 1; i >= order; i--)
            {
                values[i] = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - order]);
            }
        }

        for (int k = Points - 2; k >= 0; k--)
        {
            for (int i = k; i < Points - 1; i++)
            {
                values[i] -= nodes[k] * values[i + 1];
            }
        }

        return values.Select(value => (double)value);
    }
}
