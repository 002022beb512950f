using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Variates.Compiler.Specs;
using Variates.Generator.Reading;

namespace Variates.Generator.Analyzers;

/// <summary>Finds in the source the characters that a finding is about, or the least that surrounds them.</summary>
internal static class SiteLocator
{
    /// <summary>Returns the location, and whether it is the very characters of a formula.</summary>
    public static (Location Location, bool Exact) Locate(INamedTypeSymbol model, Site site, CancellationToken cancellation)
    {
        AttributeData[] attributes = ModelAttributes.Of(model);
        AttributeData attribute = site.Attribute >= 0 && site.Attribute < attributes.Length
            ? attributes[site.Attribute]
            : attributes.FirstOrDefault(ModelAttributes.GivesLaw) ?? attributes[0];
        var syntax = (AttributeSyntax)attribute.ApplicationSyntaxReference!.GetSyntax(cancellation);
        if (FindArgument(attribute, syntax, site) is not { } expression)
        {
            return (syntax.GetLocation(), false);
        }

        return site.Length > 0 && FormulaText.Locate(expression, site.Start, site.Length) is TextSpan span
            ? (Location.Create(syntax.SyntaxTree, span), true)
            : (expression.GetLocation(), false);
    }

    private static ExpressionSyntax? FindArgument(AttributeData attribute, AttributeSyntax syntax, Site site)
    {
        AttributeArgumentSyntax[] arguments = [.. syntax.ArgumentList?.Arguments ?? default];
        int? position = site.Argument switch
        {
            Argument.Position or Argument.From or Argument.Percent or Argument.Formula => 0,
            Argument.Probability or Argument.To or Argument.Value or Argument.Range or Argument.Minimum => 1,
            Argument.Maximum => 2,
            _ => null,
        };
        if (position is not { } index)
        {
            string name = site.Argument.ToString();
            ExpressionSyntax? named =
                arguments.FirstOrDefault(argument => argument.NameEquals?.Name.Identifier.ValueText == name)?.Expression;
            return ElementsOf(named)?.ElementAtOrDefault(site.Element) ?? named;
        }

        if (attribute.AttributeConstructor?.Parameters.ElementAtOrDefault(index) is not { } parameter)
        {
            return null;
        }

        AttributeArgumentSyntax[] positional = [.. arguments.Where(argument => argument.NameEquals is null)];
        AttributeArgumentSyntax? labelled = positional.FirstOrDefault(each => each.NameColon?.Name.Identifier.ValueText == parameter.Name);
        ExpressionSyntax? first = (labelled ?? positional.ElementAtOrDefault(index))?.Expression;
        if (site.Argument is Argument.Position or Argument.Range && ElementsOf(first) is { } elements)
        {
            return elements.ElementAtOrDefault(site.Element) ?? first;
        }

        return parameter.IsParams ? positional.ElementAtOrDefault(index + site.Element)?.Expression : first;
    }

    public static ExpressionSyntax[]? ElementsOf(ExpressionSyntax? array) => array switch
    {
        ArrayCreationExpressionSyntax { Initializer: { } items } => [.. items.Expressions],
        ImplicitArrayCreationExpressionSyntax { Initializer: var items } => [.. items.Expressions],

        // Roslyn 4.3 has no type for a collection expression, though a later host may hand one over.
        _ when array?.GetFirstToken().Text == "[" =>
            [.. array.ChildNodes().SelectMany(element => element.ChildNodes()).OfType<ExpressionSyntax>()],
        _ => null,
    };
}
