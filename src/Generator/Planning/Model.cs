using Variates.Compiler.Models;
using Variates.Compiler.Specs;
using Variates.Generator.Reading;

namespace Variates.Generator.Planning;

/// <summary>A declaration with its law compiled and its dependencies resolved. Valid or not, it has all its types.</summary>
internal sealed record Model(Declaration Declaration)
{
    public string Name => Declaration.Shape.Name;

    /// <summary>The law as it was compiled, with its data and its parents' supports.</summary>
    public ModelSpec Spec { get; init; } = new();

    /// <summary>Null for a <c>[Joint]</c> and for a model of another assembly.</summary>
    public CompiledModel? Compiled { get; init; }

    /// <summary>The variable, or the components of the vector.</summary>
    public IReadOnlyList<Variable> Variables { get; init; } = [];

    public IReadOnlyList<Input> Inputs { get; init; } = [];

    /// <summary>The components of a <c>[Joint]</c>.</summary>
    public IReadOnlyList<Link> Parts { get; init; } = [];

    /// <summary>The faults to report on this class. Those of its dependencies are reported on them.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>Why the members throw, or null for a valid model.</summary>
    public string? Failure { get; init; }

    /// <summary>True for a chain and for what descends from one: with no state to start from, it has no law of its own.</summary>
    public bool NeedsState { get; init; }

    public bool IsChain => Inputs.Any(input => input.Spec is PreviousSpec);

    /// <summary>Makes the model invalid, unless it already is: one fault gives one diagnostic.</summary>
    public Model Refused(Finding? finding) => finding is null || Failure is not null
        ? this
        : this with { Findings = [finding], Failure = $"The model '{Name}' is invalid ({Rule.Id(finding.Fault)}): {finding.Message}" };
}

/// <summary>One component of a draw.</summary>
internal sealed record Variable(string Name, DrawType Type, Support Support);

/// <summary>One <c>[ConditionalOn]</c>, with the values that a caller may give for it.</summary>
internal sealed record Input(InputSpec Spec, DrawType Type, Support? Accepted, Link? Parent);

/// <summary>A dependency on another model. <paramref name="Model"/> is null where it would close a cycle.</summary>
internal sealed record Link(ModelReference Reference, Model? Model)
{
    /// <summary>Its variable, or a placeholder where it has not exactly one.</summary>
    public Variable Variable => Model is { Variables.Count: 1 } ? Model.Variables[0] : new("", DrawType.Double, new(ValueKind.Double, default));
}
