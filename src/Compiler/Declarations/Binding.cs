using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Declarations;

/// <summary>Puts the values of inputs into formulas.</summary>
internal static class Binding
{
    /// <summary>
    /// Binds every slot from 1 that has a value. Arithmetic gets the exact double, as the sampler does. A comparison gets
    /// the decimal that the double stands for, so that an input of 0.1 equals the 0.1 of a condition.
    /// </summary>
    public static Expr Apply(Expr formula, Wide[] slots)
    {
        ulong mask = slots.Length > 63 ? ~1UL : ((1UL << slots.Length) - 1) & ~1UL;
        Expr? Value(Expr part, bool decimals) =>
            (part.SlotMask & mask) == 0 ? part
            : part is Variable { Slot: var slot } ? (decimals && slots[slot] == (double)slots[slot] ? Wide.FromDecimal((double)slots[slot]) : slots[slot])
            : !decimals && (part.SlotMask & ~mask) == 0 && part is Call call && Compares(call.Function) ? part.Rewrite(inner => Value(inner, true))
            : null;
        return formula.Rewrite(part => Value(part, false));
    }

    private static bool Compares(Function function) =>
        function == Functions.Less || function == Functions.LessOrEqual || function == Functions.Equal || function == Functions.Floor;
}
