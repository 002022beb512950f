using Variates.Compiler.Programs;
using Variates.Compiler.Specs;
using Variates.Generator.Reading;

namespace Variates.Generator.Planning;

/// <summary>Bogdan's recursion x1 = H1(u1), x2 = H2(x1, u2), ...: the order in which variables are drawn, and from what.</summary>
internal sealed record Recursion
{
    public required IReadOnlyList<Given> Givens { get; init; }

    /// <summary>The checks that read only givens, and so come before any step.</summary>
    public required IReadOnlyList<CheckStep> ParameterChecks { get; init; }

    public required IReadOnlyList<Step> Steps { get; init; }

    /// <summary>What the steps compute, in order.</summary>
    public required IReadOnlyList<Variable> Values { get; init; }

    /// <summary>The values that make up a draw.</summary>
    public required IReadOnlyList<int> Outputs { get; init; }

    /// <summary>The number of uniforms in a draw.</summary>
    public required int Dimension { get; init; }

    /// <summary>True when the givens are the model's own inputs.</summary>
    public bool IsConditional { get; init; }

    /// <summary>Set when the models do not say which draw or which argument is meant.</summary>
    public Finding? Conflict { get; init; }

    /// <summary>Draws each ancestor once, then the model. The givens are the run-time parameters.</summary>
    public static Recursion Marginal(Model model) => new RecursionBuilder().Marginal(model);

    /// <summary>Draws the model alone. The givens are its inputs.</summary>
    public static Recursion Conditional(Model model) => model.Parts.Count > 0 ? Marginal(model) : new RecursionBuilder().Conditional(model);
}

/// <summary>
/// A value that the caller supplies. A parameter that several ancestors share must lie in each of <paramref name="Ranges"/>.
/// </summary>
internal sealed record Given(string Name, DrawType Type, List<Support> Ranges, bool IsState = false);

/// <summary>The lists that an operand can index.</summary>
internal enum OperandKind
{
    Given,
    Uniform,
    Value,
}

/// <summary>An input of a step: one of the givens, one of a draw's uniforms, or a value that an earlier step computed.</summary>
internal readonly record struct Operand(OperandKind Kind, int Index);

/// <summary>One call in a draw.</summary>
/// <param name="Owner">The class whose generated code it calls, or null for the model itself.</param>
internal abstract record Step(string? Owner);

/// <summary>Draws one variable.</summary>
/// <param name="Owner">The class whose sampler draws it.</param>
/// <param name="Uniform">What it inverts.</param>
/// <param name="Operands">What the sampler takes after the uniform.</param>
/// <param name="Result">The index of the value that it draws.</param>
internal sealed record InversionStep(string? Owner, Operand Uniform, IReadOnlyList<Operand> Operands, int Result) : Step(Owner)
{
    /// <summary>Which of the owner's samplers, or null if it has just one.</summary>
    public int? Component { get; init; }

    /// <summary>True for the components of a discrete vector, which all invert one uniform.</summary>
    public bool SharesUniform { get; init; }

    /// <summary>Null for a model of another assembly, and for an invalid one.</summary>
    public SamplerProgram? Program { get; init; }
}

/// <summary>Turns independent uniforms into as many dependent values: a normal vector, or the uniforms of a copula.</summary>
/// <param name="Owner">The class whose <c>Couple</c> method does it.</param>
/// <param name="FirstUniform">The first of the consecutive uniforms that it takes.</param>
/// <param name="Results">The indices of the values that it gives.</param>
/// <param name="IsNormal">True for a normal vector.</param>
internal sealed record CouplingStep(string? Owner, int FirstUniform, IReadOnlyList<int> Results, bool IsNormal) : Step(Owner);

/// <summary>Calls one of the owner's checks, which throws if its arguments fail it.</summary>
internal sealed record CheckStep(string? Owner, CheckKinds Kind, IReadOnlyList<Operand> Operands) : Step(Owner);
