using System.Collections.Concurrent;
using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Variates.Generator.Analyzers;

/// <summary>Warns of a random source that was never seeded, or is copied so that its draws would repeat.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class RandomSourceAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = ImmutableArray.Create(Rules.RepeatedDraws);

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
        {
            if (start.Compilation.GetTypeByMetadataName("Variates.IRandomSource") is not { } contract)
            {
                return;
            }

            var sources = new SourceUse(contract);
            start.RegisterOperationAction(
                operation => Report(operation.ReportDiagnostic, operation.Operation, sources.Unseeded(operation.Operation)),
                OperationKind.DefaultValue,
                OperationKind.ObjectCreation);
            start.RegisterOperationAction(
                operation => Report(
                    operation.ReportDiagnostic, operation.Operation, sources.Copied(operation.Operation, operation.ContainingSymbol)),
                OperationKind.LocalReference,
                OperationKind.ParameterReference,
                OperationKind.FieldReference,
                OperationKind.PropertyReference,
                OperationKind.ArrayElementReference);
            start.RegisterSymbolStartAction(type => WatchFields(type, sources), SymbolKind.NamedType);
        });
    }

    private static void Report(Action<Diagnostic> report, IOperation operation, string? message)
    {
        if (message is not null)
        {
            DiagnosticSeverity severity = SourceUse.MakesTwinOfNewSource(operation) ? DiagnosticSeverity.Info : DiagnosticSeverity.Warning;
            report(Diagnostic.Create(Rules.RepeatedDraws, operation.Syntax.GetLocation(), severity, null, null, message));
        }
    }

    /// <summary>C# is silent on a field that is only ever passed by <c>ref</c>, though nothing seeds it.</summary>
    private static void WatchFields(SymbolStartAnalysisContext context, SourceUse sources)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        var unseeded = new ConcurrentDictionary<ISymbol, bool>(SymbolEqualityComparer.Default);
        foreach (IFieldSymbol field in type.GetMembers().OfType<IFieldSymbol>())
        {
            if (field is { DeclaredAccessibility: Accessibility.Private, IsImplicitlyDeclared: false }
                && sources.NeedsSeed(field.Type) && field.GetAttributes().IsEmpty)
            {
                unseeded[field] = true;
            }
        }

        // A nested type may seed a private field, and its code is not shown to the actions below.
        if (unseeded.IsEmpty || type.GetTypeMembers().Any(nested => nested.TypeKind is TypeKind.Class or TypeKind.Struct))
        {
            return;
        }

        context.RegisterOperationAction(
            operation =>
            {
                ISymbol? written = operation.Operation switch
                {
                    IFieldInitializerOperation initializer => initializer.InitializedFields[0],
                    IFieldReferenceOperation reference when !sources.OnlyDraws(reference) => reference.Field.OriginalDefinition,
                    _ => null,
                };
                if (written is not null)
                {
                    unseeded.TryRemove(written, out _);
                }
            },
            OperationKind.FieldInitializer,
            OperationKind.FieldReference);
        context.RegisterSymbolEndAction(end =>
        {
            foreach (ISymbol field in unseeded.Keys)
            {
                end.ReportDiagnostic(Diagnostic.Create(Rules.RepeatedDraws, field.Locations[0],
                    $"'{field.Name}' is never seeded. Assign it a source made by a constructor that takes a seed."));
            }
        });
    }
}
