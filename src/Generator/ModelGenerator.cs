using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Variates.Generator.Emitting;
using Variates.Generator.Planning;
using Variates.Generator.Reading;

namespace Variates.Generator;

/// <summary>Adds a sampler to every partial class that declares a law. It reports nothing itself.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class ModelGenerator : IIncrementalGenerator
{
    /// <summary>The step whose result decides whether a model is compiled and emitted again.</summary>
    internal const string GraphStep = "ModelGraph";

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValueProvider<string?> folder = context.AnalyzerConfigOptionsProvider
            .Select(static (options, _) => DataSource.ProjectFolder(options));

        // ForAttributeWithMetadataName would need a pipeline for each kind of attribute, and in Roslyn 4.3 it yields a
        // class once for every attribute list, which is quadratic in the number of atoms.
        IncrementalValuesProvider<ModelGraph> graphs = context.SyntaxProvider
            .CreateSyntaxProvider(static (node, _) => MayBeModel(node), Read)
            .Where(static graph => graph is not null)
            .Combine(context.AdditionalTextsProvider.Collect().Combine(folder))
            .Select(static (pair, _) => DataSource.Attach(pair.Left!, pair.Right.Left, pair.Right.Right))
            .WithTrackingName(GraphStep);

        context.RegisterSourceOutput(graphs, static (output, graph) =>
        {
            foreach ((string name, string text) in ModelEmitter.Emit(ModelPlanner.Plan(graph, output.CancellationToken)))
            {
                output.AddSource(name, text);
            }
        });
    }

    private static bool MayBeModel(SyntaxNode node) =>
        node is TypeDeclarationSyntax { AttributeLists.Count: > 0 } type && type.Modifiers.Any(SyntaxKind.PartialKeyword);

    /// <summary>Of a type's partial declarations, the one with its first model attribute speaks for all.</summary>
    private static ModelGraph? Read(GeneratorSyntaxContext context, CancellationToken cancellation)
    {
        if (context.SemanticModel.GetDeclaredSymbol(context.Node, cancellation) is not INamedTypeSymbol type
            || ModelAttributes.Of(type).FirstOrDefault()?.ApplicationSyntaxReference is not { } first
            || first.GetSyntax(cancellation).Parent?.Parent != context.Node
            || !TypeShape.IsSoleBearerOfItsName(type))
        {
            return null;
        }

        ModelGraph graph = GraphReader.Read(type, context.SemanticModel.Compilation, cancellation);
        return graph.Subject.Shape.Obstacle is null ? graph : null;
    }
}
