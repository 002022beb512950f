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
        ImmutableArray.Create(
            "VAR001", "VAR002", "VAR003", "VAR004", "VAR005", "VAR006", "VAR007", "VAR009", "VAR010", "VAR011", "VAR012");

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            Register(context, diagnostic);
        }

        return Task.CompletedTask;
    }

    private static void Register(CodeFixContext context, Diagnostic diagnostic)
    {
        var edits = new ModelEdits(context.Document, diagnostic.Location.SourceSpan);
        string Value(string key) => diagnostic.Properties.GetValueOrDefault(key) ?? "";
        void Offer(string key, string title, Func<CancellationToken, Task<Solution>> edit)
        {
            if (diagnostic.Properties.ContainsKey(key))
            {
                context.RegisterCodeFix(CodeAction.Create(title, edit, key), diagnostic);
            }
        }

        void OfferAttribute(string key, string name, string arguments) =>
            Offer(key, $"Add [{name}({arguments})]", token => edits.AddAttributeAsync(name, arguments, token));

        Offer(RemedyProperties.MakePartial, "Make the type partial", edits.MakePartialAsync);
        Offer(RemedyProperties.Normalize, "Normalize the law", edits.NormalizeAsync);

        string atom = $"{Value(RemedyProperties.AtomPosition)}, {Value(RemedyProperties.AtomProbability)}";
        OfferAttribute(RemedyProperties.AtomPosition, "Atom", atom);

        string spelling = Value(RemedyProperties.Name);
        Offer(RemedyProperties.Name, $"Change to '{spelling}'", token => edits.ReplaceAsync(spelling, token));

        string parameter = Value(RemedyProperties.IntegerParameter);
        Offer(RemedyProperties.IntegerParameter, "Set Type = typeof(int)", token => edits.MakeIntegerAsync(parameter, token));

        string condition = SymbolDisplay.FormatLiteral(Value(RemedyProperties.Requirement), quote: true);
        OfferAttribute(RemedyProperties.Requirement, "Requires", condition);

        string[] matrix = Value(RemedyProperties.Matrix).Split(' ');
        Offer(RemedyProperties.Matrix, "Use the nearest valid matrix", token => edits.ReplaceElementsAsync(matrix, token));
    }
}
