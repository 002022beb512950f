using Variates.Compiler.Programs;
using static System.FormattableString;

namespace Variates.Compiler.Copulas;

/// <summary>Collects the steps of a <see cref="CopulaPlan"/>. Value k, for k below the number of parts, is the uniform of part k.</summary>
internal sealed class CopulaSteps(int parts)
{
    private readonly List<CopulaStep> steps = [];
    private readonly List<int> outputs = [0];

    /// <summary>Builds the program that a formula makes of so many inputs.</summary>
    public static SamplerProgram ProgramOf(int inputs, Func<ProgramBuilder, Node[], Node> formula)
    {
        var builder = new ProgramBuilder();
        Node[] nodes = [.. Enumerable.Range(0, inputs).Select(builder.Input)];
        return builder.Build(formula(builder, nodes), inputs);
    }

    /// <summary>The plan that leaves every uniform as it is.</summary>
    public static CopulaPlan Independent(int parts, string description) => new([], [.. Enumerable.Range(0, parts)], description);

    /// <summary>Adds a step that serves one part, and returns the number of its value.</summary>
    public int Add(string name, int part, SamplerProgram program, params int[] operands)
    {
        steps.Add(new(Invariant($"{name}{part + 1}"), program, operands));
        return parts + steps.Count - 1;
    }

    /// <inheritdoc cref="Add(string, int, SamplerProgram, int[])"/>
    public int Add(string name, int part, int[] operands, Func<ProgramBuilder, Node[], Node> formula) =>
        Add(name, part, ProgramOf(operands.Length, formula), operands);

    /// <summary>Adds the step that gives the next part its uniform.</summary>
    public void AddOutput(int[] operands, Func<ProgramBuilder, Node[], Node> formula) => outputs.Add(Add(
        "Tied",
        outputs.Count,
        operands,
        (builder, inputs) => builder.Clamp(formula(builder, inputs), ProgramBuilder.LeastTail, 1 - ProgramBuilder.LeastTail)));

    public CopulaPlan Finish(string description) => new(steps, outputs, description);
}
