using Variates.Compiler.Copulas;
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

    /// <summary>Null for a <c>[Joint]</c>, a normal vector and a model of another assembly.</summary>
    public CompiledModel? Compiled { get; init; }

    /// <summary>Set for a valid <c>[MultivariateNormal]</c> of this assembly.</summary>
    public NormalVector? Normal { get; init; }

    /// <summary>Set for a valid <c>[Copula]</c> of this assembly.</summary>
    public CopulaPlan? Copula { get; init; }

    /// <summary>The variable, or the components of the vector. Those of a nested vector are listed in its place.</summary>
    public IReadOnlyList<Variable> Variables { get; init; } = [Variable.Unknown];

    public IReadOnlyList<Input> Inputs { get; init; } = [];

    /// <summary>The parts of a <c>[Joint]</c>.</summary>
    public IReadOnlyList<Part> Parts { get; init; } = [];

    /// <summary>The checks, besides those of ranges, that must pass before the sampler is called.</summary>
    public CheckKinds Checks { get; init; }

    /// <summary>The faults to report on this class. Those of its dependencies are reported on them.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>Why the members throw, or null for a valid model.</summary>
    public string? Failure { get; init; }

    /// <summary>True for a chain and for what descends from one: with no state to start from, it has no law of its own.</summary>
    public bool NeedsState { get; init; }

    public bool IsChain => Inputs.Any(input => input.Spec is PreviousSpec);

    /// <summary>True when every input, if there is any, is a run-time parameter.</summary>
    public bool HasOnlyParameters => Inputs.All(input => input.Spec is ParameterSpec);

    /// <summary>Makes the model invalid, unless it already is: one fault gives one diagnostic.</summary>
    public Model Refused(Finding? finding) => finding is null || Failure is not null
        ? this
        : this with { Findings = [finding], Failure = $"The model '{Name}' is invalid ({Rule.Id(finding.Fault)}): {finding.Message}" };

    /// <summary>Makes the model invalid in silence, if one of its dependencies is. That fault is reported on the dependency.</summary>
    public Model Inheriting(IEnumerable<Link> links)
    {
        IEnumerable<string?> failures =
            links.Select(link => link.Model is null ? $"The model '{Name}' depends on itself." : link.Model.Failure);
        return this with { Failure = Failure ?? failures.FirstOrDefault(failure => failure is not null) };
    }

    /// <summary>A check of parameters alone is made once for a call. One that reads a parent or a state is made for each draw.</summary>
    public CheckKinds KindOf(ArgumentCheck check)
    {
        // Input 0 of a program is the uniform.
        bool readsOnlyParameters = check.Holds.Layout.ReadInputs.All(slot => Inputs[slot - 1].Spec is ParameterSpec);
        return readsOnlyParameters ? CheckKinds.Parameters : CheckKinds.Inputs;
    }
}

/// <summary>The methods by which a model checks its arguments. Other assemblies read these numbers.</summary>
[Flags]
internal enum CheckKinds
{
    None = 0,

    /// <summary><c>RequireParameters</c>, which takes the model's run-time parameters.</summary>
    Parameters = 1,

    /// <summary><c>RequireInputs</c>, which takes all its inputs.</summary>
    Inputs = 2,
}

/// <summary>One component of a draw.</summary>
internal sealed record Variable(string Name, DrawType Type, Support Support)
{
    /// <summary>Stands in where a fault hides the real variable.</summary>
    public static Variable Unknown { get; } = new("", DrawType.Double, new(ValueKind.Double, default));

    /// <summary>Set when a draw of this magnitude stands for one that the type cannot hold.</summary>
    public double? OverflowsAt { get; init; }

    /// <summary>In a <c>[Joint]</c>, the model of one variable that this is the only draw of.</summary>
    public Link? Origin { get; init; }
}

/// <summary>One input of a law, with the values that a caller may give for it. A vector as a parent gives one for each component.</summary>
internal sealed record Input(InputSpec Spec, DrawType Type, Support? Accepted, Link? Parent)
{
    /// <summary>Which of the parent's variables this is.</summary>
    public int Component { get; init; }
}

/// <summary>A dependency on another model. <paramref name="Model"/> is null where it would close a cycle.</summary>
internal sealed record Link(ModelReference Reference, Model? Model)
{
    public IReadOnlyList<Variable> Variables => Model?.Variables ?? [Variable.Unknown];

    public bool IsVector => Model is { Declaration.IsVector: true };

    /// <summary>Returns why generated code cannot call the model's sampler, if it cannot.</summary>
    public Finding? Obstacle()
    {
        if (Model is not { Declaration.IsExternal: true } external
            || Export.Read(external.Declaration.Export)?.Describes(external.Declaration) == true)
        {
            return null;
        }

        string message = $"'{external.Name}' was built without the Variates generator, "
            + "or with a release that this one cannot draw it from. Rebuild its assembly.";
        return new(Fault.Dependency, Reference.Site, message);
    }
}

/// <summary>An element of a <c>[Joint]</c>, named after its class and numbered if that repeats.</summary>
internal sealed record Part(string Name, Link Link);
