using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Variates.Compiler.Specs;

namespace Variates.Generator.Reading;

/// <summary>What is needed to add members to a user's type.</summary>
/// <param name="Key">The full name of its definition, unique in a compilation.</param>
/// <param name="Name">Its own name, with no <c>@</c>.</param>
internal sealed record TypeShape(string Key, string Name)
{
    /// <summary>Ends the name of every generated file.</summary>
    public const string GeneratedSuffix = ".Variates.g.cs";

    /// <summary>Empty for the global namespace.</summary>
    public string Namespace { get; init; } = "";

    /// <summary>The partial declarations that lead to the type, outermost first. Empty when it cannot be extended.</summary>
    public EquatableArray<string> Headers { get; init; }

    /// <summary>Why the type cannot be extended, if it cannot.</summary>
    public Finding? Obstacle { get; init; }

    /// <summary>The user's members and type parameters that bear the name of a generated member.</summary>
    public EquatableArray<UserMember> Members { get; init; }

    /// <summary>The first element that editors show on hover and the user has not written. They show one of each.</summary>
    public string FreeDocElement { get; init; } = "summary";

    public static string FullName(ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static string Escape(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    public static bool IsGenerated(ISymbol symbol) =>
        symbol.Locations.All(location => location.SourceTree?.FilePath.EndsWith(GeneratedSuffix, StringComparison.Ordinal) == true);

    /// <summary>False while the user's code has two types of one name, or a type of none. A second file of one name would stop the generator.</summary>
    public static bool IsSoleBearerOfItsName(INamedTypeSymbol type) => Visibility.Nesting(type).Cast<INamedTypeSymbol>()
        .All(level => level.Name.Length > 0 && ((INamespaceOrTypeSymbol)level.ContainingSymbol).GetTypeMembers(level.Name, level.Arity).Length == 1);

    public static TypeShape Named(INamedTypeSymbol type) => new(FullName(type.OriginalDefinition), type.Name);

    public static TypeShape Read(INamedTypeSymbol type, CancellationToken cancellation)
    {
        ITypeSymbol[] levels = [.. Visibility.Nesting(type)];
        Finding? obstacle = levels.Select((level, depth) => ObstacleIn(level, depth, cancellation)).FirstOrDefault(finding => finding is not null);
        string documentation = string.Concat(UserDeclarations(type, cancellation).Select(syntax => syntax.GetLeadingTrivia().ToFullString()));
        return Named(type) with
        {
            Namespace = type.ContainingNamespace.IsGlobalNamespace ? "" : type.ContainingNamespace.ToDisplayString(),
            Headers = obstacle is null ? Enumerable.Reverse(levels).Cast<INamedTypeSymbol>().Select(Header).ToArray() : [],
            Obstacle = obstacle,
            Members = UserMember.Read(type),
            FreeDocElement = !documentation.Contains("<summary") ? "summary" : !documentation.Contains("<remarks") ? "remarks" : "value",
        };
    }

    public static IEnumerable<TypeDeclarationSyntax> UserDeclarations(ITypeSymbol type, CancellationToken cancellation) => type.DeclaringSyntaxReferences
        .Where(reference => !reference.SyntaxTree.FilePath.EndsWith(GeneratedSuffix, StringComparison.Ordinal))
        .Select(reference => reference.GetSyntax(cancellation))
        .OfType<TypeDeclarationSyntax>();

    private static Finding? ObstacleIn(ITypeSymbol level, int depth, CancellationToken cancellation)
    {
        string subject = depth == 0 ? $"'{level.Name}'" : $"'{level.Name}', which contains the model,";
        foreach (TypeDeclarationSyntax syntax in UserDeclarations(level, cancellation))
        {
            if (syntax.Modifiers.Any(modifier => modifier.Text == "file"))
            {
                return new(Fault.Declaration, Site.Model, $"{subject} is local to its file, where generated code cannot reach it. Make it internal.");
            }

            if (!syntax.Modifiers.Any(SyntaxKind.PartialKeyword))
            {
                return new(Fault.Declaration, Site.Model, $"{subject} must be partial, so that the sampler can be added to it.", new PartialRemedy());
            }
        }

        return null;
    }

    private static string Header(INamedTypeSymbol type)
    {
        string keyword = (type.IsRecord, type.TypeKind) switch
        {
            (true, TypeKind.Struct) => "record struct",
            (true, _) => "record",
            (_, TypeKind.Struct) => "struct",
            (_, TypeKind.Interface) => "interface",
            _ => "class",
        };
        string parameters = type.Arity == 0 ? "" : $"<{string.Join(", ", type.TypeParameters.Select(parameter => Escape(parameter.Name)))}>";

        // "record" and "file" are no keywords, but unescaped they are refused as the name of a type.
        string name = type.Name.All(char.IsLower) ? "@" + type.Name : type.Name;
        return $"partial {keyword} {name}{parameters}";
    }
}

/// <summary>Add <c>partial</c> to the model and to the types around it.</summary>
internal sealed record PartialRemedy : Remedy;
