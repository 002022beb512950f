using Variates.Compiler.Laws;
using Variates.Compiler.Programs;
using Variates.Compiler.Solving;

namespace Variates.Compiler.Conditionals;

/// <summary>What a method makes of a law: a <see cref="Plan"/> or a <see cref="Refusal"/>.</summary>
internal abstract record Outcome;

/// <summary>What speaks for a plan before the gate has seen it.</summary>
internal enum Evidence
{
    /// <summary>The form of the law suggested it. It must pass at every probe.</summary>
    Guess,

    /// <summary>It is right by a theorem, or checks its own error as it runs. A few probes guard against a defect.</summary>
    Theory,

    /// <summary>It has passed the gate, or was checked cell by cell as it was made.</summary>
    Checked,
}

/// <summary>One way to draw from a law.</summary>
/// <param name="Description">What it does, for the doc comment.</param>
/// <param name="Draw">Gives the value for a uniform, so that another plan can use this one as a part.</param>
/// <param name="Program">The draw for the sampler's own uniform.</param>
internal sealed record Plan(Description Description, Func<Node, Node> Draw, SamplerProgram Program) : Outcome
{
    public Evidence Evidence { get; init; }

    /// <summary>Whether the number of steps depends on the arguments.</summary>
    public bool Loops { get; init; }

    /// <summary>The inputs, by index, that are accepted only as far as their parents' draws reach.</summary>
    public IReadOnlyList<int> HeldToDraws { get; init; } = [];

    /// <summary>The tables of fixed laws in this plan, which the plan of another case may scale and use again.</summary>
    public IReadOnlyList<FixedLaw> FixedLaws { get; init; } = [];

    /// <summary>Set when the solver makes the draw. The program then takes that draw in place of the uniform.</summary>
    public SolvedLaw? Solved { get; init; }

    public int TableBytes => Program.TableBytes + (Solved?.Bytes ?? 0);

    /// <summary>The cost of a draw, besides any loop.</summary>
    public int Operations => Program.Operations;

    /// <summary>The draws for some uniforms, with the bits of the run time. They are NaN where that would throw.</summary>
    public double[] Invert(double[] uniforms, double[] inputs) =>
        Solved?.Invert(uniforms, inputs) ?? [.. uniforms.Select(u => Trace(Program, u, inputs)[Program.Nodes.Length - 1])];

    /// <summary>The value of every node of a program. They are all NaN if a routine refuses its arguments or fails to converge.</summary>
    public static double[] Trace(SamplerProgram program, double u, double[] inputs)
    {
        try
        {
            return program.Trace([u, .. inputs]);
        }
        catch (Exception failure) when (failure is ArgumentOutOfRangeException or ArithmeticException)
        {
            return [.. program.Nodes.Select(_ => double.NaN)];
        }
    }

    public Plan HoldingToDraws(IEnumerable<Axis> axes) =>
        this with { HeldToDraws = [.. HeldToDraws.Union(axes.Select(axis => axis.Input))] };

    /// <summary>This plan with the restrictions and the tables of those that it is made of.</summary>
    public Plan MadeOf(IReadOnlyList<Plan> parts) => this with
    {
        Loops = parts.Any(part => part.Loops),
        HeldToDraws = [.. parts.SelectMany(part => part.HeldToDraws).Distinct()],
        FixedLaws = [.. parts.SelectMany(part => part.FixedLaws)],
    };
}

/// <summary>A law that reads no input, and the plan that draws from its table.</summary>
internal sealed record FixedLaw(Law Law, Plan Plan);

/// <summary>Why a method gives no plan.</summary>
/// <param name="Reason">A clause, with no capital and no full stop.</param>
internal sealed record Refusal(string Reason) : Outcome
{
    /// <summary>False when the method is meant for another kind of law. Such a refusal would tell the user nothing.</summary>
    public bool IsRelevant { get; init; } = true;

    /// <summary>Whether the method was stopped by the limits of the search, and might succeed within wider ones.</summary>
    public bool IsOverLimit { get; init; }

    /// <summary>A sentence on what would remove this obstacle, if anything is known to.</summary>
    public string? Advice { get; init; }

    public static Refusal NotFor(string reason) => new(reason) { IsRelevant = false };

    public static Refusal OverLimit(string reason) =>
        new(reason) { IsOverLimit = true, Advice = "Narrower ranges or a greater Tolerance make a table smaller." };
}
