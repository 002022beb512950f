using Variates.Generator.Planning;

namespace Variates.Generator.Emitting;

/// <summary>Writes the <c>Couple</c> methods of a normal vector, which replace its uniforms by its components.</summary>
internal sealed class NormalCoupling(NormalVector normal, SourceWriter code)
{
    /// <summary>The object that answers <c>Density</c>.</summary>
    public const string Density = MemberPlan.SamplerType + ".Density.Instance";

    /// <summary>Up to here a draw is straight-line code. Beyond, the vectorized loop over the matrix is faster.</summary>
    private const int MostUnrolled = 8;

    private const string Correlate = $"{Code.NormalVectors}.Transform(points, Centre, Root, points);";

    private readonly int n = normal.Mean.Length;

    public void Write(SourceWriter tables)
    {
        code.Summary("The mean.").Line($"public static {Code.ReadOnlyDoubles} Centre => Table.Centre;");
        code.Summary("A matrix, column by column, whose product with its transpose is the covariance matrix.");
        code.Line($"public static {Code.ReadOnlyDoubles} Root => Table.Root;");
        WriteScalar();
        WriteSpans();
        WriteTables(tables);
    }

    private static string X(int index) => "x" + Code.Literal(index + 1);

    private static string Z(int index) => "z" + Code.Literal(index + 1);

    private IEnumerable<string> Each(Func<int, string> item) => Enumerable.Range(0, n).Select(item);

    private void Lines(Func<int, string> line) => code.Line(string.Join("\n", Each(line)));

    private void WriteScalar()
    {
        code.Summary("Replaces each uniform by a component: the mean plus the root times standard normals.");
        string header = $"public static void Couple({Code.List(Each(index => "ref double " + X(index)))})";
        using (code.Block(n <= MostUnrolled ? $"{Code.Inline}\n{header}" : header))
        {
            if (n > MostUnrolled)
            {
                code.Line($"{Code.Doubles} points = stackalloc double[] {{ {Code.List(Each(X))} }};").Line(Correlate);
                Lines(row => $"{X(row)} = points[{Code.Literal(row)}];");
                return;
            }

            string Term(int row, int column) => $"{Code.Literal(normal.Root.Columns[(column * n) + row])} * {Z(column)}";

            Lines(index => $"double {Z(index)} = {Code.NormalVectors}.Standard({X(index)});");
            Lines(row => $"{X(row)} = {Code.Literal(normal.Mean[row])} + ({string.Join(" + ", Each(column => Term(row, column)))});");
        }
    }

    private void WriteSpans()
    {
        string width = Code.Literal(n);
        code.Summary("Gives the same bits over one block of draws.");
        using (code.Block($"public static void Couple({Code.List(Each(index => $"{Code.Doubles} {X(index)}"))})"))
        {
            code.Line($"{Code.Doubles} points = stackalloc double[{width} * {X(0)}.Length];");
            Lines(index => $"{Code.Services}.Points.SetCoordinate({X(index)}, {width}, points.Slice({Code.Literal(index)}));");
            code.Line(Correlate);
            Lines(index => $"{Code.Batch}.Column(points.Slice({Code.Literal(index)}), {width}, {X(index)});");
        }
    }

    private void WriteTables(SourceWriter tables)
    {
        using (tables.Block("private static class Table"))
        {
            tables.Line($"public static readonly double[] Centre = {{ {Code.List(normal.Mean.Select(Code.Literal))} }};");
            tables.Gap().Line("public static readonly double[] Root =\n{");
            string Column(int column) => $"    {Code.List(normal.Root.Columns.Skip(column * n).Take(n).Select(Code.Literal))},";
            tables.Line(string.Join("\n", Each(Column)));
            tables.Line("};");
        }

        const string Type = Code.Services + ".NormalDensity";
        using (tables.Gap().Block("internal static class Density"))
        {
            tables.Line($"public static readonly {Type} Instance = new {Type}(Centre, Root, {Code.Literal(normal.Root.Rank)});");
        }
    }
}
