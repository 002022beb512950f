using System.Runtime.CompilerServices;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>A formula of the inputs alone, such as a bound, a weight or a condition.</summary>
internal sealed unsafe class Quantity
{
    /// <summary>The relative error that is allowed unless another is asked for.</summary>
    private const double FewRoundings = 8 * Ball.Roundoff;

    /// <summary>A formula with more registers than this, which is 80 KB of them, has them on the heap.</summary>
    private const int MostOnStack = 2048;

    [ThreadStatic]
    private static Register[]? spare;

    private readonly Evaluator? evaluator;
    private readonly Wide constant;
    private readonly double rounded;
    private readonly double accuracy;
    private readonly int slot;

    public Quantity(Expr formula, double accuracy = FewRoundings)
    {
        this.accuracy = accuracy;
        constant = formula is Number number ? number.Value : Wide.NaN;
        rounded = (double)constant;
        slot = formula is Variable variable ? variable.Slot : 0;
        evaluator = formula is Call ? new(formula) : null;
    }

    /// <summary>The value to all the digits of a wide number.</summary>
    public Wide Exact(double* slots) => slot > 0 ? slots[slot] : evaluator is null ? constant : Evaluate(slots, 0);

    /// <summary>The value to the accuracy asked for, in the range of a wide number.</summary>
    public Wide Near(double* slots) => slot > 0 ? slots[slot] : evaluator is null ? constant : Evaluate(slots, accuracy);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AsDouble(double* slots) => slot > 0 ? slots[slot] : evaluator is null ? rounded : (double)Evaluate(slots, accuracy);

    [SkipLocalsInit]
    private Wide Evaluate(double* slots, double allowed)
    {
        int count = evaluator!.Registers;
        if (count <= MostOnStack)
        {
            Register* registers = stackalloc Register[count];
            evaluator.Bind(registers, slots, allowed);
            return evaluator.Constant(registers);
        }

        spare = spare?.Length >= count ? spare : new Register[count];
        fixed (Register* registers = spare)
        {
            evaluator.Bind(registers, slots, allowed);
            return evaluator.Constant(registers);
        }
    }
}
