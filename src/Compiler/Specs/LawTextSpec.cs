namespace Variates.Compiler.Specs;

/// <summary>Makes the spec that a class would have if its one attribute were <c>[Piecewise(Family = text)]</c>.</summary>
internal static class LawTextSpec
{
    /// <param name="text">A law expression.</param>
    /// <param name="kind">The type of a draw, or null to infer it.</param>
    /// <param name="constants">The names that the text may use.</param>
    public static ModelSpec Of(string text, ValueKind? kind = null, EquatableArray<ConstantSpec> constants = default) => new()
    {
        Pieces = new[] { new PieceSpec(0, null, null) { Family = text } },
        ValueType = kind,
        Constants = constants,
    };
}
