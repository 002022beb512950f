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

    public static UserMember[] Read(INamedTypeSymbol type, Compilation compilation, CancellationToken cancellation)
    {
        IEnumerable<string> ownNames = type.TypeParameters.Select(parameter => parameter.Name).Append(type.Name);
        IEnumerable<string> outerNames = YieldingNames
            .Where(name => Inherits(type, name) || UsesFromOutside(type, name, compilation, cancellation));
        return
        [
            .. ownNames.Where(GeneratedNames.Contains).Concat(outerNames).Select(name => new UserMember(name, null)),
            .. type.GetMembers().Where(member => GeneratedNames.Contains(member.Name) && IsUsers(member)).Select(Of),
        ];
    }

    private static UserMember Of(ISymbol member) =>
        new(member.Name, member is IMethodSymbol method ? SignatureOf(method.Arity, method.Parameters.Select(TypeOf)) : null);

    private static bool IsUsers(ISymbol symbol) => !TypeShape.IsGenerated(symbol);

    /// <summary>What a model of another assembly hands down was generated for that model's law, and must be hidden.</summary>
    private static bool Inherits(INamedTypeSymbol type, string name)
    {
        for (INamedTypeSymbol? level = type.BaseType; level is not null; level = level.BaseType)
        {
            bool imported = level.DeclaringSyntaxReferences.IsEmpty && ModelAttributes.IsModel(level);
            if (!imported && level.GetMembers(name).Any(member => member.DeclaredAccessibility != Accessibility.Private && IsUsers(member)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>True when the class mentions something around it or imported into it, which a generated member would hide.</summary>
    private static bool UsesFromOutside(INamedTypeSymbol type, string name, Compilation compilation, CancellationToken cancellation)
    {
        bool IsUnqualified(SimpleNameSyntax mention) =>
            mention.Identifier.ValueText == name && (mention.Parent as MemberAccessExpressionSyntax)?.Name != mention;

        // The keyword lies outside the braces, so a look-up there does not see the class's own members.
        bool IsVisibleOutside(TypeDeclarationSyntax syntax) =>
            compilation.GetSemanticModel(syntax.SyntaxTree).LookupSymbols(syntax.Keyword.SpanStart, name: name).Any(IsUsers);

        return TypeShape.UserDeclarations(type, cancellation)
            .Any(syntax => syntax.DescendantNodes().OfType<SimpleNameSyntax>().Any(IsUnqualified) && IsVisibleOutside(syntax));
    }

    private static string TypeOf(IParameterSymbol parameter) =>
        (parameter.RefKind == RefKind.None ? "" : "ref ")
        + (parameter.Type is ITypeParameterSymbol { DeclaringMethod: not null } ? "TRng" : TypeShape.FullName(parameter.Type));
}
