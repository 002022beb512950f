using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Variates.Generator.Reading;

/// <summary>A name that is already taken in a model.</summary>
/// <param name="Name">The name.</param>
/// <param name="Signature">For a method, which other methods may overload, the result of <see cref="SignatureOf"/>.</param>
internal sealed record UserMember(string Name, string? Signature)
{
    /// <summary>The names that the first release left to the user, whose code must keep its meaning.</summary>
    private static readonly string[] YieldingNames = ["Samples", "FillGiven", "LogDensity", "LogProbability", "Compile"];

    /// <summary>Every name that may be generated. Other members are not recorded, so that editing them recomputes nothing.</summary>
    private static readonly HashSet<string> GeneratedNames =
    [
        "Sample", "SampleGiven", "Fill", "Walk", "Transform", "Quantile", "Cdf", "Survival", "Density", "Probability",
        "Mean", "Variance", "Minimum", "Maximum", "Law", "ModelLaw", "GeneratedSampler", "GeneratedLaw",
        "States", "TransitionMatrix", "PathProbability", "StationaryDistribution", .. YieldingNames,
    ];

    /// <summary>Spells what C# tells overloads apart by. A type parameter of the method is called TRng, as in generated code.</summary>
    public static string SignatureOf(int arity, IEnumerable<string> parameterTypes) => $"{arity}({string.Join(", ", parameterTypes)})";

    public static UserMember[] Read(INamedTypeSymbol type) =>
    [
        .. type.TypeParameters.Select(parameter => parameter.Name).Append(type.Name).Where(GeneratedNames.Contains).Select(name => new UserMember(name, null)),
        .. type.GetMembers()
            .Where(member => GeneratedNames.Contains(member.Name) && !TypeShape.IsGenerated(member))
            .Select(member => new UserMember(member.Name, member is IMethodSymbol method ? SignatureOf(method.Arity, method.Parameters.Select(TypeOf)) : null)),
        .. YieldingNames.Where(name => Inherits(type, name) || UsesFromOutside(type, name)).Select(name => new UserMember(name, null)),
    ];

    /// <summary>What a model of another assembly hands down was generated for that model's law, and must be hidden.</summary>
    private static bool Inherits(INamedTypeSymbol type, string name)
    {
        for (INamedTypeSymbol? level = type.BaseType; level is not null; level = level.BaseType)
        {
            bool imported = level.DeclaringSyntaxReferences.IsEmpty && ModelAttributes.IsModel(level);
            if (!imported && level.GetMembers(name).Any(member => member.DeclaredAccessibility != Accessibility.Private && !TypeShape.IsGenerated(member)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>True when the class mentions a member of a type or namespace around it, which a generated member would hide.</summary>
    private static bool UsesFromOutside(INamedTypeSymbol type, string name)
    {
        for (ISymbol? outer = type.ContainingSymbol; outer is INamespaceOrTypeSymbol container; outer = outer.ContainingSymbol)
        {
            if (container.GetMembers(name).Any(member => !TypeShape.IsGenerated(member)))
            {
                return TypeShape.UserDeclarations(type, CancellationToken.None)
                    .SelectMany(syntax => syntax.DescendantNodes().OfType<SimpleNameSyntax>())
                    .Any(mention => mention.Identifier.ValueText == name && (mention.Parent as MemberAccessExpressionSyntax)?.Name != mention);
            }
        }

        return false;
    }

    private static string TypeOf(IParameterSymbol parameter) =>
        (parameter.RefKind == RefKind.None ? "" : "ref ")
        + (parameter.Type is ITypeParameterSymbol { DeclaringMethod: not null } ? "TRng" : TypeShape.FullName(parameter.Type));
}
