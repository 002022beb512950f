using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>A function of the variable, at the inputs that a memory holds.</summary>
internal abstract class Integrand
{
    /// <summary>Takes in the memory's inputs. It must come before the first value is asked for.</summary>
    public abstract void Bind(SolverMemory memory);

    /// <summary>
    /// The value at an offset from an origin, within the accuracy that the integrand was made for or else within the
    /// <paramref name="allowance"/>. <paramref name="error"/> bounds what it is off by.
    /// </summary>
    public abstract Wide At(SolverMemory memory, in Origin origin, double offset, double allowance, out double error);

    public Wide At(SolverMemory memory, Wide x) => At(memory, new(x), 0, 0, out _);
}

/// <summary>
/// A formula, evaluated in doubles wherever they give it to <paramref name="accuracy"/> of itself, and else in wide numbers.
/// </summary>
internal sealed unsafe class FormulaIntegrand(Evaluator evaluator, int registersAt, double accuracy) : Integrand
{
    /// <summary>The setup gets this share of the error, so that the rest of the formula seldom needs wide numbers.</summary>
    private const double SetupShare = 0.125;

    public static FormulaIntegrand Of(Expr formula, MemoryLayout layout, double accuracy)
    {
        var evaluator = new Evaluator(formula);
        return new(evaluator, layout.Reserve<Register>(evaluator.Registers), accuracy);
    }

    public override void Bind(SolverMemory memory) => evaluator.Bind(Registers(memory), memory.Slots, SetupShare * accuracy);

    public override Wide At(SolverMemory memory, in Origin origin, double offset, double allowance, out double error)
    {
        Ball quick = Quick(memory, origin, offset);
        bool isEnough = quick.IsWithin(accuracy, allowance);
        error = isEnough ? quick.Radius : 0;
        return isEnough ? quick.Value : Exact(memory, origin.Exact + offset);
    }

    public Ball Quick(SolverMemory memory, in Origin origin, double offset) => evaluator.Quick(Registers(memory), origin, offset);

    public Wide Exact(SolverMemory memory, Wide x) => evaluator.Exact(Registers(memory), x);

    private Register* Registers(SolverMemory memory) => memory.At<Register>(registersAt);
}
