using Microsoft.CodeAnalysis;

namespace Variates.Generator.Reading;

/// <summary>Answers where a type can be seen from, which decides whether generated members may mention it.</summary>
internal static class Visibility
{
    public static bool IsExported(ITypeSymbol type) => Nesting(type)
        .All(level => level.DeclaredAccessibility is Accessibility.Public or Accessibility.Protected or Accessibility.ProtectedOrInternal);

    /// <summary>
    /// True when a public or internal member of <paramref name="model"/> can have <paramref name="type"/> in its signature.
    /// </summary>
    public static bool CanExpose(INamedTypeSymbol model, ITypeSymbol type) => Nesting(type)
        .All(level => level.DeclaredAccessibility is Accessibility.Public or Accessibility.Internal || IsAsHidden(model, level));

    /// <summary>The type, then each type that contains it.</summary>
    public static IEnumerable<ITypeSymbol> Nesting(ITypeSymbol type)
    {
        for (ITypeSymbol? level = type; level is not null; level = level.ContainingType)
        {
            yield return level;
        }
    }

    private static bool IsAsHidden(INamedTypeSymbol model, ITypeSymbol hidden) => Nesting(model).Any(level =>
        (level.DeclaredAccessibility == Accessibility.Private && Nesting(level).Skip(1).Any(outer => Same(outer, hidden.ContainingType)))
        || (level.DeclaredAccessibility == hidden.DeclaredAccessibility && Same(level.ContainingType, hidden.ContainingType)));

    private static bool Same(ISymbol? left, ISymbol? right) =>
        SymbolEqualityComparer.Default.Equals(left?.OriginalDefinition, right?.OriginalDefinition);
}
