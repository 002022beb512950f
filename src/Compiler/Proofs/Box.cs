using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Proofs;

/// <summary>One stretch for each slot.</summary>
internal sealed class Box(Stretch[] sides)
{
    public Interval[] Bounds => Array.ConvertAll(sides, side => side.Bounds);

    public Wide[] Centre => Array.ConvertAll(sides, side => side.Centre);

    public int Count => sides.Length;

    public Stretch this[int slot] => sides[slot];

    public Box With(int slot, Stretch side)
    {
        Stretch[] changed = [.. sides];
        changed[slot] = side;
        return new Box(changed);
    }

    /// <summary>The box with one more slot.</summary>
    public Box Append(Stretch side) => new([.. sides, side]);

    public IEnumerable<int> SlotsOf(Expr formula) => Enumerable.Range(0, sides.Length).Where(formula.Uses);

    /// <summary>Whether the formula's form shows that it takes whole values only.</summary>
    public bool IsWhole(Expr formula)
    {
        const int LargestTree = 1000;
        return formula switch
        {
            Number number => Rounding.IsWhole(number.Value),
            Variable variable => sides[variable.Slot].Whole || (sides[variable.Slot].IsPoint && Rounding.IsWhole(sides[variable.Slot].Low)),
            Call call => call.Function == Functions.Floor
                || (call.Function.KeepsWhole && call.Size <= LargestTree && call.Arguments.All(IsWhole)),
            _ => false,
        };
    }
}
