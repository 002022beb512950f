using Variates.Compiler.Programs;
using Variates.Compiler.Specs;
using Variates.Generator.Planning;

namespace Variates.Generator.Emitting;

/// <summary>
/// Writes the body of a member over spans. It takes a block of draws at a time on the stack, and runs each step of the
/// recursion over the whole block, so that every step is vectorized.
/// </summary>
internal sealed class BlockLoop(Member member, SourceWriter writer)
{
    private const string Doubles = "global::System.Span<double>";

    /// <summary>The length of the kernels' own blocks, past which nothing is gained.</summary>
    private const int LongestBlock = 256;

    /// <summary>One 512-bit vector. Blocks are multiples of it.</summary>
    private const int ShortestBlock = 8;

    /// <summary>32 KB of doubles: within the first-level cache, and modest for any thread's stack.</summary>
    private const int StackDoubles = 4096;

    private readonly Recursion recursion = member.Recursion;
    private readonly string into = member.Writes[0].Name;
    private readonly string block = member.Scope.Take("block");
    private readonly string space = member.Scope.Take("space");
    private readonly string start = member.Scope.Take("start");
    private readonly string count = member.Scope.Take("count");
    private readonly string index = member.Scope.Take("i");
    private int columns;

    /// <summary>True when the uniforms of one draw lie side by side, as a source gives them.</summary>
    private bool Interleaved => recursion.Dimension > 1 && member.Reads.Count <= 1;

    private bool Shared => recursion.Steps.Count > recursion.Dimension;

    public void Write()
    {
        if (member.Source is { } source && recursion is { Steps.Count: 1, Givens.Count: 0 })
        {
            writer.Line(ProgramText.Fill(source.Name, into, $"{MemberPlan.SamplerType}.{SamplerEmitter.TableClass}"));
            return;
        }

        foreach (Parameter span in member.Reads.Concat(member.Writes.Skip(1)))
        {
            int each = Interleaved && member.Reads.Contains(span) ? recursion.Dimension : 1;
            writer.Line($"{Code.Arguments}.Length({span.Name}.Length, {into}.Length, {Code.Literal(each)}, {Code.Literal(Code.Bare(span.Name))});");
        }

        int width = recursion.Givens.Count + recursion.Steps.Count + (Interleaved ? recursion.Dimension : 0) + (Shared ? 1 : 0);
        int length = Math.Max(ShortestBlock, Math.Min(LongestBlock, StackDoubles / width / ShortestBlock * ShortestBlock));
        writer.Line($"int {block} = global::System.Math.Min({into}.Length, {Code.Literal(length)});");
        writer.Line($"{Doubles} {space} = stackalloc double[{Code.Literal(width)} * {block}];");
        foreach (string value in Code.Givens(member))
        {
            writer.Line($"{Slice(block)}.Fill({value});");
        }

        using (writer.Block($"for (int {start} = 0, {count}; {start} < {into}.Length; {start} += {count})"))
        {
            writer.Line($"{count} = global::System.Math.Min({block}, {into}.Length - {start});");
            WriteOutputs(WriteSteps());
        }
    }

    /// <summary>Takes the next columns of the stack space.</summary>
    private string Slice(string length, int width = 1)
    {
        columns += width;
        return $"{space}.Slice({Code.Literal(columns - width)} * {block}, {length})";
    }

    private string Column(string name, int width = 1)
    {
        name = member.Scope.Take(name);
        writer.Line($"{Doubles} {name} = {Slice(width == 1 ? count : $"{Code.Literal(width)} * {count}", width)};");
        return name;
    }

    private void Load(string column, int read, int width = 1)
    {
        string times = width == 1 ? "" : $"{Code.Literal(width)} * ";
        writer.Line(member.Source is { } source
            ? $"{Code.Batch}.Uniforms(ref {source.Name}, {column});"
            : $"{Code.Batch}.CheckUniforms({member.Reads[read].Name}.Slice({times}{start}, {times}{count}), {column}, {Code.Literal(Code.Bare(member.Reads[read].Name))});");
    }

    /// <summary>Each step turns its own uniforms into draws where they lie.</summary>
    private List<string> WriteSteps()
    {
        string? points = Interleaved ? Column("uniforms", recursion.Dimension) : null;
        if (points is not null)
        {
            Load(points, 0, recursion.Dimension);
        }

        var results = new List<string>();
        string? shared = null;
        foreach (Step step in recursion.Steps)
        {
            writer.Gap();
            string column = Column(NameScope.CamelCase(step.Variable.Name));
            string uniforms = shared ?? (Shared && step.Owner is null ? Column("shared") : column);
            if (shared is null && points is not null)
            {
                writer.Line($"{Code.Batch}.Column({points}.Slice({Code.Literal(step.Uniform)}), {Code.Literal(recursion.Dimension)}, {uniforms});");
            }
            else if (shared is null)
            {
                Load(uniforms, step.Uniform);
            }

            shared = uniforms == column ? null : uniforms;
            IEnumerable<string> operands = step.Operands.Select(operand => operand.IsGiven ? $"{space}.Slice({Code.Literal(operand.Index)} * {block}, {count})" : results[operand.Index]);
            writer.Line($"{Code.Sampler(step)}({Code.List([uniforms, .. operands, column])});");
            if (step.Variable.Type.Kind == ValueKind.Float && recursion.Steps.Any(later => later.Operands.Contains(new(false, results.Count))))
            {
                ForEach($"{column}[{index}] = {Code.AsDrawn(step.Variable.Type, $"{column}[{index}]")};");
            }

            results.Add(column);
        }

        return results;
    }

    private void WriteOutputs(List<string> results)
    {
        writer.Gap();
        if (member.Writes.Count == recursion.Outputs.Count)
        {
            foreach ((int step, Parameter span) in recursion.Outputs.Zip(member.Writes, (step, span) => (step, span)))
            {
                writer.Line($"{Code.Batch}.FromDoubles({results[step]}, {span.Name}.Slice({start}, {count}));");
            }

            return;
        }

        if (recursion.Outputs.Count == 2 && recursion.Outputs.All(step => recursion.Steps[step].Variable.Type.Kind == ValueKind.Double))
        {
            writer.Line($"{Code.Batch}.Pairs({Code.List(recursion.Outputs.Select(step => results[step]))}, {into}.Slice({start}, {count}));");
            return;
        }

        string draws = member.Scope.Take("draws");
        writer.Line($"var {draws} = {into}.Slice({start}, {count});");
        ForEach($"{draws}[{index}] = {Code.Tuple([.. recursion.Outputs.Select(step => Code.FromDouble(recursion.Steps[step].Variable.Type, $"{results[step]}[{index}]"))])};");
    }

    private void ForEach(string statement)
    {
        using (writer.Block($"for (int {index} = 0; {index} < {count}; {index}++)"))
        {
            writer.Line(statement);
        }
    }
}
