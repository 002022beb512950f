using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Variates.CodeFixes;

/// <summary>Edits the model around a diagnostic. The edits are to the text, so that the user's layout stays as it is.</summary>
internal sealed class ModelEdits(Document document, TextSpan span)
{
    private const string Setting = "Normalize = true";

    public Task<Solution> ReplaceAsync(string text, CancellationToken cancellation) =>
        ApplyAsync(document, [new(span, text)], cancellation);

    /// <summary>A type that is not partial has one declaration, so all that must change is around the diagnostic.</summary>
    public async Task<Solution> MakePartialAsync(CancellationToken cancellation)
    {
        AttributeSyntax attribute = await FindAttributeAsync(cancellation).ConfigureAwait(false);
        IEnumerable<TextChange> changes = attribute.Ancestors().OfType<TypeDeclarationSyntax>()
            .Where(type => !type.Modifiers.Any(SyntaxKind.PartialKeyword))
            .Reverse()
            .Select(type => new TextChange(new(type.Keyword.SpanStart, 0), "partial "));
        return await ApplyAsync(document, changes, cancellation).ConfigureAwait(false);
    }

    /// <summary>Uses the model's <c>[Distribution]</c> if it has one, in whichever of its files.</summary>
    public async Task<Solution> NormalizeAsync(CancellationToken cancellation)
    {
        AttributeData[] attributes = await ModelAttributesAsync(cancellation).ConfigureAwait(false);
        AttributeData? distribution = attributes.FirstOrDefault(data => data.AttributeClass!.Name == "DistributionAttribute");
        SyntaxReference? reference = distribution?.ApplicationSyntaxReference;
        if (reference is null)
        {
            return await AddAttributeAsync("Distribution", Setting, cancellation).ConfigureAwait(false);
        }

        var settings = (AttributeSyntax)await reference.GetSyntaxAsync(cancellation).ConfigureAwait(false);
        TextChange change = settings.ArgumentList switch
        {
            null => new(new(settings.Span.End, 0), $"({Setting})"),
            var list when Named(list, "Normalize") is { } old => new(old.Span, Setting),
            var list => new(new(list.OpenParenToken.Span.End, 0), list.Arguments.Count == 0 ? Setting : Setting + ", "),
        };
        return await ApplyAsync(document.Project.GetDocument(reference.SyntaxTree)!, [change], cancellation).ConfigureAwait(false);
    }

    /// <summary>Sets the type of the parameter whose <c>[ConditionalOn]</c> has the given index among the model's attributes.</summary>
    public async Task<Solution> MakeIntegerAsync(string index, CancellationToken cancellation)
    {
        const string Integer = "Type = typeof(int)";
        AttributeData[] attributes = await ModelAttributesAsync(cancellation).ConfigureAwait(false);
        SyntaxReference reference = attributes[int.Parse(index, CultureInfo.InvariantCulture)].ApplicationSyntaxReference!;
        var parameter = (AttributeSyntax)await reference.GetSyntaxAsync(cancellation).ConfigureAwait(false);
        AttributeArgumentListSyntax list = parameter.ArgumentList!;
        TextChange change = Named(list, "Type") is { } old
            ? new(old.Span, Integer)
            : new(new(list.Arguments.Last().Span.End, 0), ", " + Integer);
        return await ApplyAsync(document.Project.GetDocument(reference.SyntaxTree)!, [change], cancellation).ConfigureAwait(false);
    }

    /// <summary>Replaces the elements of the array at fault one by one, which keeps its rows on their lines.</summary>
    public async Task<Solution> ReplaceElementsAsync(string[] numbers, CancellationToken cancellation)
    {
        SyntaxNode root = (await document.GetSyntaxRootAsync(cancellation).ConfigureAwait(false))!;
        ExpressionSyntax array = root.FindNode(span).FirstAncestorOrSelf<AttributeArgumentSyntax>()!.Expression;
        SyntaxNode list = array.DescendantNodes().OfType<InitializerExpressionSyntax>().FirstOrDefault() ?? array;
        SyntaxNode[] elements = [.. list.ChildNodes()];

        // Whole numbers alone would make new[] an array of int.
        IEnumerable<string> doubles = numbers.All(number => !number.Contains('.')) ? numbers.Select(number => number + "d") : numbers;
        IEnumerable<TextChange> changes = elements.Length == numbers.Length
            ? elements.Zip(doubles, (element, number) => new TextChange(element.Span, number))
            : [new(array.Span, $"new double[] {{ {string.Join(", ", numbers)} }}")];
        return await ApplyAsync(document, changes, cancellation).ConfigureAwait(false);
    }

    /// <summary>Puts the new attribute before the one at fault: on a line of its own if that is, and qualified as need be.</summary>
    public async Task<Solution> AddAttributeAsync(string name, string arguments, CancellationToken cancellation)
    {
        AttributeSyntax attribute = await FindAttributeAsync(cancellation).ConfigureAwait(false);
        SemanticModel semantics = (await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false))!;
        SourceText text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
        int position = attribute.Parent!.SpanStart;
        TextLine line = text.Lines.GetLineFromPosition(position);
        string margin = text.ToString(TextSpan.FromBounds(line.Start, position));
        string lineEnd = text.ToString(TextSpan.FromBounds(line.End, line.EndIncludingLineBreak));
        string separator = margin.Trim().Length == 0 && lineEnd.Length > 0 ? lineEnd + margin : " ";
        var found = semantics.LookupNamespacesAndTypes(attribute.SpanStart, name: name + "Attribute");
        bool isImported = found.Length == 1 && found[0].ContainingNamespace.Name == "Variates";
        string added = $"[{(isImported ? "" : "Variates.")}{name}({arguments})]{separator}";
        return await ApplyAsync(document, [new(new(position, 0), added)], cancellation).ConfigureAwait(false);
    }

    private static AttributeArgumentSyntax? Named(AttributeArgumentListSyntax list, string name) =>
        list.Arguments.FirstOrDefault(argument => argument.NameEquals?.Name.Identifier.ValueText == name);

    private static async Task<Solution> ApplyAsync(Document target, IEnumerable<TextChange> changes, CancellationToken cancellation) =>
        target.WithText((await target.GetTextAsync(cancellation).ConfigureAwait(false)).WithChanges(changes)).Project.Solution;

    /// <summary>The attributes of Variates on the model, from all its files, in the order in which the analyzer counts them.</summary>
    private async Task<AttributeData[]> ModelAttributesAsync(CancellationToken cancellation)
    {
        AttributeSyntax attribute = await FindAttributeAsync(cancellation).ConfigureAwait(false);
        SemanticModel semantics = (await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false))!;
        ISymbol model = semantics.GetDeclaredSymbol(attribute.Parent!.Parent!, cancellation)!;
        return [.. model.GetAttributes().Where(data => data.AttributeClass?.ContainingNamespace?.ToDisplayString() == "Variates")];
    }

    private async Task<AttributeSyntax> FindAttributeAsync(CancellationToken cancellation) =>
        (await document.GetSyntaxRootAsync(cancellation).ConfigureAwait(false))!.FindNode(span).FirstAncestorOrSelf<AttributeSyntax>()!;
}
