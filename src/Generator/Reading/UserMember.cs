using Microsoft.CodeAnalysis;

namespace Variates.Generator.Reading;

/// <summary>A name that is already taken in a model.</summary>
/// <param name="Name">The name.</param>
/// <param name="Signature">For a method, which other methods may overload, the result of <see cref="SignatureOf"/>.</param>
internal sealed record UserMember(string Name, string? Signature)
{
    /// <summary>Every name that may be generated. Other members are not recorded, so that editing them recomputes nothing.</summary>
    private static readonly HashSet<string> GeneratedNames =
    [
        "Sample", "SampleGiven", "Fill", "Walk", "Transform", "Quantile", "Cdf", "Survival", "Density", "Probability",
        "Mean", "Variance", "Minimum", "Maximum", "Law", "ModelLaw", "GeneratedSampler", "GeneratedLaw",
        "States", "TransitionMatrix", "PathProbability", "StationaryDistribution",
    ];

    /// <summary>Spells what C# tells overloads apart by. A type parameter of the method is called TRng, as in generated code.</summary>
    public static string SignatureOf(int arity, IEnumerable<string> parameterTypes) => $"{arity}({string.Join(", ", parameterTypes)})";

    public static UserMember[] Read(INamedTypeSymbol type) =>
    [
        .. type.TypeParameters.Select(parameter => parameter.Name).Append(type.Name).Where(GeneratedNames.Contains).Select(name => new UserMember(name, null)),
        .. type.GetMembers()
            .Where(member => GeneratedNames.Contains(member.Name) && !TypeShape.IsGenerated(member))
            .Select(member => new UserMember(member.Name, member is IMethodSymbol method ? SignatureOf(method.Arity, method.Parameters.Select(TypeOf)) : null)),
    ];

    private static string TypeOf(IParameterSymbol parameter) =>
        (parameter.RefKind == RefKind.None ? "" : "ref ")
        + (parameter.Type is ITypeParameterSymbol { DeclaringMethod: not null } ? "TRng" : TypeShape.FullName(parameter.Type));
}
