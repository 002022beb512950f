using Variates.Generator.Reading;

namespace Variates.Generator.Planning;

/// <summary>What a generated member does.</summary>
internal enum Role
{
    Sample,
    SampleRandom,
    SampleGiven,
    Fill,
    Walk,
    Transform,
    TransformSpans,
    Quantile,
    Cdf,
    Survival,
    Density,
    Probability,
    JointDensity,
    Mean,
    Variance,
    Minimum,
    Maximum,
    Law,
    States,
    TransitionMatrix,
    PathProbability,
    StationaryDistribution,
}

/// <summary>A parameter of a generated method, with its documentation.</summary>
internal sealed record Parameter(string Type, string Name, string Description);

/// <summary>The signature of a generated member. Its parameters are the source, what it reads, what it writes, and the givens.</summary>
internal sealed record Member(Role Role, string Name, string Type, Recursion Recursion, NameScope Scope)
{
    /// <summary>True for a property or a constant.</summary>
    public bool IsValue { get; init; }

    public Parameter? Source { get; init; }

    public IReadOnlyList<Parameter> Reads { get; init; } = [];

    public IReadOnlyList<Parameter> Writes { get; init; } = [];

    /// <summary>The recursion's givens, in order. In <c>Walk</c> the state among them is what it reads.</summary>
    public IReadOnlyList<Parameter> Givens { get; init; } = [];

    public bool IsGeneric => Source?.Type == "ref TRng";

    public IEnumerable<Parameter> Parameters => (Source is null ? Reads : Reads.Prepend(Source)).Concat(Writes).Concat(Givens.Except(Reads));

    /// <summary>True when C# would refuse this member beside the user's.</summary>
    public bool ClashesWith(UserMember user) => user.Name == Name
        && (IsValue || user.Signature is null || user.Signature == UserMember.SignatureOf(IsGeneric ? 1 : 0, Parameters.Select(parameter => parameter.Type)));
}
