using Microsoft.CodeAnalysis;
using Variates.Compiler.Specs;

namespace Variates.Generator.Reading;

/// <summary>The numeric types that a user can ask a draw to have.</summary>
internal static class DrawKinds
{
    /// <summary>Returns null for any other type.</summary>
    public static ValueKind? Of(ITypeSymbol? type) => type?.SpecialType switch
    {
        SpecialType.System_Double => ValueKind.Double,
        SpecialType.System_Single => ValueKind.Float,
        SpecialType.System_Int32 => ValueKind.Int,
        SpecialType.System_Int64 => ValueKind.Long,
        _ => null,
    };
}
