using Microsoft.CodeAnalysis;
using Variates.Compiler.Specs;
using Variates.Generator.Reading;

namespace Variates.Generator.Normals;

/// <summary>What a <c>[MultivariateNormal]</c> says, as plain values that compare by content.</summary>
internal sealed record NormalDeclaration(TypeShape Shape, EquatableArray<string> Names, EquatableArray<double> Mean, EquatableArray<double> Covariance)
{
    /// <summary>True when C# itself refuses the attribute, and so has said all there is to say.</summary>
    public bool HasCompilerError { get; init; }

    /// <summary>True when the class also has the attributes of another kind of model, whose members it then gets.</summary>
    public bool IsAlsoAnotherModel { get; init; }

    public static AttributeData? AttributeOf(ISymbol type) => type.GetAttributes().FirstOrDefault(attribute =>
        attribute.AttributeClass is { Name: "MultivariateNormalAttribute" } found && ModelAttributes.IsVariates(found.ContainingNamespace));

    public static NormalDeclaration Read(INamedTypeSymbol type, AttributeData attribute, CancellationToken cancellation)
    {
        double[] Numbers(string name) => [.. (attribute.Named(name)?.Elements() ?? []).Select(element => element.Value as double? ?? double.NaN)];

        string[] names = [.. attribute.ConstructorArguments.SelectMany(argument => argument.Elements()).Select(name => name.Value as string ?? "")];
        return new(TypeShape.Read(type, cancellation), names, Numbers(nameof(Mean)), Numbers(nameof(Covariance)))
        {
            HasCompilerError = !attribute.IsBound(),
            IsAlsoAnotherModel = ModelAttributes.IsModel(type),
        };
    }
}
