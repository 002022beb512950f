using System.Globalization;
using System.Text;

namespace Variates.Compiler.Programs;

/// <summary>
/// Prints a program as C# 9. Bodies come as lines without indentation of their own. In each method, <c>table</c> is the
/// name by which the body reaches the class that <see cref="Table"/> declares.
/// </summary>
internal static class ProgramText
{
    public const string Services = "global::Variates.CompilerServices.";

    // Batch.Run has this many parameters for inputs.
    private const int MostSpans = 6;

    // Up to here a table is static data, which needs no initializer and so no check of one. The C# compiler takes about
    // 10 ms for each kilobyte written as numbers, so a larger one is carried as text.
    private const int MostStaticDoubles = 1 << 13;

    private const int BytesPerLine = 64;

    /// <summary>The body of a method from one double for each input to a double. u must be in [2^-53, 1 - 2^-53].</summary>
    public static IReadOnlyList<string> Scalar(SamplerProgram program, IReadOnlyList<string> arguments, string table) =>
        Stages.Split(new ScalarText(program, arguments, table).Lines("return "), arguments);

    /// <summary>
    /// The body of a method from a source's word, a ulong, to the draw for its uniform; or null, if the program has no
    /// quicker way than through the uniform.
    /// </summary>
    public static IReadOnlyList<string>? FromWord(SamplerProgram program, string word, string table) =>
        program.Nodes is [{ Operation: Operation.Input, Size: 0 }, { Operation: >= Operation.Curve and <= Operation.SingleCurve }] ? Scalar(program, [word], table) : null;

    /// <summary>The body of a method from one span of doubles for each input to a span of the same length, which may be one of them.</summary>
    public static IReadOnlyList<string> Spans(SamplerProgram program, IReadOnlyList<string> inputs, string output, string table)
    {
        IReadOnlyList<int> read = program.Layout.ReadInputs;
        if (read.Count <= MostSpans)
        {
            return [$"{Services}Batch.Run({string.Join(", ", [$"{table}.Blocks", output, .. read.Select(input => inputs[input])])});"];
        }

        string lane = ScalarText.Unused("lane", [.. inputs, output]);
        return
        [
            $"for (int {lane} = 0; {lane} < {output}.Length; {lane}++)",
            "{",
            .. new ScalarText(program, [.. inputs.Select(input => $"{input}[{lane}]")], table).Lines($"{output}[{lane}] = ").Select(line => line.Length == 0 ? line : "    " + line),
            "}",
        ];
    }

    /// <summary>The statement that fills a span of any value type with draws, for a program whose only input is u.</summary>
    public static string Fill(string rng, string into, string table) => $"{Services}Batch.Fill(ref {rng}, {table}.Blocks, {into});";

    /// <summary>The members of a static class that holds the table. Every program has one.</summary>
    public static IReadOnlyList<string> Table(SamplerProgram program)
    {
        const string Property = "internal static global::System.ReadOnlySpan<byte>";
        double[] table = program.Layout.Table;
        byte[] bytes = new byte[table.Length * sizeof(double)];
        Buffer.BlockCopy(table, 0, bytes, 0, bytes.Length);
        if (table.Length > MostStaticDoubles)
        {
            return
            [
                $"{Property} Bytes => Heap.Table.Bytes;",
                string.Empty,
                $"{Property} Blocks => Bytes;",
                string.Empty,
                $"[{Services}GeneratedModel(\"{Convert.ToBase64String(bytes)}\")]",
                .. Heap("FromCarrier(typeof(Heap))"),
            ];
        }

        // Nullable analysis of each number would double the time that the table takes to compile.
        string[] data = ["#nullable disable", $"{Property} Bytes => new byte[]", "{", .. Numbers(bytes), "};", "#nullable enable"];
        return program.Nodes.Any(node => node.Operation is >= Operation.Curve and <= Operation.Polynomial3)
            ? [
                "// Wide vectors read a copy in which no cell straddles two cache lines.",
                $"{Property} Blocks => Heap.Table.Bytes;",
                string.Empty,
                .. data,
                string.Empty,
                .. Heap("FromBytes(Bytes)"),
            ]
            : [$"{Property} Blocks => Bytes;", string.Empty, .. data];
    }

    /// <summary>Returns a C# expression of type double with exactly this value.</summary>
    public static string Literal(double value)
    {
        if (double.IsNaN(value) || double.IsInfinity(value))
        {
            return double.IsNaN(value) ? "double.NaN" : value > 0 ? "double.PositiveInfinity" : "double.NegativeInfinity";
        }

        // "R" does not always round-trip on .NET Framework, which Visual Studio builds on. 17 digits always do.
        double size = Math.Abs(value);
        string text = size.ToString("G15", CultureInfo.InvariantCulture);
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed) || parsed != size)
        {
            text = size.ToString("G17", CultureInfo.InvariantCulture);
        }

        return (BitConverter.DoubleToInt64Bits(value) < 0 ? "-" : string.Empty) + text + (text.All(char.IsDigit) ? ".0" : string.Empty);
    }

    // A class of its own, so that only code that reads the field has to check that it is set.
    private static IEnumerable<string> Heap(string factory) =>
        ["private static class Heap", "{", $"    internal static readonly {Services}AlignedTable Table = {Services}AlignedTable.{factory};", "}"];

    private static IEnumerable<string> Numbers(byte[] numbers)
    {
        var line = new StringBuilder();
        int count = 0;
        foreach (byte number in numbers)
        {
            line.Append(line.Length == 0 ? "    " : string.Empty).Append(number.ToString(CultureInfo.InvariantCulture)).Append(',');
            if (++count % BytesPerLine == 0)
            {
                yield return line.ToString();
                line.Clear();
            }
        }

        if (line.Length > 0)
        {
            yield return line.ToString();
        }
    }
}
