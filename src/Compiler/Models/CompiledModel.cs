using Variates.Compiler.Programs;
using Variates.Compiler.Solving;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Models;

/// <summary>
/// All that is known of a model. After an error, <see cref="Components"/> still has the names and types, but no samplers.
/// </summary>
internal sealed record CompiledModel(IReadOnlyList<Finding> Findings, IReadOnlyList<Component> Components)
{
    public bool IsValid => !Findings.Any(finding => finding.IsError);

    /// <summary>True for a discrete vector, whose components all invert the same uniform.</summary>
    public bool SharesUniform { get; init; }

    /// <summary>For each input, the values that the sampler was verified for. Others must be refused.</summary>
    public IReadOnlyList<Support> Accepted { get; init; } = [];

    /// <summary>
    /// Set when inputs limit each other. It takes the sampler's inputs, ignores u, and gives 0 for values that cannot occur together.
    /// </summary>
    public SamplerProgram? Feasible { get; init; }

    /// <summary>
    /// What each call must check, in this order, after the ranges: every <c>[Requires]</c>, and then what the families ask of
    /// parameters that have no range.
    /// </summary>
    public IReadOnlyList<ArgumentCheck> Checks { get; init; } = [];

    /// <summary>Set for a valid, unconditional law of one variable.</summary>
    public Summary? Summary { get; init; }

    /// <summary>Set for a valid chain over finitely many states with no other input.</summary>
    public FiniteChain? Chain { get; init; }
}

/// <summary>
/// The variable of a model, or one component of its vector. The inputs of the <paramref name="Sampler"/> are u, then the
/// model's inputs, then (for a joint density) the components before this one. It returns the draw as a double.
/// <paramref name="Method"/> and <paramref name="Accuracy"/> are sentences for the generated doc comment.
/// </summary>
internal sealed record Component(string Name, Support Support, SamplerProgram? Sampler, string Method = "", string Accuracy = "")
{
    /// <summary>Whether a draw takes a number of steps that depends on its arguments, so that the sampler is not branch-free.</summary>
    public bool Loops { get; init; }

    /// <summary>
    /// Set when the solver makes the draw. <see cref="Sampler"/> then only finishes it: it takes that draw in place of u.
    /// </summary>
    public SolvedLaw? Solved { get; init; }

    /// <summary>
    /// Set when some accepted arguments give draws that the type cannot hold. The sampler then saturates at plus or minus this
    /// value, and a member that gets a draw of this magnitude must throw instead of returning it.
    /// </summary>
    public double? OverflowsAt { get; init; }

    /// <summary>The draw of a valid component for u and then its inputs, with the bits of the run time.</summary>
    public double Draw(params double[] arguments)
    {
        double[] inputs = [.. arguments.Skip(1)];
        double first = Solved is null ? arguments[0] : Solved.Invert([arguments[0]], inputs)[0];
        return Sampler!.Evaluate([first, .. inputs]);
    }
}

/// <summary>A condition on the arguments of a call.</summary>
/// <param name="Holds">Takes the sampler's inputs, ignores u, and gives 0 where the condition fails.</param>
/// <param name="Parameter">The name of the input to blame.</param>
/// <param name="Words">A whole sentence that states the condition.</param>
internal sealed record ArgumentCheck(SamplerProgram Holds, string Parameter, string Words);

/// <summary>An unconditional law in figures. The <paramref name="Sparkline"/> is a row of block characters.</summary>
internal sealed record Summary(double Mean, double Variance, double Minimum, double Maximum, string Sparkline);

/// <summary>The states in increasing order, and the transition matrix row by row.</summary>
internal sealed record FiniteChain(double[] States, double[] Transitions)
{
    /// <summary>Whether a walk may also start at a state that is not listed.</summary>
    public bool HasOtherStarts { get; init; }
}
