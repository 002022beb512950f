using Variates.Generator.Emitting;
using Variates.Generator.Planning;

namespace Variates.Generator.Normals;

/// <summary>Writes the members of a normal vector. Those of an invalid one throw.</summary>
internal sealed class NormalEmitter(NormalModel normal, SourceWriter writer)
{
    private const string Vectors = Code.Services + ".NormalVectors";
    private const string Tables = $"{MemberPlan.SamplerType}.Centre, {MemberPlan.SamplerType}.Root";

    /// <summary>Up to here a draw is straight-line code. Beyond, the vectorized loop over the matrix is faster.</summary>
    private const int MostUnrolled = 8;

    /// <summary>The doubles of stack through which draws pass on their way to tuples or columns.</summary>
    private const int BlockLength = 512;

    private readonly int n = normal.Model.Variables.Count;

    public static string Emit(NormalModel normal)
    {
        Model model = normal.Model;
        var plan = new MemberPlan(model);
        var writer = new SourceWriter(model.Declaration.Shape, preface => WriteComment(normal, preface));
        var emitter = new NormalEmitter(normal, writer);

        // A singular law has no density.
        foreach (Member member in plan.Members.Where(member => member.Role != Role.JointDensity && plan.Admits(member)))
        {
            if (model.Failure is not null || member.Role is Role.SampleRandom or Role.Law)
            {
                new MemberEmitter(model, writer).Write(member);
            }
            else
            {
                emitter.Write(member);
            }

            if (member.Role == Role.Law)
            {
                new LawEmitter(model, plan, member, writer).Write();
            }
        }

        if (model.Failure is null)
        {
            emitter.WriteTables();
        }

        return writer.Finish();
    }

    private static void WriteComment(NormalModel normal, SourceWriter writer)
    {
        string element = normal.Model.Declaration.Shape.FreeDocElement;
        string text = normal.Model.Failure ?? FormattableString.Invariant(
            $"A normal vector of {normal.Mean.Length} components, with a covariance matrix of rank {normal.Root!.Rank}. A draw is the mean plus a root of that matrix times standard normals, each inverted from one uniform to within 1e-10 of its tail.");
        writer.Line($"/// <{element}>{SourceWriter.Xml(text)}</{element}>");
    }

    private static string Uniform(string value, Parameter parameter) => $"{Code.Services}.Kernel.CheckUniform({value}, {Code.Literal(Code.Bare(parameter.Name))})";

    private string[] Each(Func<int, string> item) => [.. Enumerable.Range(0, n).Select(item)];

    private void Write(Member member)
    {
        MemberComment.Write(writer, member);
        string parameters = Code.List(member.Parameters.Select(parameter => $"{parameter.Type} {parameter.Name}"));
        string header = $"public static {member.Type} {member.Name}" + (member.IsGeneric ? $"<TRng>({parameters}){Code.SourceConstraint}" : $"({parameters})");
        bool single = member.Role is Role.Sample or Role.Transform;
        using (writer.Block(single && n <= MostUnrolled ? $"{Code.Inline}\n{header}" : header))
        {
            if (!single)
            {
                WriteBlocks(member);
            }
            else if (n <= MostUnrolled)
            {
                WriteUnrolled(member);
            }
            else
            {
                WriteLooped(member);
            }
        }
    }

    private void WriteUnrolled(Member member)
    {
        string[] normals = Each(index => member.Scope.Take("z" + Code.Literal(index + 1)));
        for (int index = 0; index < n; index++)
        {
            string u = member.Source is { } source ? $"global::Variates.Uniform.FromBits({source.Name}.NextUInt64())" : Uniform(member.Reads[index].Name, member.Reads[index]);
            writer.Line($"double {normals[index]} = {Vectors}.Standard({u});");
        }

        string Component(int row) =>
            $"    {Code.Literal(normal.Mean[row])} + ({string.Join(" + ", Each(column => $"{Code.Literal(normal.Root!.Columns[(column * n) + row])} * {normals[column]}"))})";
        writer.Line($"return (\n{string.Join(",\n", Each(Component))});");
    }

    private void WriteLooped(Member member)
    {
        string draw = member.Scope.Take("draw");
        string start = member.Source is null ? $"[] {{ {Code.List(member.Reads.Select(read => Uniform(read.Name, read)))} }}" : $"[{Code.Literal(n)}]";
        writer.Line($"global::System.Span<double> {draw} = stackalloc double{start};");
        writer.Line(member.Source is { } source ? $"{Vectors}.Fill(ref {source.Name}, {Tables}, {draw});" : $"{Vectors}.Transform({draw}, {Tables}, {draw});");
        writer.Line($"return {Code.Tuple(Each(index => $"{draw}[{Code.Literal(index)}]"))};");
    }

    private void WriteBlocks(Member member)
    {
        (string space, string start, string count, string block, string i) =
            (member.Scope.Take("space"), member.Scope.Take("start"), member.Scope.Take("count"), member.Scope.Take("block"), member.Scope.Take("i"));
        string length = member.Writes[0].Name + ".Length", width = Code.Literal(n), draws = Code.Literal(BlockLength / n & -4);
        string Cell(int index) => $"{block}[{i} * {width} + {Code.Literal(index)}]";
        void ForEachDraw(string[] statements)
        {
            using (writer.Block($"for (int {i} = 0; {i} < {count}; {i}++)"))
            {
                writer.Line(string.Join("\n", statements));
            }
        }

        bool points = member.Reads.Count == 1;
        foreach (Parameter span in member.Reads.Concat(member.Writes.Skip(1)))
        {
            string each = points && span == member.Reads[0] ? width : "1";
            writer.Line($"{Code.Arguments}.Length({span.Name}.Length, {length}, {each}, {Code.Literal(Code.Bare(span.Name))});");
        }

        writer.Line($"global::System.Span<double> {space} = stackalloc double[global::System.Math.Min({draws}, {length}) * {width}];");
        using (writer.Block($"for (int {start} = 0, {count}; {start} < {length}; {start} += {count})"))
        {
            writer.Line($"{count} = global::System.Math.Min({draws}, {length} - {start});");
            writer.Line($"global::System.Span<double> {block} = {space}.Slice(0, {count} * {width});");
            if (member.Reads.Count > 1)
            {
                ForEachDraw(Each(index => $"{Cell(index)} = {Uniform($"{member.Reads[index].Name}[{start} + {i}]", member.Reads[index])};"));
            }

            writer.Line(member.Source is { } source
                ? $"{Vectors}.Fill(ref {source.Name}, {Tables}, {block});"
                : $"{Vectors}.Transform({(points ? $"{member.Reads[0].Name}.Slice({start} * {width}, {block}.Length)" : block)}, {Tables}, {block});");
            ForEachDraw(member.Writes.Count == 1
                ? [$"{member.Writes[0].Name}[{start} + {i}] = {Code.Tuple(Each(Cell))};"]
                : Each(index => $"{member.Writes[index].Name}[{start} + {i}] = {Cell(index)};"));
        }
    }

    private void WriteTables()
    {
        using (writer.Gap().Block($"private static class {MemberPlan.SamplerType}"))
        {
            writer.Line($"public static readonly double[] Centre = {{ {Code.List(normal.Mean.Select(Code.Literal))} }};");
            writer.Gap().Line("// One column to a line. The matrix times its transpose is the covariance matrix.");
            writer.Line("public static readonly double[] Root =\n{");
            writer.Line(string.Join("\n", Each(column => $"    {Code.List(normal.Root!.Columns.Skip(column * n).Take(n).Select(Code.Literal))},"))).Line("};");
        }
    }
}
