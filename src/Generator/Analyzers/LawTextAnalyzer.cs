using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;
using Variates.Compiler.Specs;
using Variates.Generator.Planning;
using Variates.Generator.Reading;

namespace Variates.Generator.Analyzers;

/// <summary>Reports at build time the fault that <c>Sampler.Parse</c> would throw for a constant text.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class LawTextAnalyzer : DiagnosticAnalyzer
{
    /// <summary>The types by which a caller can catch a <c>LawException</c>.</summary>
    private static readonly HashSet<string> Catchers =
        ["Variates.LawException", "System.FormatException", "System.SystemException", "System.Exception"];

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => Rules.OfModels;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterOperationAction(Analyze, OperationKind.Invocation);
    }

    private static void Analyze(OperationAnalysisContext context)
    {
        var invocation = (IInvocationOperation)context.Operation;
        if (ParseCall.Read(invocation) is not { } call || ExpectsFailure(invocation))
        {
            return;
        }

        // Where a value is not known, a stand-in lets the text be read, but says nothing about the law.
        Finding? error =
            ModelCache.Shared.Compile(call.Spec, context.CancellationToken).Findings.FirstOrDefault(finding => finding.IsError);
        if (error is null || (call.HasUnknownValues && error.Fault != Fault.Syntax))
        {
            return;
        }

        TextSpan? characters = error.Site.Length > 0 ? FormulaText.Locate(call.Text, error.Site.Start, error.Site.Length) : null;
        Location location = Location.Create(call.Text.SyntaxTree, characters ?? call.Text.Span);

        // The other remedies edit attributes.
        Remedy? remedy = characters is null ? null : error.Remedy as RenameRemedy;
        context.ReportDiagnostic(Diagnostic.Create(Rules.For(error.Fault), location, RemedyProperties.Write(remedy), error.Message));
    }

    /// <summary>True for a call that may be wrong on purpose: its exception is caught, or it stands in a test's lambda.</summary>
    private static bool ExpectsFailure(IInvocationOperation invocation)
    {
        for (IOperation inner = invocation; inner.Parent is { } outer; inner = outer)
        {
            bool caught = outer is ITryOperation attempt && attempt.Body == inner && attempt.Catches.Any(Catches);
            if (caught || (outer is IAnonymousFunctionOperation lambda && IsProbe(lambda)))
            {
                return true;
            }
        }

        return false;
    }

    private static bool Catches(ICatchClauseOperation clause) =>
        clause.Syntax is CatchClauseSyntax { Declaration: null } || Catchers.Contains(clause.ExceptionType.ToDisplayString());

    /// <summary>
    /// A lambda that gives back nothing, or only an object, has no use for a sampler. <c>Assert.Throws</c> takes such ones.
    /// </summary>
    private static bool IsProbe(IAnonymousFunctionOperation lambda)
    {
        bool discardsResult = lambda.Symbol.ReturnsVoid || lambda.Symbol.ReturnType.SpecialType == SpecialType.System_Object;
        return discardsResult && lambda.Syntax is LambdaExpressionSyntax { ExpressionBody: not null };
    }
}
