using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Variates.Compiler.Specs;
using Variates.Generator.Planning;
using Variates.Generator.Reading;

namespace Variates.Generator.Analyzers;

/// <summary>Reports what is wrong with a model. Where analyzers are skipped, <see cref="InvalidModelReporter"/> does.</summary>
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
        if (context.Symbol is not INamedTypeSymbol type || !ModelDiagnostics.IsModel(type))
        {
            return;
        }

        CancellationToken cancellation = context.CancellationToken;
        string? folder = DataSource.ProjectFolder(context.Options.AnalyzerConfigOptionsProvider);
        Model model = ModelDiagnostics.Plan(type, context.Compilation, context.Options.AdditionalFiles, folder, cancellation);

        // The analyzer sees what generators add, and the generator does not, so only the generator may have refused the model.
        if (model.Failure is null && Export.Read(ModelAttributes.Export(type)) is { IsValid: false })
        {
            model = model.Refused(UsesGeneratedCode(type));
        }

        foreach (Finding finding in model.Findings)
        {
            context.ReportDiagnostic(ModelDiagnostics.Create(type, finding, cancellation));
        }
    }

    private static Finding UsesGeneratedCode(INamedTypeSymbol type) => new(
        Fault.Declaration,
        Site.Model,
        $"'{type.Name}' or a model that it depends on uses a generated constant or type, such as another model's Mean, "
            + "which a generator cannot see. Write the value out.");
}
