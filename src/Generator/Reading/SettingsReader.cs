using Microsoft.CodeAnalysis;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Generator.Reading;

/// <summary>Reads a <c>[Distribution]</c> attribute.</summary>
internal static class SettingsReader
{
    /// <summary>Returns a spec that has only its settings.</summary>
    public static ModelSpec Read(int index, AttributeData attribute, Action<Finding> refuse)
    {
        var asked = attribute.Named(nameof(Argument.ValueType))?.Value as ITypeSymbol;
        ValueKind? kind = DrawKinds.Of(asked);
        if (asked is not null && kind is null)
        {
            string message = $"Draws cannot be of type '{asked.ToDisplayString()}'. ValueType may be int, long, float or double.";
            refuse(new(Fault.Limit, new(index, Argument.ValueType), message));
        }

        return new()
        {
            SettingsAttribute = index,
            Normalize = attribute.Named(nameof(ModelSpec.Normalize))?.Value is true,
            BranchFree = attribute.Named(nameof(Argument.BranchFree))?.Value is true,
            StatedTolerance = attribute.Named(nameof(Argument.Tolerance))?.Value is double tolerance ? AsWritten(tolerance) : null,
            ValueType = kind,
        };
    }

    /// <summary>C# has widened a float before it gets here, which would put 1e-3f just past the limit of 1e-3.</summary>
    private static double AsWritten(double tolerance) =>
        tolerance is > 0 and < 1 && (float)tolerance == tolerance ? (double)Wide.Parse(Numeral.Of((float)tolerance)) : tolerance;
}
