using Microsoft.CodeAnalysis;
using Variates.Compiler.Specs;
using Variates.Generator.Planning;
using Variates.Generator.Reading;

namespace Variates.Generator.Analyzers;

/// <summary>Turns what is wrong with a model into diagnostics. It shares the generator's compiled laws, so none is checked twice.</summary>
internal static class ModelDiagnostics
{
    /// <summary>True for a type that the generator would add a sampler to.</summary>
    public static bool IsModel(INamedTypeSymbol type) =>
        type.TypeKind is TypeKind.Class or TypeKind.Struct && ModelAttributes.IsModel(type);

    public static Model Plan(
        INamedTypeSymbol type,
        Compilation compilation,
        IReadOnlyList<AdditionalText> files,
        string? projectFolder,
        CancellationToken cancellation)
    {
        ModelGraph graph = GraphReader.Read(type, compilation, cancellation);
        return ModelPlanner.Plan(DataSource.Attach(graph, files, projectFolder), cancellation);
    }

    public static Diagnostic Create(INamedTypeSymbol type, Finding finding, CancellationToken cancellation)
    {
        (Location location, bool exact) = SiteLocator.Locate(type, finding.Site, cancellation);
        Remedy? remedy = finding.Remedy is RenameRemedy && !exact ? null : finding.Remedy;
        return Diagnostic.Create(Rules.For(finding.Fault), location, RemedyProperties.Write(remedy), finding.Message);
    }
}
