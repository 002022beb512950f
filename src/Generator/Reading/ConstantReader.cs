using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Variates.Compiler.Specs;

namespace Variates.Generator.Reading;

/// <summary>
/// Finds the constants and enum members that a model's formulas name, or nearly name. The rest are left out of the
/// spec, so that editing them recomputes nothing.
/// </summary>
internal static class ConstantReader
{
    /// <summary>Below this length every name is a slip away from every other.</summary>
    private const int ShortestMisspelling = 3;

    /// <summary>A misspelt name is taken to be at most this many edits from the one meant.</summary>
    private const int MostEdits = 2;

    /// <summary>Numbers are matched too, so that the exponent of 1e5 is not taken for a name.</summary>
    private static readonly Regex Token = new(
        @"[0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]+)?|(?<name>[\p{L}_][\p{L}\p{Nd}_]*(?:\.[\p{L}_][\p{L}\p{Nd}_]*)*)",
        RegexOptions.CultureInvariant);

    public static ConstantSpec[] Read(
        INamedTypeSymbol type,
        IEnumerable<ITypeSymbol> enums, IEnumerable<string> formulas,
        Compilation compilation,
        CancellationToken cancellation)
    {
        var names = new HashSet<string>(formulas.Distinct()
            .SelectMany(formula => Token.Matches(formula).Cast<Match>())
            .Select(match => match.Groups["name"].Value)
            .Where(name => name.Length > 0));
        if (names.Count == 0)
        {
            return [];
        }

        // A bare name that two enums give different values is dropped: the formula must say which it means.
        Dictionary<string, string> known = InScope(type, compilation)
            .Concat(enums.SelectMany(Members))
            .Append(new("true", "1"))
            .Append(new("false", "0"))
            .Distinct()
            .GroupBy(constant => constant.Name)
            .Where(group => group.Count() == 1)
            .ToDictionary(group => group.Key, group => group.First().Value);

        SyntaxReference place = ModelAttributes.Of(type)[0].ApplicationSyntaxReference!;
        var scope = new Lazy<SemanticModel>(() => compilation.GetSemanticModel(place.SyntaxTree));
        var used = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (string name in names)
        {
            cancellation.ThrowIfCancellationRequested();
            if ((known.TryGetValue(name, out string? value) ? value : LookUp(name, scope.Value, place.Span.Start)) is { } found)
            {
                used[name] = found;
                continue;
            }

            foreach (KeyValuePair<string, string> near in known.Where(pair => IsNear(name, pair.Key)))
            {
                used[near.Key] = near.Value;
            }
        }

        return [.. used.Select(pair => new ConstantSpec(pair.Key, pair.Value))];
    }

    /// <summary>The constants of the class, its bases and the types around it; an inner one hides an outer one, as in C#.</summary>
    private static IEnumerable<ConstantSpec> InScope(INamedTypeSymbol type, Compilation compilation) => Visibility.Nesting(type)
        .SelectMany(WithBases)
        .SelectMany(level => level.GetMembers().OfType<IFieldSymbol>())
        .Where(field => ValueOf(field) is not null && compilation.IsSymbolAccessibleWithin(field, type))
        .GroupBy(field => field.Name)
        .Select(group => new ConstantSpec(group.Key, ValueOf(group.First())!));

    private static IEnumerable<ITypeSymbol> WithBases(ITypeSymbol type)
    {
        for (ITypeSymbol? level = type; level is not null; level = level.BaseType)
        {
            yield return level;
        }
    }

    private static IEnumerable<ConstantSpec> Members(ITypeSymbol enumType) =>
        from field in enumType.GetMembers().OfType<IFieldSymbol>()
        let value = ValueOf(field)
        where value is not null
        from name in new[] { field.Name, $"{enumType.Name}.{field.Name}" }
        select new ConstantSpec(name, value);

    /// <summary>Resolves a qualified name, or one that <c>using static</c> brings in.</summary>
    private static string? LookUp(string name, SemanticModel scope, int position)
    {
        string[] steps = name.Split('.');
        IEnumerable<ISymbol> found = scope.LookupSymbols(position, name: steps[0]);
        foreach (string step in steps.Skip(1))
        {
            found = [.. found.Select(symbol => symbol is IAliasSymbol alias ? alias.Target : symbol)
                .OfType<INamespaceOrTypeSymbol>()
                .SelectMany(container => scope.LookupSymbols(position, container, step))];
        }

        // The formula language has its own Math.PI and Math.E, with more digits than a double.
        IFieldSymbol[] fields = [.. found.OfType<IFieldSymbol>().Where(field => steps.Length == 1 || !IsOfMath(field))];
        return fields.Length == 1 ? ValueOf(fields[0]) : null;
    }

    /// <summary>Generated constants are left out, because the analyzer can see them and the generator cannot.</summary>
    private static string? ValueOf(IFieldSymbol field) =>
        field.HasConstantValue && !TypeShape.IsGenerated(field) ? Numeral.Of(field.ConstantValue) : null;

    private static bool IsOfMath(IFieldSymbol field) => field.ContainingType.ToDisplayString() is "System.Math" or "System.MathF";

    private static bool IsNear(string written, string candidate)
    {
        bool isLongEnough = Math.Min(written.Length, candidate.Length) >= ShortestMisspelling;
        int edits = written.Length > ShortestMisspelling ? MostEdits : 1;
        return string.Equals(written, candidate, StringComparison.OrdinalIgnoreCase)
            || candidate.EndsWith("." + written, StringComparison.Ordinal)
            || (isLongEnough && IsWithin(written, 0, candidate, 0, edits));
    }

    /// <summary>Bounds the Levenshtein distance between the rests of two names, whatever their letter case.</summary>
    private static bool IsWithin(string left, int i, string right, int j, int edits)
    {
        while (i < left.Length && j < right.Length && char.ToUpperInvariant(left[i]) == char.ToUpperInvariant(right[j]))
        {
            i++;
            j++;
        }

        if (i == left.Length || j == right.Length)
        {
            return left.Length - i + right.Length - j <= edits;
        }

        bool AfterEdit(int nextLeft, int nextRight) => IsWithin(left, nextLeft, right, nextRight, edits - 1);

        return edits > 0 && (AfterEdit(i + 1, j + 1) || AfterEdit(i + 1, j) || AfterEdit(i, j + 1));
    }
}
