using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Variates.Compiler.Specs;
using Variates.Generator.Planning;
using Variates.Generator.Reading;

namespace Variates.Generator.Analyzers;

/// <summary>Reports what is wrong with a model. It shares the generator's compiled laws, so none is checked twice.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ModelAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => Rules.OfModels;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();

        // A model that a tool wrote can be as wrong as any other.
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterSymbolAction(Analyze, SymbolKind.NamedType);
    }

    private static void Analyze(SymbolAnalysisContext context)
    {
        if (context.Symbol is not INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct } type || !ModelAttributes.IsModel(type))
        {
            return;
        }

        CancellationToken cancellation = context.CancellationToken;
        ModelGraph graph = GraphReader.Read(type, context.Compilation, cancellation);
        graph = DataSource.Attach(graph, context.Options.AdditionalFiles, DataSource.ProjectFolder(context.Options.AnalyzerConfigOptionsProvider));
        Model model = ModelPlanner.Plan(graph, cancellation);

        // The analyzer sees what generators add, and the generator does not. Unreported, that would leave members that throw.
        if (model.Failure is null && Export.Read(ModelAttributes.Export(type)) is { IsValid: false })
        {
            model = model.Refused(new(
                Fault.Declaration,
                Site.Model,
                $"'{type.Name}' or a model that it depends on uses a generated constant or type, such as another model's Mean, which a generator cannot see. Write the value out."));
        }

        foreach (Finding finding in model.Findings)
        {
            (Location location, bool exact) = SiteLocator.Locate(type, finding.Site, cancellation);
            Remedy? remedy = finding.Remedy is RenameRemedy && !exact ? null : finding.Remedy;
            context.ReportDiagnostic(Diagnostic.Create(Rules.For(finding.Fault), location, RemedyProperties.Write(remedy), finding.Message));
        }
    }
}
