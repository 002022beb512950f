using Variates.Compiler.Models;
using Variates.Compiler.Programs;
using Variates.Generator.Planning;

namespace Variates.Generator.Emitting;

/// <summary>
/// Writes a model's samplers, which check nothing: from doubles to a double, and the same over spans. They are public, so
/// that a child in another assembly can draw its parent as cheaply as one in this.
/// </summary>
internal sealed class SamplerEmitter(Model model, SourceWriter code, SourceWriter tables)
{
    public const string FeasibleClass = "Feasible";
    public const string TableClass = "Table";

    /// <summary>True when the sampler has a <c>Draw</c> method, which saves making the uniform.</summary>
    public static bool DrawsFromWord(SamplerProgram? program) =>
        program is not null && ProgramText.FromWord(program, "word", TableClass) is not null;

    public static void WriteTable(SourceWriter tables, SamplerProgram program)
    {
        using (tables.Block($"internal static class {TableClass}"))
        {
            foreach (string line in TableText.Members(program, tables.HasUtf8Literals))
            {
                tables.Line(line);
            }
        }
    }

    public void Write(CompiledModel compiled)
    {
        code.Summary("The unchecked sampler. For generated code only.").Line(Code.Hidden);
        Nest($"public static partial class {MemberPlan.SamplerType}", () =>
        {
            string[] inputs = [.. model.Inputs.Select(input => input.Spec.Name)];
            if (compiled.Components.Count == 1)
            {
                WriteSampler(compiled.Components[0], inputs);
            }

            for (int index = 0; compiled.Components.Count > 1 && index < compiled.Components.Count; index++)
            {
                IEnumerable<string> earlier =
                    compiled.Components.Take(compiled.SharesUniform ? 0 : index).Select(component => component.Name);
                Component component = compiled.Components[index];
                code.Summary($"Draws {SourceWriter.Xml(component.Name)}.");
                string header = $"public static partial class Component{Code.Literal(index + 1)}";
                Nest(header, () => WriteSampler(component, [.. inputs, .. earlier]));
            }

            if (compiled.Feasible is { } feasible)
            {
                code.Summary("Gives 0 for values of the inputs that cannot occur together.");
                Nest($"internal static partial class {FeasibleClass}", () => WriteFeasible(feasible, inputs));
            }
        });
    }

    /// <summary>Names u, the inputs and the output.</summary>
    private static string[] Names(string[] inputs)
    {
        var scope = new NameScope();
        scope.Take(TableClass);
        scope.Take(SolverEmitter.ClassName);
        string[] names = [.. inputs.Select(input => scope.Take(NameScope.CamelCase(input), input))];
        return [scope.Take("u", "uniform"), .. names, scope.Take("into")];
    }

    private void Nest(string header, Action write)
    {
        using (code.Block(header))
        using (tables.Gap().Block(header))
        {
            write();
        }
    }

    private void WriteSampler(Component component, string[] inputs)
    {
        SamplerProgram program = component.Sampler!;
        string[] names = Names(inputs);
        (string[] arguments, string into) = ([.. names.Take(names.Length - 1)], names[names.Length - 1]);

        // A solved law first replaces u by its draw, which the program only finishes. It loops, so inlining it would gain nothing.
        bool solved = component.Solved is not null;
        code.Summary(SourceWriter.Xml($"{component.Method} {component.Accuracy}".Trim()));
        if (!solved)
        {
            code.Line(Code.Inline);
        }

        IReadOnlyList<string> solveOne = solved ? SolverEmitter.Scalar(arguments) : [];
        string doubles = Code.List(arguments.Select(name => "double " + name));
        Method($"public static double Invert({doubles})", [.. solveOne, .. ProgramText.Scalar(program, arguments, TableClass)]);

        if (ProgramText.FromWord(program, "word", TableClass) is var (type, body))
        {
            code.Summary("Gives the same bits straight from a word of the source.").Line(Code.Inline);
            Method($"public static {type} Draw(ulong word)", body);
        }

        string spans = Code.List(arguments.Select(name => "global::System.ReadOnlySpan<double> " + name));
        code.Summary("Gives the same bits over spans.");
        IReadOnlyList<string> solveEach = solved ? SolverEmitter.Spans(arguments, into) : [];
        IReadOnlyList<string> finishEach = ProgramText.Spans(program, arguments, into, TableClass);
        Method($"public static void Invert({spans}, global::System.Span<double> {into})", [.. solveEach, .. finishEach]);
        WriteTable(tables, program);
        if (component.Solved is { } law)
        {
            SolverEmitter.WriteClass(law, tables);
        }
    }

    private void WriteFeasible(SamplerProgram program, string[] inputs)
    {
        string[] arguments = [.. Names(inputs).Skip(1).Take(inputs.Length)];
        code.Line(Code.Inline);
        string doubles = Code.List(arguments.Select(name => "double " + name));
        Method($"public static double Of({doubles})", ProgramText.Scalar(program, ["0.5", .. arguments], TableClass));
        WriteTable(tables, program);
    }

    private void Method(string header, IEnumerable<string> body)
    {
        using (code.Block(header))
        {
            code.Line(string.Join("\n", body));
        }
    }
}
