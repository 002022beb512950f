using System.Globalization;
using Microsoft.CodeAnalysis;
using Variates.Compiler.Specs;

namespace Variates.Generator.Reading;

/// <summary>Reads the <c>Type</c> of a run-time parameter.</summary>
internal static class ParameterTypes
{
    /// <summary>Returns the parameter with the kind, and for an enum the members, that its attribute asks for.</summary>
    public static ParameterSpec Apply(ParameterSpec parameter, AttributeData attribute, Action<Finding> refuse)
    {
        if (Asked(attribute) is not { } type)
        {
            return parameter;
        }

        var site = new Site(parameter.Attribute, Argument.Type);
        if (KindOf(type) is not { } kind)
        {
            string message = $"A parameter cannot be of type '{type.ToDisplayString()}'. Type may be int, long, bool, double or an enum.";
            refuse(new(Fault.Dependency, site, message));
            return parameter;
        }

        if (kind != ValueKind.Enum)
        {
            return parameter with { Kind = kind };
        }

        decimal[] members = MembersOf(type);
        if (members.Length == 0)
        {
            refuse(new(Fault.Dependency, site, $"'{type.ToDisplayString()}' has no members, so '{parameter.Name}' can take no value."));
            members = [0];
        }
        else if (members.Any(member => Math.Abs(member) > AtomReader.GreatestExactInteger))
        {
            refuse(new(Fault.Limit, site, $"'{type.ToDisplayString()}' has a member beyond 2^53, which a formula cannot hold exactly."));
        }

        return parameter with { Kind = kind, Members = members.Select(member => (double)member).ToArray() };
    }

    /// <summary>Returns the type as generated code spells it.</summary>
    public static DrawType Spell(AttributeData attribute, ValueKind kind) =>
        kind == ValueKind.Enum ? DrawType.OfEnum(Asked(attribute)!) : DrawType.Of(kind);

    /// <summary>Returns the enums among the types of a model's parameters.</summary>
    public static IEnumerable<ITypeSymbol> EnumsOf(ITypeSymbol model) => ModelAttributes.Of(model)
        .Where(attribute => attribute.IsBound() && attribute.DeclaresParameter())
        .Select(Asked)
        .OfType<ITypeSymbol>()
        .Where(type => type.TypeKind == TypeKind.Enum);

    private static ITypeSymbol? Asked(AttributeData attribute) => attribute.Named(nameof(Argument.Type))?.Value as ITypeSymbol;

    private static ValueKind? KindOf(ITypeSymbol type) => type.SpecialType switch
    {
        SpecialType.System_Double => ValueKind.Double,
        SpecialType.System_Int32 => ValueKind.Int,
        SpecialType.System_Int64 => ValueKind.Long,
        SpecialType.System_Boolean => ValueKind.Bool,
        _ => type.TypeKind == TypeKind.Enum ? ValueKind.Enum : null,
    };

    private static decimal[] MembersOf(ITypeSymbol type) =>
    [
        .. type.GetMembers().OfType<IFieldSymbol>()
            .Where(field => field.HasConstantValue)
            .Select(field => Convert.ToDecimal(field.ConstantValue, CultureInfo.InvariantCulture))
            .Distinct()
            .OrderBy(value => value),
    ];
}
