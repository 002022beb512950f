using System.Globalization;
using static System.FormattableString;

namespace Variates.Compiler.Programs;

/// <summary>
/// Prints a program as C# 9. Bodies come as lines without indentation of their own. In each method, <c>table</c> is the
/// name by which the body reaches the class that <see cref="TableText"/> declares.
/// </summary>
internal static class ProgramText
{
    public const string Services = "global::Variates.CompilerServices.";

    // Batch.Run has this many parameters for inputs.
    private const int MostSpans = 6;

    // A program with more inputs gets them copied side by side, into at most this many doubles of stack.
    private const int ColumnDoubles = 2048;

    // The doubles in the widest vector.
    private const int ShortestBlock = 8;

    /// <summary>The body of a method from one double for each input to a double. u must be in [2^-53, 1 - 2^-53].</summary>
    public static IReadOnlyList<string> Scalar(SamplerProgram program, IReadOnlyList<string> arguments, string table) =>
        Stages.Split(new ScalarText(program, arguments, table).Lines(), arguments);

    /// <summary>
    /// The result type and the body of a method from a source's word, a ulong, to the draw for its uniform; or null, if the program
    /// has no quicker way than through the uniform. The type is int or float where every draw is one, which saves two conversions.
    /// </summary>
    public static (string Type, IReadOnlyList<string> Body)? FromWord(SamplerProgram program, string word, string table)
    {
        var text = new ScalarText(program, [word], table, fromWord: true);
        return text.GainsFromWord ? (text.ResultType, text.Lines()) : null;
    }

    /// <summary>
    /// The body of a method from one span of doubles for each input to a span of the same length, which may be one of them.
    /// </summary>
    public static IReadOnlyList<string> Spans(SamplerProgram program, IReadOnlyList<string> inputs, string output, string table)
    {
        IReadOnlyList<int> read = program.Layout.ReadInputs;
        if (read.Count <= MostSpans)
        {
            return [$"{Services}Batch.Run({string.Join(", ", [$"{table}.Bytes", output, .. read.Select(input => inputs[input])])});"];
        }

        string Unused(string name) => ScalarText.Unused(name, [.. inputs, output]);
        (string columns, string start, string count) = (Unused("columns"), Unused("start"), Unused("count"));
        int block = Math.Max(ShortestBlock, ColumnDoubles / read.Count / ShortestBlock * ShortestBlock);
        return
        [
            $"global::System.Span<double> {columns} = "
                + Invariant($"stackalloc double[{read.Count} * global::System.Math.Min({output}.Length, {block})];"),
            $"for (int {start} = 0, {count}; {start} < {output}.Length; {start} += {count})",
            "{",
            Invariant($"    {count} = global::System.Math.Min({output}.Length - {start}, {block});"),
            .. read.Select((input, i) => Invariant($"    {inputs[input]}.Slice({start}, {count}).CopyTo({columns}.Slice({i} * {count}));")),
            $"    {Services}Batch.RunColumns({table}.Bytes, {output}.Slice({start}, {count}), {columns});",
            "}",
        ];
    }

    /// <summary>The statement that fills a span of any value type with draws, for a program whose only input is u.</summary>
    public static string Fill(string rng, string into, string table) => $"{Services}Batch.Fill(ref {rng}, {table}.Bytes, {into});";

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
        if (!DecimalText.RoundsTo(text, size))
        {
            text = size.ToString("G17", CultureInfo.InvariantCulture);
        }

        return (BitConverter.DoubleToInt64Bits(value) < 0 ? "-" : string.Empty) + text + (text.All(char.IsDigit) ? ".0" : string.Empty);
    }
}
