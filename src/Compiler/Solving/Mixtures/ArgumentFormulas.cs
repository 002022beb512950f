using System.Runtime.CompilerServices;
using Variates.Compiler.Families;
using Variates.Compiler.Formulas;
using Variates.Compiler.Routines;

namespace Variates.Compiler.Solving;

/// <summary>The arguments of a family as formulas of the inputs.</summary>
internal sealed unsafe class ArgumentFormulas
{
    private readonly Quantity[] arguments;

    /// <summary>For the commonest call, of at most two arguments that are inputs themselves: their slots. Otherwise both are 0.</summary>
    private readonly int firstSlot, lastSlot;

    public ArgumentFormulas(FamilyCall family)
    {
        arguments = [.. family.Arguments.Select(argument => new Quantity(argument))];
        (firstSlot, lastSlot) = family.Arguments switch
        {
            [Variable only] => (only.Slot, only.Slot),
            [Variable first, Variable second] => (first.Slot, second.Slot),
            _ => (0, 0),
        };
    }

    /// <summary>The arguments at given inputs. Those that the family does not take hold anything.</summary>
    /// <remarks>A returned struct would be copied by wide loads, which must wait for the narrow stores that have just filled it.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(double* slots, out FamilyArguments values)
    {
        if (firstSlot > 0)
        {
            values = new(slots[firstSlot], slots[lastSlot]);
        }
        else
        {
            Evaluate(slots, out values);
        }
    }

    private void Evaluate(double* slots, out FamilyArguments values) =>
        values = new(At(0, slots), At(1, slots), At(2, slots), At(3, slots), At(4, slots));

    private double At(int index, double* slots) => index < arguments.Length ? arguments[index].AsDouble(slots) : 0;
}
