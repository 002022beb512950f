using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Variates.Compiler.Specs;
using Variates.Generator.Analyzers;

namespace Variates.Generator.Normals;

/// <summary>Reports what is wrong with a <c>[MultivariateNormal]</c>, at the entry that is at fault.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class NormalAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => Rules.OfModels;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterSymbolAction(Analyze, SymbolKind.NamedType);
    }

    private static void Analyze(SymbolAnalysisContext context)
    {
        if (context.Symbol is not INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct } type || NormalDeclaration.AttributeOf(type) is not { } attribute)
        {
            return;
        }

        CancellationToken cancellation = context.CancellationToken;
        var syntax = (AttributeSyntax)attribute.ApplicationSyntaxReference!.GetSyntax(cancellation);
        Planning.Model model = NormalModel.Plan(NormalDeclaration.Read(type, attribute, cancellation), cancellation).Model;

        // The analyzer sees what generators add, and the generator does not. Unreported, that would leave members that throw.
        if (type.GetTypeMembers(Planning.MemberPlan.LawType).Any() && type.GetTypeMembers(Planning.MemberPlan.SamplerType).IsEmpty)
        {
            model = model.Refused(new(Fault.Declaration, Site.Model, $"'{type.Name}' uses a generated constant, such as another model's Mean, which a generator cannot see. Write the value out."));
        }

        foreach (Finding finding in model.Findings)
        {
            Location location = Locate(syntax, finding.Site)?.GetLocation() ?? syntax.GetLocation();
            context.ReportDiagnostic(Diagnostic.Create(Rules.For(finding.Fault), location, RemedyProperties.Write(finding.Remedy), finding.Message));
        }
    }

    private static ExpressionSyntax? Locate(AttributeSyntax syntax, Site site)
    {
        string? name = site.Argument switch
        {
            NormalModel.NamesArgument => null,
            NormalModel.MeanArgument => nameof(NormalDeclaration.Mean),
            _ => nameof(NormalDeclaration.Covariance),
        };
        ExpressionSyntax[] arguments =
            [.. (syntax.ArgumentList?.Arguments ?? default).Where(argument => argument.NameEquals?.Name.Identifier.ValueText == name).Select(argument => argument.Expression)];
        return site.Attribute == Site.WholeModel
            ? null
            : (SiteLocator.ElementsOf(arguments.FirstOrDefault()) ?? arguments).ElementAtOrDefault(site.Element) ?? arguments.FirstOrDefault();
    }
}
