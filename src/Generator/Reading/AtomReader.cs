using System.Globalization;
using Microsoft.CodeAnalysis;
using Variates.Compiler.Specs;

namespace Variates.Generator.Reading;

/// <summary>Reads the positions of a model's atoms, and sees that each component keeps to one kind of value.</summary>
/// <param name="state">In a chain, the name of the previous state: the one formula that may stand among enum members.</param>
/// <param name="refuse">Takes a fault.</param>
internal sealed class AtomReader(string? state, Action<Finding> refuse)
{
    /// <summary>No more lines than this are shown on hover.</summary>
    public const int MostLabels = 12;

    /// <summary>Samplers compute in doubles, which hold every whole number up to this.</summary>
    public const decimal GreatestExactInteger = 1L << 53;

    private readonly Dictionary<int, ITypeSymbol?> categories = [];

    public List<string> Labels { get; } = [];

    /// <summary>For each component, the enum or <c>bool</c> that it takes, or null for numbers.</summary>
    public IEnumerable<ITypeSymbol?> Categories =>
        Enumerable.Range(0, categories.Count == 0 ? 0 : categories.Keys.Max() + 1).Select(
            index => categories.TryGetValue(index, out ITypeSymbol? type) ? type : null);

    /// <summary>Returns the enums whose members are positions of a model's atoms.</summary>
    public static IEnumerable<ITypeSymbol> EnumsOf(ITypeSymbol model) => ModelAttributes.Of(model)
        .Where(attribute => attribute.AttributeClass!.Name == ModelAttributes.Atom && attribute.IsBound())
        .SelectMany(attribute => attribute.ConstructorArguments[0].Elements())
        .Where(position => position.Kind == TypedConstantKind.Enum)
        .Select(position => position.Type!)
        .Distinct<ITypeSymbol>(SymbolEqualityComparer.Default);

    public AtomSpec Read(int attribute, TypedConstant position, string probability)
    {
        TypedConstant[] elements = position.Elements();
        if (elements.Length == 0)
        {
            refuse(
                new(
                    Fault.Malformed,
                    new(attribute, Argument.Position),
                    "The position is an empty array. Give one value for each component."));
        }

        string[] texts = [.. elements.Select((element, index) => Text(element, new(attribute, Argument.Position, index)))];
        if (Labels.Count < MostLabels)
        {
            string label = string.Join(", ", elements.Zip(texts, Label));
            Labels.Add(elements.Length == 1 ? label : $"({label})");
        }

        return new(attribute, texts, KindOf([.. elements.Select(KindOf).Distinct()]), probability);
    }

    /// <summary>Gives an atom that keeps a chain in its state the type of the other atoms.</summary>
    public AtomSpec Settle(AtomSpec atom)
    {
        bool keepsState = atom.Position.Count == 1 && atom.Position[0].Trim() == state;
        return keepsState && Categories.FirstOrDefault() is { } type
            ? atom with { Kind = type.TypeKind == TypeKind.Enum ? ValueKind.Enum : ValueKind.Bool }
            : atom;
    }

    private static ValueKind KindOf(TypedConstant element) => element.Kind switch
    {
        TypedConstantKind.Enum => ValueKind.Enum,
        TypedConstantKind.Primitive => element.Value switch
        {
            bool => ValueKind.Bool,
            sbyte or byte or short or ushort or int => ValueKind.Int,
            uint or long or ulong => ValueKind.Long,
            float => ValueKind.Float,
            _ => ValueKind.Double,
        },
        _ => ValueKind.Double,
    };

    private static ValueKind KindOf(ValueKind[] kinds) =>
        kinds.Length == 1 ? kinds[0]
        : kinds.Any(kind => kind is ValueKind.Double or ValueKind.Float) ? ValueKind.Double
        : kinds.Contains(ValueKind.Long) ? ValueKind.Long
        : ValueKind.Int;

    private static string Label(TypedConstant element, string text) => KindOf(element) switch
    {
        ValueKind.Bool => element.Value is true ? "true" : "false",
        ValueKind.Enum =>
            element.Type!.GetMembers().OfType<IFieldSymbol>().FirstOrDefault(field => Equals(field.ConstantValue, element.Value))?.Name
                ?? text,
        _ => text,
    };

    private static string Describe(ITypeSymbol? category) => category is null ? "a number" : $"of type '{category.ToDisplayString()}'";

    private string Text(TypedConstant element, Site site)
    {
        object? value = element.Kind == TypedConstantKind.Array ? null : element.Value;
        if (value is string formula && formula.Trim() == state)
        {
            return formula;
        }

        ValueKind kind = KindOf(element);
        ITypeSymbol? category = kind is ValueKind.Enum or ValueKind.Bool ? element.Type : null;
        if (!categories.TryGetValue(site.Element, out ITypeSymbol? earlier))
        {
            categories[site.Element] = category;
        }
        else if (!SymbolEqualityComparer.Default.Equals(earlier, category))
        {
            string clash = $"This position is {Describe(category)}, but an earlier one is {Describe(earlier)}.";
            refuse(new(Fault.Malformed, site, clash + " A variable takes values of one type."));
        }

        if (value is long or ulong && Math.Abs(Convert.ToDecimal(value, CultureInfo.InvariantCulture)) > GreatestExactInteger)
        {
            string cause = $"The position {Numeral.Of(value)} is beyond 2^53, where a draw would not come out exactly.";
            refuse(new(Fault.Limit, site, cause + " Draw an index and look the value up."));
        }

        string? text = value is bool truth ? (truth ? "1" : "0") : value as string ?? Numeral.Of(value);
        if (text is null)
        {
            refuse(new(Fault.Malformed, site, "A position must be a number other than NaN, a bool, an enum member or a formula."));
        }

        return text ?? "0";
    }
}
