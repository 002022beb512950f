using Variates.Compiler.Solving;
using Variates.Generator.Planning;

namespace Variates.Generator.Emitting;

/// <summary>
/// Writes the part of a sampler that is solved at each draw. Its statements replace the uniform by the draw, which the component's
/// program then finishes. In each method, the first of the arguments is the uniform and the rest are the inputs.
/// </summary>
internal static class SolverEmitter
{
    public const string ClassName = "Solver";

    private const string Instance = ClassName + ".Instance";
    private const string Doubles = "global::System.Span<double>";

    public static IReadOnlyList<string> Scalar(IReadOnlyList<string> arguments)
    {
        string given = arguments.Count == 1 ? "default" : $"stackalloc double[] {{ {Code.List(arguments.Skip(1))} }}";
        string u = arguments[0];
        return ["// Integrates the law at these inputs, and inverts its CDF.", $"{u} = {Instance}.Invert({u}, {given});"];
    }

    public static IReadOnlyList<string> Spans(IReadOnlyList<string> arguments, string into)
    {
        var scope = new NameScope();
        foreach (string taken in arguments.Append(into).Append(ClassName))
        {
            scope.Take(Code.Bare(taken));
        }

        (string given, string memory, string lane) = (scope.Take("given"), scope.Take("memory"), scope.Take("lane"));
        return
        [
            "// The memory keeps the integrated law for as long as the inputs stay the same.",
            $"{Doubles} {given} = stackalloc double[{Code.Literal(arguments.Count - 1)}];",
            $"{Doubles} {memory} = stackalloc double[{Instance}.MemoryLength];",
            $"{memory}.Clear();",
            $"for (int {lane} = 0; {lane} < {into}.Length; {lane}++)",
            "{",
            .. arguments.Skip(1).Select((input, i) => $"    {given}[{Code.Literal(i)}] = {input}[{lane}];"),
            $"    {into}[{lane}] = {Instance}.Invert({arguments[0]}[{lane}], {given}, {memory});",
            "}",
            string.Empty,
            $"{arguments[0]} = {into};",
        ];
    }

    /// <summary>Writes the class that holds the law.</summary>
    public static void WriteClass(SolvedLaw law, SourceWriter tables)
    {
        const string Type = Code.Services + ".SolvedSampler";
        tables.Gap();
        if (!tables.HasUtf8Literals)
        {
            tables.Line(Code.Carrier(law.Text));
        }

        using (tables.Block($"private static class {ClassName}"))
        {
            string source = tables.HasUtf8Literals ? Code.Literal(law.Text) + "u8" : $"typeof({ClassName})";
            tables.Line($"internal static readonly {Type} Instance = new {Type}({source});");
        }
    }
}
