using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Variates.Generator.Analyzers;

namespace Variates.CodeFixes;

/// <summary>Offers the remedy that the analyzer put in a diagnostic.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class ModelCodeFixes : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
        ImmutableArray.Create("VAR001", "VAR002", "VAR003", "VAR004", "VAR005", "VAR006", "VAR007", "VAR009", "VAR010", "VAR011", "VAR012");

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            var edits = new ModelEdits(context.Document, diagnostic.Location.SourceSpan);
            ImmutableDictionary<string, string?> remedy = diagnostic.Properties;
            void Offer(string key, string title, Func<CancellationToken, Task<Solution>> edit)
            {
                if (remedy.ContainsKey(key))
                {
                    context.RegisterCodeFix(CodeAction.Create(title, edit, key), diagnostic);
                }
            }

            string name = remedy.GetValueOrDefault(RemedyProperties.Name) ?? "";
            string atom = $"{remedy.GetValueOrDefault(RemedyProperties.AtomPosition)}, {remedy.GetValueOrDefault(RemedyProperties.AtomProbability)}";
            Offer(RemedyProperties.MakePartial, "Make the type partial", edits.MakePartialAsync);
            Offer(RemedyProperties.Normalize, "Normalize the law", edits.NormalizeAsync);
            Offer(RemedyProperties.AtomPosition, $"Add [Atom({atom})]", cancellation => edits.AddAttributeAsync("Atom", atom, cancellation));
            Offer(RemedyProperties.Name, $"Change to '{name}'", cancellation => edits.ReplaceAsync(name, cancellation));

            string parameter = remedy.GetValueOrDefault(RemedyProperties.IntegerParameter) ?? "";
            string condition = SymbolDisplay.FormatLiteral(remedy.GetValueOrDefault(RemedyProperties.Requirement) ?? "", quote: true);
            string[] matrix = (remedy.GetValueOrDefault(RemedyProperties.Matrix) ?? "").Split(' ');
            Offer(RemedyProperties.IntegerParameter, "Set Type = typeof(int)", cancellation => edits.MakeIntegerAsync(parameter, cancellation));
            Offer(RemedyProperties.Requirement, $"Add [Requires({condition})]", cancellation => edits.AddAttributeAsync("Requires", condition, cancellation));
            Offer(RemedyProperties.Matrix, "Use the nearest valid matrix", cancellation => edits.ReplaceElementsAsync(matrix, cancellation));
        }

        return Task.CompletedTask;
    }
}
