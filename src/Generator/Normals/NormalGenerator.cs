using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Variates.Generator.Emitting;
using Variates.Generator.Reading;

namespace Variates.Generator.Normals;

/// <summary>Adds a sampler to every partial class with a <c>[MultivariateNormal]</c>. It reports nothing: that is the analyzer's job.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class NormalGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<NormalDeclaration?> declarations = context.SyntaxProvider
            .CreateSyntaxProvider(static (node, _) => node is TypeDeclarationSyntax { AttributeLists.Count: > 0 } type && type.Modifiers.Any(SyntaxKind.PartialKeyword), Read)
            .Where(static declaration => declaration is { Shape.Obstacle: null, IsAlsoAnotherModel: false });

        context.RegisterSourceOutput(declarations, static (output, declaration) =>
            output.AddSource(ModelEmitter.Stem(declaration!.Shape) + TypeShape.GeneratedSuffix, NormalEmitter.Emit(NormalModel.Plan(declaration, output.CancellationToken))));
    }

    /// <summary>Of a type's partial declarations, the one with the attribute speaks for all.</summary>
    private static NormalDeclaration? Read(GeneratorSyntaxContext context, CancellationToken cancellation) =>
        context.SemanticModel.GetDeclaredSymbol(context.Node, cancellation) is INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct } type
        && NormalDeclaration.AttributeOf(type) is { } attribute
        && attribute.ApplicationSyntaxReference?.GetSyntax(cancellation).Parent?.Parent == context.Node
            ? NormalDeclaration.Read(type, attribute, cancellation)
            : null;
}
