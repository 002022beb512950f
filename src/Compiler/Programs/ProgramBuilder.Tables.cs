namespace Variates.Compiler.Programs;

// The operations that read the table. Every index is clamped, unless it comes from a search that cannot leave the table.
internal sealed partial class ProgramBuilder
{
    /// <summary>The coefficients of a polynomial of degree 7: one cache line.</summary>
    public const int RowLength = 8;

    /// <summary>2^-53, the least u and the least 1 - u.</summary>
    public const double LeastTail = 1.0 / (1L << 53);

    private readonly Dictionary<double[], double[]> tables = new(new SameBits());

    /// <summary>How many of the increasing thresholds are at most x; 0 for NaN.</summary>
    public Node Rank(Node x, double[] thresholds) => thresholds.Length switch
    {
        0 => Constant(0),
        _ when x.IsConstant => Constant(thresholds.Count(threshold => threshold <= x.Value)),
        <= SearchLayout.LastWindow => FromIndex(Intern(
            Operation.Count,
            [x],
            size: thresholds.Length,
            data: Share([.. thresholds, .. Enumerable.Repeat(GuideTable.Padding, SearchLayout.LastWindow - thresholds.Length)]))),
        _ => Search(x, null, new GuideTable([thresholds], uniform: false)),
    };

    /// <summary>The position of x in a guide table: the start of its case, plus its rank among that case's thresholds.</summary>
    public Node Search(Node x, Node? caseIndex, GuideTable guide) => FromIndex(Intern(
        caseIndex is null ? Operation.Search : Operation.SearchCase,
        caseIndex is null ? [Block(x)] : [Block(x), ToIndex(caseIndex, guide.Starts.Length)],
        size: guide.Positions - 1,
        data: Share(guide.Data),
        guide: guide));

    /// <summary>row * <paramref name="rowLength"/> + column. Where both come straight from searches, it is computed in integers.</summary>
    public Node GridIndex(Node row, int rowLength, Node column)
    {
        if (row is not { Operation: Operation.FromIndex, Operands: [var major] }
            || column is not { Operation: Operation.FromIndex, Operands: [var minor] }
            || ((long)major.Size * rowLength) + minor.Size > int.MaxValue)
        {
            return (row * rowLength) + column;
        }

        return FromIndex(Intern(Operation.JoinIndices, [major, minor, Constant(rowLength)], size: (major.Size * rowLength) + minor.Size));
    }

    /// <summary>The value at an index, which is clamped and rounded down.</summary>
    public Node Load(double[] values, Node index)
    {
        int count = Rows(values, 1);
        return index.IsConstant || count == 1
            ? Constant(values[(int)Evaluation.Arithmetic(Operation.ToIndex, index.Value, count - 1, 0, 0)])
            : Intern(Operation.Load, [ToIndex(index, count)], size: count, data: Share(values));
    }

    /// <summary>value + slope * (x - origin), for one of a list of lines kept as origin, value and slope.</summary>
    public Node Line(double[] lines, Node index, Node x) => Rows(lines, 3) == 1
        ? lines[1] + (lines[2] * (x - lines[0]))
        : Intern(Operation.Line, [ToIndex(index, lines.Length / 3), Block(x)], size: lines.Length / 3, data: Share(lines));

    /// <summary>
    /// The polynomial of one cell, in one to three variables. A cell holds 8^n monomial coefficients, of degree 7 in each
    /// variable, with the last variable varying fastest.
    /// </summary>
    public Node Polynomial(double[] cells, Node index, params Node[] t)
    {
        if (t.Length is < 1 or > 3)
        {
            throw new ArgumentException("A polynomial has one, two or three variables.", nameof(t));
        }

        Node row = ToIndex(index, Rows(cells, 1 << (3 * t.Length)));
        return Intern(Operation.Polynomial1 + (t.Length - 1), [row, .. t.Select(Block)], data: Share(cells));
    }

    /// <summary>
    /// The polynomial of the cell that a position falls in. Its variables are up to two leading ones, and then the place in the cell
    /// from -1 to 1. The guide has a row of zones for each function, whose cells must lie in order. The position is clamped inside (0, 1).
    /// </summary>
    public Node ZonedPolynomial(Zoning zoning, ZoneEntry[] guide, double[] cells, Node row, Node position, params Node[] leading)
    {
        if (leading.Length > 2)
        {
            throw new ArgumentException("A polynomial has one, two or three variables.", nameof(leading));
        }

        double[] entries = Array.ConvertAll(guide, entry => entry.Packed);
        Node inside = Block(Uniform(position));
        Node zone = Intern(zoning.Operation, [ToIndex(row, Rows(entries, zoning.Count)), inside], size: entries.Length - 1);
        Operation operation = Operation.ZonedPolynomial1 + leading.Length;
        return Intern(operation, [zone, inside, .. leading.Select(Block)], size: entries.Length, data: Share([.. entries, .. cells]));
    }

    /// <summary>
    /// A quantile function in 2^bits cells for each octave of the nearer tail, from 2^-53 up, and a last cell for 1/2. The
    /// lower tail's rows alternate with the upper's, or in an odd curve serve for both. u must be <see cref="Uniform"/>.
    /// For <see cref="Operation.Octaves"/> the cells start at 1, and the caller must keep x inside them.
    /// </summary>
    public Node Curve(Operation kind, double[] cells, int bits, Node x) => Intern(kind, [Block(x)], size: bits, data: Share(cells));

    /// <summary>A quantile function in the short cells that a recipe unpacks from series. u must be <see cref="Uniform"/>.</summary>
    public Node Curve(CurveRecipe recipe, double[] series, Node u) =>
        Intern(recipe.Operation, [Block(u)], size: recipe.Bits, data: Share(series), recipe: recipe);

    /// <summary>A value that is sure to lie in [2^-53, 1 - 2^-53]. Input 0 is, by the contract of every sampler.</summary>
    public Node Uniform(Node u) => u is { Operation: Operation.Input, Size: 0 } ? u : Clamp(u, LeastTail, 1 - LeastTail);

    private static int Rows(double[] table, int rowLength) => table.Length > 0 && table.Length % rowLength == 0
        ? table.Length / rowLength
        : throw new ArgumentException("A table must be one or more whole rows.", nameof(table));

    private Node FromIndex(Node index) => Intern(Operation.FromIndex, [index]);

    private Node ToIndex(Node x, int count) => x.Operation == Operation.FromIndex && x.Operands[0].Size < count
        ? x.Operands[0]
        : Intern(Operation.ToIndex, [x.Operation == Operation.Floor ? x.Operands[0] : x, Constant(count - 1)], size: count - 1);

    /// <summary>The loops that read the table take whole blocks, so a constant is first spread over one.</summary>
    private Node Block(Node x) => x.IsConstant ? Intern(Operation.Copy, [x]) : x;

    private double[] Share(double[] table)
    {
        if (!tables.TryGetValue(table, out double[]? shared))
        {
            shared = (double[])table.Clone();
            tables[shared] = shared;
        }

        return shared;
    }

    private sealed class SameBits : IEqualityComparer<double[]>
    {
        public bool Equals(double[]? x, double[]? y) =>
            x!.Length == y!.Length && x.Select(BitConverter.DoubleToInt64Bits).SequenceEqual(y.Select(BitConverter.DoubleToInt64Bits));

        public int GetHashCode(double[] table)
        {
            int hash = table.Length;
            foreach (double value in table)
            {
                hash = (31 * hash) + BitConverter.DoubleToInt64Bits(value).GetHashCode();
            }

            return hash;
        }
    }
}
