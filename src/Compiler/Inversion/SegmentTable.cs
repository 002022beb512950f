using Variates.Compiler.Programs;
using static System.FormattableString;

namespace Variates.Compiler.Inversion;

/// <summary>Inverts by a search among segments, followed by the least arithmetic that all of them can share.</summary>
internal static class SegmentTable
{
    /// <summary>What a segment of each kind takes in the table, with the threshold that finds it.</summary>
    public const long DoublesPerAtom = 2, DoublesPerLine = 4, DoublesPerCurve = 12;

    /// <summary>Inverts one list of segments, or with a <paramref name="caseIndex"/> one of several.</summary>
    public static Inversion Invert(ProgramBuilder builder, Node u, Node? caseIndex, IReadOnlyList<List<Segment>> cases, double error)
    {
        double[][] thresholds = [.. cases.Select(segments => segments.Skip(1).Select(segment => segment.First).ToArray())];
        (Node position, int[] starts, int positions, string search) = Search(builder, u, caseIndex, thresholds);
        bool curves = cases.Any(segments => segments.Exists(segment => segment.Row is not null));
        bool atoms = cases.All(segments => segments.TrueForAll(segment => segment.IsAtom));
        Inverter.RequireRoom(positions * (atoms ? DoublesPerAtom : curves ? DoublesPerCurve : DoublesPerLine));

        double[] Tabulate(int rowLength, Func<Segment, double[]> row)
        {
            double[] table = new double[positions * rowLength];
            for (int i = 0; i < cases.Count; i++)
            {
                for (int j = 0; j < cases[i].Count; j++)
                {
                    row(cases[i][j]).CopyTo(table, (starts[i] + j) * rowLength);
                }
            }

            return table;
        }

        int count = cases.Sum(segments => segments.Count);
        string among = caseIndex is null
            ? Invariant($"one of {count:N0}")
            : Invariant($"the case, of {cases.Count:N0}, and one of {count:N0}");
        if (atoms)
        {
            double[] values = Tabulate(1, segment => [segment.Value]);
            Node EitherAtom() => builder.Select(
                builder.Less(u, builder.Constant(thresholds[0][0])), builder.Constant(values[0]), builder.Constant(values[1]));
            Node value = caseIndex is null && count == 2 ? EitherAtom() : Lattice.ValueAt(builder, values, position);
            return new(value, error, count == 1 ? "The law is one atom." : $"{search} {among} atoms.");
        }

        if (!curves)
        {
            Node value = builder.Line(Tabulate(3, segment => segment.LineRow()), position, u);
            return new(value, error, count == 1 ? "The quantile function is a line." : $"{search} {among} lines.");
        }

        Node t = builder.Line(Tabulate(3, segment => segment.PlaceRow()), position, u);
        double[] rows = Tabulate(ProgramBuilder.RowLength, segment => segment.PolynomialRow());
        return new(builder.Polynomial(rows, position, t), error, $"{search} {among} polynomials of degree 7.");
    }

    private static (Node Position, int[] Starts, int Positions, string Method) Search(
        ProgramBuilder builder, Node u, Node? caseIndex, double[][] thresholds)
    {
        if (caseIndex is null && thresholds[0].Length <= SearchLayout.LastWindow)
        {
            return (builder.Rank(u, thresholds[0]), [0], thresholds[0].Length + 1, "Comparisons of u pick");
        }

        var guide = new GuideTable(thresholds, uniform: true);
        Inverter.RequireRoom(2 * guide.Length);
        return (builder.Search(u, caseIndex, guide), guide.Starts, guide.Positions, "A guide table and a fixed number of comparisons pick");
    }
}
