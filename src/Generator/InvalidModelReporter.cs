using Microsoft.CodeAnalysis;
using Variates.Compiler.Specs;
using Variates.Generator.Analyzers;
using Variates.Generator.Planning;
using Variates.Generator.Reading;

namespace Variates.Generator;

/// <summary>
/// Reports the errors of <see cref="ModelAnalyzer"/> in a build that skips analyzers, as Visual Studio does before it runs
/// a program or its tests. Generators run in every build. In any other build this one does nothing.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class InvalidModelReporter : IIncrementalGenerator
{
    /// <summary>The compiler feature by which the package's Compiler.targets marks such a build.</summary>
    internal const string AnalyzersSkipped = "VariatesAnalyzersSkipped";

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValueProvider<Compilation?> unanalyzed = context.CompilationProvider
            .Combine(context.ParseOptionsProvider)
            .Select(static (pair, _) => pair.Right.Features.ContainsKey(AnalyzersSkipped) ? pair.Left : null);
        IncrementalValueProvider<string?> folder = context.AnalyzerConfigOptionsProvider
            .Select(static (options, _) => DataSource.ProjectFolder(options));

        var sources = unanalyzed.Combine(context.AdditionalTextsProvider.Collect()).Combine(folder);
        context.RegisterSourceOutput(sources, static (output, inputs) =>
        {
            if (inputs.Left.Left is { } compilation)
            {
                Report(output, compilation, inputs.Left.Right, inputs.Right);
            }
        });
    }

    private static void Report(SourceProductionContext output, Compilation compilation, IReadOnlyList<AdditionalText> files, string? folder)
    {
        CancellationToken cancellation = output.CancellationToken;
        foreach (INamedTypeSymbol type in TypesIn(compilation.Assembly.GlobalNamespace).Where(ModelDiagnostics.IsModel))
        {
            Model model = ModelDiagnostics.Plan(type, compilation, files, folder, cancellation);

            // From here, an attribute that C# will refuse looks like one that will compile once the generators have run.
            IEnumerable<Finding> errors = model.Declaration.HasCompilerError && model.Findings.Count == 0
                ? [Unreadable(type)]
                : model.Findings.Where(finding => finding.IsError);
            foreach (Finding error in errors)
            {
                output.ReportDiagnostic(ModelDiagnostics.Create(type, error, cancellation));
            }
        }
    }

    private static Finding Unreadable(INamedTypeSymbol type) => new(
        Fault.Declaration,
        Site.Model,
        $"An attribute of '{type.Name}' does not compile, or uses a generated constant or type, such as another model's Mean, "
            + "which a generator cannot see. Mend it, or write the value out.");

    private static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceOrTypeSymbol container)
    {
        IEnumerable<INamespaceOrTypeSymbol> spaces = (container as INamespaceSymbol)?.GetNamespaceMembers() ?? [];
        IEnumerable<INamedTypeSymbol> own = container.GetTypeMembers();
        return own.Concat(spaces.Concat(own).SelectMany(TypesIn));
    }
}
