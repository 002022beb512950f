using Microsoft.CodeAnalysis;
using Variates.Compiler.Specs;

namespace Variates.Generator.Reading;

/// <summary>The C# type of one variable.</summary>
/// <param name="Kind">What the compiler calls it.</param>
/// <param name="Name">The type as generated code spells it.</param>
/// <param name="IsExported">False for an enum that other assemblies cannot see.</param>
internal sealed record DrawType(ValueKind Kind, string Name, bool IsExported = true)
{
    public static DrawType Double { get; } = new(ValueKind.Double, "double");

    public static DrawType Bool { get; } = new(ValueKind.Bool, "bool");

    public bool IsNumeric => Kind is not (ValueKind.Bool or ValueKind.Enum);

    public static DrawType Of(ValueKind kind) => kind switch
    {
        ValueKind.Float => new(kind, "float"),
        ValueKind.Int => new(kind, "int"),
        ValueKind.Long or ValueKind.Enum => new(ValueKind.Long, "long"),
        ValueKind.Bool => Bool,
        _ => Double,
    };

    public static DrawType OfEnum(ITypeSymbol type) => new(ValueKind.Enum, TypeShape.FullName(type), Visibility.IsExported(type));

    /// <summary>Returns the type of atoms that are enum members or truth values, and null for numbers.</summary>
    public static DrawType? OfCategory(ITypeSymbol? category) =>
        category is null ? null : category.TypeKind == TypeKind.Enum ? OfEnum(category) : Bool;
}
