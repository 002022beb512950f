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
        ulong boundSlots = slots.Length > 63 ? ~1UL : ((1UL << slots.Length) - 1) & ~1UL;
        return Bind(formula, asDecimals: false);

        Expr Bind(Expr whole, bool asDecimals) => whole.Rewrite(part =>
        {
            if ((part.SlotMask & boundSlots) == 0)
            {
                return part;
            }

            if (part is Variable variable)
            {
                Wide value = slots[variable.Slot];
                return asDecimals && value == (double)value ? Wide.FromDecimal((double)value) : value;
            }

            bool comparesInputs = (part.SlotMask & ~boundSlots) == 0 && part is Call call && Compares(call.Function);
            return comparesInputs && !asDecimals ? Bind(part, asDecimals: true) : null;
        });
    }

    private static bool Compares(Function function) =>
        function == Functions.Less || function == Functions.LessOrEqual || function == Functions.Equal || function == Functions.Floor;
}
