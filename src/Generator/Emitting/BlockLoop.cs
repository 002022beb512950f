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
    private readonly Recursion recursion = member.Recursion;
    private readonly Parameter into = member.Writes[0];
    private readonly BlockSpace block = new(member);
    private readonly string[] values = new string[member.Recursion.Values.Count];
    private readonly Dictionary<int, string> uniforms = [];
    private string[] givens = [];
    private string? points;
    private string? scratch;

    /// <summary>True when the uniforms of one draw lie side by side, as a source gives them.</summary>
    private bool Interleaved => recursion.Dimension > 1 && member.Reads.Count <= 1;

    /// <summary>Writes a member whose givens, already checked, are the same for every draw.</summary>
    public void Write()
    {
        bool isOneTable = recursion is { Givens.Count: 0, Steps: [InversionStep], Values: [{ OverflowsAt: null }] };
        if (member.Source is { } source && isOneTable)
        {
            writer.Line(ProgramText.Fill(source.Name, into.Name, $"{MemberPlan.SamplerType}.{SamplerEmitter.TableClass}"));
            return;
        }

        givens = [.. Code.Givens(member).Select(block.Constant)];
        WriteLoop();
    }

    /// <summary>Writes a member that takes a span for each given.</summary>
    public void WriteWithGivenSpans(ArgumentChecks checks)
    {
        foreach ((Parameter span, Given given) in member.Givens.Zip(recursion.Givens, (span, given) => (span, given)))
        {
            RequireLength(span, 1);
            if (given.Type.Name == member.Shape.Type)
            {
                writer.Line($"{Code.Arguments}.SameOrApart({span.Name}, {into.Name}, {Code.NameOf(span)});");
            }
        }

        givens = [.. member.Givens.Zip(recursion.Givens, LoadGiven)];
        checks.WriteAll(member, givens, block, Scratch);
        WriteLoop();
    }

    private void RequireLength(Parameter span, int each) =>
        writer.Line($"{Code.Arguments}.Length({span.Name}.Length, {into.Name}.Length, {Code.Literal(each)}, {Code.NameOf(span)});");

    private string Scratch() => scratch ??= block.Column("scratch");

    private string LoadGiven(Parameter span, Given given)
    {
        string name = Code.Bare(span.Name) + "Block";
        if (given.Type.Kind == ValueKind.Double)
        {
            return block.Declare(Code.ReadOnlyDoubles, name, block.BlockOf(span));
        }

        string column = block.Column(name);
        block.Line($"{Code.Batch}.ToDoubles({block.BlockOf(span)}, {column});");
        return column;
    }

    private void WriteLoop()
    {
        foreach (Parameter span in member.Reads.Concat(member.Writes.Skip(1)))
        {
            RequireLength(span, Interleaved && member.Reads.Contains(span) ? recursion.Dimension : 1);
        }

        if (Interleaved && recursion.Steps is [CouplingStep { IsNormal: true } normal])
        {
            WriteNormalVector(normal);
        }
        else
        {
            WriteSteps();
            WriteOutputs();
        }

        block.WriteTo(writer);
    }

    /// <summary>The normal kernel works on whole points, so a normal vector alone needs no columns.</summary>
    private void WriteNormalVector(CouplingStep step)
    {
        int n = recursion.Dimension;
        string vectors = block.Column("vectors", n);
        string law = $"{Code.Helper(step, "Centre")}, {Code.Helper(step, "Root")}";
        block.Line(member.Source is { } source
            ? $"{Code.NormalVectors}.Fill(ref {source.Name}, {law}, {vectors});"
            : $"{Code.NormalVectors}.Transform({block.BlockOf(member.Reads[0], n)}, {law}, {vectors});");
        if (member.Writes.Count == 1)
        {
            WriteTuples(Enumerable.Range(0, n).Select(index => $"{vectors}[{Code.Literal(n)} * {block.Index} + {Code.Literal(index)}]"));
            return;
        }

        for (int index = 0; index < n; index++)
        {
            string first = $"{vectors}.Slice({Code.Literal(index)})";
            block.Line($"{Code.Batch}.Column({first}, {Code.Literal(n)}, {block.BlockOf(member.Writes[index])});");
        }
    }

    private void WriteSteps()
    {
        if (Interleaved)
        {
            points = block.Column("uniforms", recursion.Dimension);
            Load(points, 0, recursion.Dimension);
        }

        foreach (Step step in recursion.Steps)
        {
            block.Gap();
            switch (step)
            {
                case InversionStep inversion:
                    WriteInversion(inversion);
                    break;
                case CouplingStep coupling:
                    WriteCoupling(coupling);
                    break;
                case CheckStep check:
                    block.Line($"{Code.Check(check)}({Code.List(check.Operands.Select(Read).Append(Scratch()))});");
                    break;
            }
        }
    }

    private void Load(string column, int read, int width = 1) => block.Line(member.Source is { } source
        ? $"{Code.Batch}.Uniforms(ref {source.Name}, {column});"
        : $"{Code.Batch}.CheckUniforms({block.BlockOf(member.Reads[read], width)}, {column}, {Code.NameOf(member.Reads[read])});");

    /// <summary>Returns the column of one of the uniforms, which is loaded at its first use.</summary>
    private string Uniforms(int index, string name)
    {
        if (uniforms.TryGetValue(index, out string? loaded))
        {
            return loaded;
        }

        string column = uniforms[index] = block.Column(name);
        if (points is null)
        {
            Load(column, index);
        }
        else
        {
            block.Line($"{Code.Batch}.Column({points}.Slice({Code.Literal(index)}), {Code.Literal(recursion.Dimension)}, {column});");
        }

        return column;
    }

    private string Read(Operand operand) => operand.Kind == OperandKind.Given ? givens[operand.Index] : values[operand.Index];

    /// <summary>A step turns its uniforms into draws where they lie, unless other steps need them too.</summary>
    private void WriteInversion(InversionStep step)
    {
        Variable variable = recursion.Values[step.Result];
        string u = step.Uniform.Kind == OperandKind.Uniform
            ? Uniforms(step.Uniform.Index, step.SharesUniform ? "shared" : variable.Name)
            : Read(step.Uniform);
        string column = values[step.Result] = step.SharesUniform ? block.Column(variable.Name) : u;
        block.Line($"{Code.Sampler(step)}({Code.List([u, .. step.Operands.Select(Read), column])});");
        if (ArgumentChecks.Representable(member, step, column) is { } check)
        {
            block.Line(check + ";");
        }

        bool isParent = recursion.Steps.OfType<InversionStep>().Any(later => later.Operands.Contains(new(OperandKind.Value, step.Result)));
        if (variable.Type.Kind == ValueKind.Float && isParent)
        {
            block.ForEach($"{column}[{block.Index}] = {Code.AsDrawn(variable.Type, $"{column}[{block.Index}]")};");
        }
    }

    private void WriteCoupling(CouplingStep step)
    {
        for (int index = 0; index < step.Results.Count; index++)
        {
            int result = step.Results[index];
            values[result] = Uniforms(step.FirstUniform + index, recursion.Values[result].Name);
        }

        block.Line($"{Code.Helper(step, "Couple")}({Code.List(step.Results.Select(result => values[result]))});");
    }

    private void WriteOutputs()
    {
        block.Gap();
        string[] columns = [.. recursion.Outputs.Select(output => values[output])];
        Variable[] variables = [.. recursion.Outputs.Select(output => recursion.Values[output])];
        if (member.Writes.Count == columns.Length)
        {
            for (int index = 0; index < columns.Length; index++)
            {
                block.Line($"{Code.Batch}.FromDoubles({columns[index]}, {block.BlockOf(member.Writes[index])});");
            }
        }
        else if (variables is [{ Type.Kind: ValueKind.Double }, { Type.Kind: ValueKind.Double }])
        {
            block.Line($"{Code.Batch}.Pairs({Code.List(columns)}, {block.BlockOf(into)});");
        }
        else
        {
            WriteTuples(columns.Zip(variables, (column, variable) => Code.FromDouble(variable.Type, $"{column}[{block.Index}]")));
        }
    }

    private void WriteTuples(IEnumerable<string> components)
    {
        string draws = block.Declare("var", "draws", block.BlockOf(into));
        block.ForEach($"{draws}[{block.Index}] = {member.Shape.Compose(components)};");
    }
}
