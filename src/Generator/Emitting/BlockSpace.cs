using Variates.Generator.Planning;

namespace Variates.Generator.Emitting;

/// <summary>
/// The loop of a member over blocks of draws, and the stack space that one block takes. Statements are kept back until the
/// end, because the length of a block depends on how many columns they have asked for.
/// </summary>
internal sealed class BlockSpace(Member member)
{
    /// <summary>The length of the kernels' own blocks, past which nothing is gained.</summary>
    private const int LongestBlock = 256;

    /// <summary>One 512-bit vector. Blocks are multiples of it.</summary>
    private const int ShortestBlock = 8;

    /// <summary>32 KB of doubles: within the first-level cache, and modest for any thread's stack.</summary>
    private const int StackDoubles = 4096;

    private readonly string block = member.Scope.Take("block");
    private readonly string space = member.Scope.Take("space");
    private readonly string start = member.Scope.Take("start");
    private readonly string count = member.Scope.Take("count");
    private readonly List<string> setUp = [];
    private readonly List<Action<SourceWriter>> body = [];
    private int columns;

    /// <summary>The counter of <see cref="ForEach(Action{SourceWriter})"/>.</summary>
    public string Index { get; } = member.Scope.Take("i");

    /// <summary>Returns the present block of a caller's span that has <paramref name="width"/> elements for each draw.</summary>
    public string BlockOf(Parameter span, int width = 1) => $"{span.Name}.Slice({Times(width, start)}, {Times(width, count)})";

    /// <summary>Declares a span with <paramref name="width"/> doubles for each draw of the block, and returns its name.</summary>
    public string Column(string name, int width = 1) => Declare(Code.Doubles, name, Slice(Take(width), Times(width, count)));

    /// <summary>Returns a column that holds one value throughout.</summary>
    public string Constant(string value)
    {
        int column = Take(1);
        setUp.Add($"{Slice(column, block)}.Fill({value});");
        return Slice(column, count);
    }

    public string Declare(string type, string name, string value)
    {
        string local = member.Scope.Take(NameScope.CamelCase(Code.Bare(name)));
        Line($"{type} {local} = {value};");
        return local;
    }

    public void Line(string statement) => body.Add(writer => writer.Line(statement));

    public void Gap() => body.Add(writer => writer.Gap());

    /// <summary>Adds a loop over the draws of the block.</summary>
    public void ForEach(Action<SourceWriter> write) => body.Add(writer =>
    {
        using (writer.Block($"for (int {Index} = 0; {Index} < {count}; {Index}++)"))
        {
            write(writer);
        }
    });

    public void ForEach(string statement) => ForEach(writer => writer.Line(statement));

    public void WriteTo(SourceWriter writer)
    {
        string draws = member.Writes[0].Name + ".Length";
        int length = Math.Max(ShortestBlock, Math.Min(LongestBlock, StackDoubles / columns / ShortestBlock * ShortestBlock));
        writer.Line($"int {block} = global::System.Math.Min({draws}, {Code.Literal(length)});");
        writer.Line($"{Code.Doubles} {space} = stackalloc double[{Code.Literal(columns)} * {block}];");
        setUp.ForEach(statement => writer.Line(statement));
        using (writer.Block($"for (int {start} = 0, {count}; {start} < {draws}; {start} += {count})"))
        {
            writer.Line($"{count} = global::System.Math.Min({block}, {draws} - {start});");
            body.ForEach(write => write(writer));
        }
    }

    private static string Times(int factor, string value) => factor == 1 ? value : $"{Code.Literal(factor)} * {value}";

    private int Take(int width)
    {
        columns += width;
        return columns - width;
    }

    private string Slice(int column, string length) => $"{space}.Slice({Code.Literal(column)} * {block}, {length})";
}
