using Variates.Compiler.Copulas;
using Variates.Compiler.Programs;
using Variates.Generator.Planning;

namespace Variates.Generator.Emitting;

/// <summary>Writes the <c>Couple</c> methods of a copula, which replace independent uniforms by dependent ones.</summary>
internal sealed class CopulaCoupling(CopulaPlan copula, SourceWriter code)
{
    private readonly int n = copula.Outputs.Count;
    private readonly ILookup<SamplerProgram, CopulaStep> stepsByProgram = copula.Steps.ToLookup(step => step.Program);

    /// <summary>The parts whose uniforms change.</summary>
    private IEnumerable<int> Replaced => Enumerable.Range(0, n).Where(part => copula.Outputs[part] != part);

    public void Write(ProgramEmitter programs)
    {
        WriteScalar();
        WriteSpans();
        foreach (IGrouping<SamplerProgram, CopulaStep> steps in stepsByProgram)
        {
            string summary = $"Computes {Code.List(steps.Select(step => NameScope.CamelCase(step.Name)))}.";
            programs.Write(steps.First().Name, summary, steps.Key, steps.First().Operands.Select(NameOf));
        }
    }

    private static IEnumerable<int> Operands(CopulaStep step) => ProgramEmitter.Read(step.Program, step.Operands);

    /// <summary>Steps that share a program share its class, which is named after the first of them.</summary>
    private string ClassOf(int step) => stepsByProgram[copula.Steps[step].Program].First().Name;

    /// <summary>The uniforms come first among the values, and then the result of each step.</summary>
    private string NameOf(int value) => value < n ? "u" + Code.Literal(value + 1) : NameScope.CamelCase(copula.Steps[value - n].Name);

    private string Header(string type) =>
        $"public static void Couple({Code.List(Enumerable.Range(0, n).Select(part => $"{type} {NameOf(part)}"))})";

    private void WriteScalar()
    {
        using (code.Summary(SourceWriter.Xml($"Ties the uniforms by {copula.Description}.")).Line(Code.Inline).Block(Header("ref double")))
        {
            for (int step = 0; step < copula.Steps.Count; step++)
            {
                code.Line($"double {NameOf(n + step)} = {ClassOf(step)}.Of({Code.List(Operands(copula.Steps[step]).Select(NameOf))});");
            }

            foreach (int part in Replaced)
            {
                code.Line($"{NameOf(part)} = {NameOf(copula.Outputs[part])};");
            }
        }
    }

    private void WriteSpans()
    {
        int[] columns = AssignColumns();
        using (code.Summary("Gives the same bits over one block of draws.").Block(Header(Code.Doubles)))
        {
            if (columns.Length > 0)
            {
                code.Line($"int count = {NameOf(0)}.Length;");
                code.Line($"{Code.Doubles} space = stackalloc double[{Code.Literal(columns.Max() + 1)} * count];");
            }

            for (int step = 0; step < copula.Steps.Count; step++)
            {
                code.Line($"{Code.Doubles} {NameOf(n + step)} = space.Slice({Code.Literal(columns[step])} * count, count);");
                code.Line($"{ClassOf(step)}.Of({Code.List(Operands(copula.Steps[step]).Append(n + step).Select(NameOf))});");
            }

            foreach (int part in Replaced)
            {
                code.Line($"{NameOf(copula.Outputs[part])}.CopyTo({NameOf(part)});");
            }
        }
    }

    /// <summary>Gives each step a column of the stack. A column is used again once no later step reads it.</summary>
    private int[] AssignColumns()
    {
        int[] lastReader = [.. Enumerable.Range(-n, n + copula.Steps.Count)];
        for (int step = 0; step < copula.Steps.Count; step++)
        {
            foreach (int operand in copula.Steps[step].Operands)
            {
                lastReader[operand] = step;
            }
        }

        foreach (int output in copula.Outputs)
        {
            lastReader[output] = int.MaxValue;
        }

        List<int> busyUntil = [];
        int[] columns = new int[copula.Steps.Count];
        for (int step = 0; step < columns.Length; step++)
        {
            int free = busyUntil.FindIndex(reader => reader < step);
            if (free < 0)
            {
                free = busyUntil.Count;
                busyUntil.Add(0);
            }

            busyUntil[free] = lastReader[n + step];
            columns[step] = free;
        }

        return columns;
    }
}
