using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;

namespace Variates.Compiler.Checking;

/// <summary>A set of values of the inputs to prove something over. <paramref name="Names"/> are by slot, from slot 1.</summary>
internal sealed record Domain(IReadOnlyList<Side> Sides, Expr Where, IReadOnlyList<string> Names)
{
    /// <summary>For a law with no inputs.</summary>
    public static Domain None { get; } = new([], 1, []);

    /// <summary>The part where a condition holds, with the piece's own variable as a last side if there is one.</summary>
    public Region Region(Expr when, Side? variable = null)
    {
        Expr condition = Functions.And.Of(Where, when);
        return new(variable is null ? Sides : [.. Sides, variable], condition is Number { Value.Sign: > 0 } ? null : condition);
    }

    /// <summary>Names the inputs' values at a witness, as " when r = 1.005".</summary>
    public string At(IReadOnlyList<Wide> slots) =>
        Sides.Count == 0 ? "" : " when " + string.Join(", ", Sides.Select(side => $"{Names[side.Slot - 1]} = {slots[side.Slot]}"));
}
