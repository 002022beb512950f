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

    /// <summary>C# 11, which Roslyn 4.3 has no name for.</summary>
    private const LanguageVersion FirstWithUtf8Literals = (LanguageVersion)1100;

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

    /// <summary>The ids of the warnings that generated code would draw by naming the user's experimental or obsolete types.</summary>
    public EquatableArray<string> Warnings { get; init; }

    /// <summary>
    /// True where the user's language has <c>"..."u8</c>, which puts bulk in the assembly's data and not in its metadata.
    /// </summary>
    public bool HasUtf8Literals { get; init; }

    public static string FullName(ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static string Escape(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    public static bool IsGenerated(ISymbol symbol) =>
        symbol.Locations.All(location => location.SourceTree?.FilePath.EndsWith(GeneratedSuffix, StringComparison.Ordinal) == true);

    /// <summary>
    /// False while the user's code has two types of one name, or a type of none. A second file of one name would stop the generator.
    /// </summary>
    public static bool IsSoleBearerOfItsName(INamedTypeSymbol type) => Visibility.Nesting(type).Cast<INamedTypeSymbol>().All(HasOwnName);

    /// <summary>Roslyn 4.3 has no property for this, though a later host may hand such a type over.</summary>
    public static bool IsFileLocal(ITypeSymbol type) => type.DeclaringSyntaxReferences
        .Select(reference => reference.GetSyntax())
        .OfType<MemberDeclarationSyntax>()
        .Any(syntax => syntax.Modifiers.Any(modifier => modifier.Text == "file"));

    public static TypeShape Named(INamedTypeSymbol type) => new(FullName(type.OriginalDefinition), type.Name);

    public static TypeShape Read(INamedTypeSymbol type, Compilation compilation, CancellationToken cancellation)
    {
        ITypeSymbol[] levels = [.. Visibility.Nesting(type)];
        Finding? obstacle = levels
            .Select((level, depth) => ObstacleIn(level, depth, cancellation))
            .FirstOrDefault(finding => finding is not null);
        var mentioned = new MentionedTypes(type);
        obstacle ??= mentioned.Obstacle();
        string documentation =
            string.Concat(UserDeclarations(type, cancellation).Select(syntax => syntax.GetLeadingTrivia().ToFullString()));
        return Named(type) with
        {
            Namespace = type.ContainingNamespace.IsGlobalNamespace ? "" : type.ContainingNamespace.ToDisplayString(),
            Headers = obstacle is null ? Enumerable.Reverse(levels).Cast<INamedTypeSymbol>().Select(Header).ToArray() : [],
            Obstacle = obstacle,
            Warnings = mentioned.Warnings(),
            HasUtf8Literals = type.DeclaringSyntaxReferences.FirstOrDefault()?.SyntaxTree.Options
                is CSharpParseOptions { LanguageVersion: >= FirstWithUtf8Literals },
            Members = UserMember.Read(type, compilation, cancellation),
            FreeDocElement = !documentation.Contains("<summary") ? "summary" : !documentation.Contains("<remarks") ? "remarks" : "value",
        };
    }

    public static IEnumerable<TypeDeclarationSyntax> UserDeclarations(ITypeSymbol type, CancellationToken cancellation) =>
        type.DeclaringSyntaxReferences
            .Where(reference => !reference.SyntaxTree.FilePath.EndsWith(GeneratedSuffix, StringComparison.Ordinal))
            .Select(reference => reference.GetSyntax(cancellation))
            .OfType<TypeDeclarationSyntax>();

    /// <summary>A type that is local to another file may share the name, since generated code cannot see it.</summary>
    private static bool HasOwnName(INamedTypeSymbol type)
    {
        IEnumerable<INamedTypeSymbol> namesakes = ((INamespaceOrTypeSymbol)type.ContainingSymbol).GetTypeMembers(type.Name, type.Arity);
        return type.Name.Length > 0 && namesakes.All(other => SymbolEqualityComparer.Default.Equals(other, type) || IsFileLocal(other));
    }

    private static Finding? ObstacleIn(ITypeSymbol level, int depth, CancellationToken cancellation)
    {
        string subject = depth == 0 ? $"'{level.Name}'" : $"'{level.Name}', which contains the model,";
        if (IsFileLocal(level))
        {
            return new(
                Fault.Declaration, Site.Model, $"{subject} is local to its file, where generated code cannot reach it. Make it internal.");
        }

        if (UserDeclarations(level, cancellation).Any(syntax => !syntax.Modifiers.Any(SyntaxKind.PartialKeyword)))
        {
            return new(
                Fault.Declaration, Site.Model, $"{subject} must be partial, so that the sampler can be added to it.", new PartialRemedy());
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
        string parameters = type.Arity == 0
            ? ""
            : $"<{string.Join(", ", type.TypeParameters.Select(parameter => Escape(parameter.Name)))}>";

        // "record" and "file" are no keywords, but unescaped they are refused as the name of a type.
        string name = type.Name.All(char.IsLower) ? "@" + type.Name : type.Name;
        return $"partial {keyword} {name}{parameters}";
    }
}

/// <summary>Add <c>partial</c> to the model and to the types around it.</summary>
internal sealed record PartialRemedy : Remedy;
