using Variates.Compiler.Programs;
using Variates.Generator.Planning;

namespace Variates.Generator.Emitting;

/// <summary>Writes a program that is no sampler as a class with two methods called <c>Of</c>: for one value, and over spans.</summary>
internal sealed class ProgramEmitter(SourceWriter code, SourceWriter tables)
{
    /// <summary>Returns those of a program's inputs that its methods take.</summary>
    public static IEnumerable<T> Read<T>(SamplerProgram program, IReadOnlyList<T> inputs) =>
        program.Layout.ReadInputs.Select(slot => inputs[slot]);

    /// <param name="name">The name of the class.</param>
    /// <param name="summary">What it computes, as plain text.</param>
    /// <param name="program">The program.</param>
    /// <param name="inputs">A name for each of the program's inputs.</param>
    public void Write(string name, string summary, SamplerProgram program, IEnumerable<string> inputs)
    {
        var scope = new NameScope();
        scope.Take(SamplerEmitter.TableClass);
        string[] names = [.. inputs.Select(input => scope.Take(NameScope.CamelCase(input), input))];
        string into = scope.Take("into");
        string scalars = Code.List(Read(program, names).Select(input => "double " + input));
        string spans = Code.List(Read(program, names).Select(input => $"{Code.ReadOnlyDoubles} {input}").Append($"{Code.Doubles} {into}"));
        string header = $"private static partial class {name}";
        using (code.Summary(SourceWriter.Xml(summary)).Block(header))
        {
            using (code.Line(Code.Inline).Block($"public static double Of({scalars})"))
            {
                code.Line(string.Join("\n", ProgramText.Scalar(program, names, SamplerEmitter.TableClass)));
            }

            using (code.Gap().Block($"public static void Of({spans})"))
            {
                code.Line(string.Join("\n", ProgramText.Spans(program, names, into, SamplerEmitter.TableClass)));
            }
        }

        using (tables.Gap().Block(header))
        {
            SamplerEmitter.WriteTable(tables, program);
        }
    }
}
