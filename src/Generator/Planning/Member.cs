using Variates.Generator.Reading;

namespace Variates.Generator.Planning;

/// <summary>What a generated member does.</summary>
internal enum Role
{
    Sample,
    SampleRandom,
    SampleGiven,
    Samples,
    Fill,
    FillRandom,
    FillGiven,
    Walk,
    Transform,
    TransformSpans,
    Quantile,
    Cdf,
    Survival,
    Density,
    Probability,
    LogDensity,
    LogProbability,
    JointDensity,
    NormalDensity,
    NormalLogDensity,
    Compile,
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
    /// <summary>How the values of the recursion make up a draw.</summary>
    public required DrawShape Shape { get; init; }

    /// <summary>True for a property or a constant.</summary>
    public bool IsValue { get; init; }

    public Parameter? Source { get; init; }

    public IReadOnlyList<Parameter> Reads { get; init; } = [];

    public IReadOnlyList<Parameter> Writes { get; init; } = [];

    /// <summary>
    /// The recursion's givens, in order. In <c>Walk</c> the state among them is what it reads, and in <c>FillGiven</c> they are spans.
    /// </summary>
    public IReadOnlyList<Parameter> Givens { get; init; } = [];

    public bool IsGeneric => Source?.Type == "ref TRng";

    public IEnumerable<Parameter> Parameters =>
        (Source is null ? Reads : Reads.Prepend(Source)).Concat(Writes).Concat(Givens.Except(Reads));

    /// <summary>True for a member that the first release lacked. It is left out where it would get in the way of a user's.</summary>
    public bool Yields => Role is Role.Samples or Role.FillRandom or Role.FillGiven or Role.LogDensity or Role.LogProbability
        or Role.NormalDensity or Role.NormalLogDensity or Role.Compile;

    /// <summary>A new overload of an old name yields only if it clashes. A new name yields to any member of that name.</summary>
    public bool YieldsTo(UserMember user) => Yields && (Role == Role.FillRandom ? ClashesWith(user) : user.Name == Name);

    /// <summary>True when C# would refuse this member beside the user's.</summary>
    public bool ClashesWith(UserMember user) => user.Name == Name && (IsValue || user.Signature is null || user.Signature == Signature());

    private string Signature() => UserMember.SignatureOf(IsGeneric ? 1 : 0, Parameters.Select(parameter => parameter.Type));
}
