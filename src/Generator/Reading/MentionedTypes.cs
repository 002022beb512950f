using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Variates.Compiler.Specs;

namespace Variates.Generator.Reading;

/// <summary>The user's types that a model's generated code may name: its ancestors, their type arguments, and the enums of all.</summary>
internal sealed class MentionedTypes
{
    private readonly HashSet<INamedTypeSymbol> seen = new(SymbolEqualityComparer.Default);
    private readonly HashSet<INamedTypeSymbol> models = new(SymbolEqualityComparer.Default);
    private readonly List<INamedTypeSymbol> types = [];

    public MentionedTypes(INamedTypeSymbol model) => AddModel(model);

    /// <summary>Finds a type that generated code cannot name. A model that is local to its file reports that itself.</summary>
    public Finding? Obstacle()
    {
        IEnumerable<ITypeSymbol> levelsOfModels = models.SelectMany(Visibility.Nesting);
        ISymbol? local = types
            .Where(TypeShape.IsFileLocal)
            .Except<ISymbol>(levelsOfModels, SymbolEqualityComparer.Default)
            .FirstOrDefault();
        string message = $"'{local?.Name}' is local to its file, where generated code cannot reach it. Make it internal.";
        return local is null ? null : new(Fault.Declaration, Site.Model, message);
    }

    /// <summary>Returns the ids that <c>[Experimental]</c> and <c>[Obsolete]</c> give to a use of these types.</summary>
    public string[] Warnings() =>
    [
        .. types.SelectMany(type => new ISymbol?[] { type, type.ContainingModule, type.ContainingAssembly })
            .OfType<ISymbol>()
            .SelectMany(symbol => symbol.GetAttributes())
            .Select(WarningOf)
            .OfType<string>()
            .Where(SyntaxFacts.IsValidIdentifier)
            .Distinct(),
    ];

    private static string? WarningOf(AttributeData attribute) => attribute.AttributeClass?.Name switch
    {
        "ExperimentalAttribute" =>
            attribute.ConstructorArguments.FirstOrDefault() is { Kind: TypedConstantKind.Primitive, Value: string id } ? id : null,
        "ObsoleteAttribute" => attribute.NamedText("DiagnosticId"),
        _ => null,
    };

    /// <summary>Returns the types that a model's attributes give with <c>typeof</c>.</summary>
    private static IEnumerable<ITypeSymbol> TypeArgumentsOf(INamedTypeSymbol model) => ModelAttributes.Of(model)
        .SelectMany(attribute => attribute.ConstructorArguments.Concat(attribute.NamedArguments.Select(pair => pair.Value)))
        .SelectMany(argument => argument.Elements())
        .Where(argument => argument.Kind == TypedConstantKind.Type)
        .Select(argument => argument.Value)
        .OfType<ITypeSymbol>();

    private void AddModel(INamedTypeSymbol model)
    {
        if (!models.Add(model))
        {
            return;
        }

        Add(model);
        foreach (ITypeSymbol type in AtomReader.EnumsOf(model).Concat(TypeArgumentsOf(model)))
        {
            Add(type);
            if (type.OriginalDefinition is INamedTypeSymbol definition && ModelAttributes.IsModel(definition))
            {
                AddModel(definition);
            }
        }
    }

    /// <summary>Adds a type with every type that its full name spells out.</summary>
    private void Add(ITypeSymbol? type)
    {
        if (type is IArrayTypeSymbol array)
        {
            Add(array.ElementType);
        }
        else if (type is INamedTypeSymbol named && seen.Add(named))
        {
            types.Add(named.OriginalDefinition);
            foreach (ITypeSymbol? part in named.TypeArguments.Append(named.ContainingType))
            {
                Add(part);
            }
        }
    }
}
