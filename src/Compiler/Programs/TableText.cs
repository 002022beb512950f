namespace Variates.Compiler.Programs;

/// <summary>Prints the members of the static class that carries a program's table. Every program has one.</summary>
/// <remarks>
/// The table is text, which compiles hundreds of times faster than numbers do. A UTF-8 literal goes to the assembly's data, which has
/// no limit that matters. Before C# 11 an attribute has to serve, although NativeAOT allows an application only 32 MB of those.
/// </remarks>
internal static class TableText
{
    private const string Aligned = ProgramText.Services + "AlignedTable";

    public static IReadOnlyList<string> Members(SamplerProgram program, bool hasUtf8Literals)
    {
        string text = Convert.ToBase64String(PackedTable.Pack(program.Layout));
        string[] attribute = hasUtf8Literals ? [] : [$"[{ProgramText.Services}GeneratedModel(\"{text}\")]"];
        string source = hasUtf8Literals ? $"\"{text}\"u8" : "typeof(Heap)";
        return
        [
            "internal static global::System.ReadOnlySpan<byte> Bytes => Heap.Table.Bytes;",
            string.Empty,
            .. attribute,
            "private static class Heap",
            "{",
            $"    internal static readonly {Aligned} Table = {Aligned}.Unpack({source});",
            "}",
        ];
    }
}
