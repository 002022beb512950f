using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>
/// Evaluates a formula in registers that the caller holds, so that it allocates nothing and any number of threads can share it.
/// What reads only the inputs is computed once, by <see cref="Bind"/>. What reads the variable, slot 0, is computed at each point.
/// </summary>
internal sealed unsafe class Evaluator
{
    private readonly (int Register, Ball Quick, Wide Exact)[] constants;
    private readonly (int Register, int Slot)[] inputs;
    private readonly Instruction[] setup;
    private readonly Instruction[] body;

    /// <summary>The results of the setup that the body reads, or the formula itself if it has no body.</summary>
    private readonly int[] handedOver;
    private readonly int variable;
    private readonly int result;

    /// <summary>The register whose value says whether the setup has been run in wide numbers.</summary>
    private readonly int flag;

    public Evaluator(Expr formula)
    {
        formula = WithDecimalComparisons(formula);
        Expr[] nodes = [.. formula.Nodes()];
        Dictionary<Expr, int> registers = Enumerable.Range(0, nodes.Length).ToDictionary(i => nodes[i]);
        Call[] calls = [.. nodes.OfType<Call>()];
        constants = [.. nodes.OfType<Number>().Select(number => (registers[number], Ball.Of(number.Value), number.Value))];
        inputs = [.. nodes.OfType<Variable>().Where(each => each.Slot > 0).Select(each => (registers[each], each.Slot))];
        setup = [.. calls.Where(call => !call.Uses(0)).Select(call => new Instruction(call, registers))];
        body = [.. calls.Where(call => call.Uses(0)).Select(call => new Instruction(call, registers))];
        IEnumerable<Expr> read = calls.Where(call => call.Uses(0)).SelectMany(call => call.Arguments).Append(formula);
        handedOver = [.. read.Where(node => node is Call && !node.Uses(0)).Select(node => registers[node]).Distinct()];
        (result, flag) = (nodes.Length - 1, nodes.Length);
        variable = registers.TryGetValue(new Variable(0), out int known) ? known : flag + 1;
        Registers = flag + 2;
    }

    /// <summary>How many registers the caller must hold.</summary>
    public int Registers { get; }

    /// <summary>
    /// Takes in the inputs. A part of the setup that doubles give worse than <paramref name="accuracy"/> is done in wide numbers.
    /// </summary>
    public void Bind(Register* registers, double* slots, double accuracy)
    {
        foreach ((int register, Ball quick, _) in constants)
        {
            registers[register].Quick = quick;
        }

        foreach ((int register, int slot) in inputs)
        {
            registers[register].Quick = slots[slot];
        }

        registers[flag].Quick = 0;
        Instruction.Run(setup, registers, 0, 0);
        foreach (int register in handedOver)
        {
            if (!registers[register].Quick.IsWithin(accuracy))
            {
                BindExactly(registers);
                registers[register].Quick = Ball.Of(registers[register].Exact);
            }
        }
    }

    /// <summary>The value of a formula that does not read the variable.</summary>
    public Wide Constant(Register* registers) => IsBoundExactly(registers) ? registers[result].Exact : registers[result].Quick.Value;

    /// <summary>The value in doubles, at an offset from an origin.</summary>
    public Ball Quick(Register* registers, in Origin origin, double offset)
    {
        Ball rest = origin.Low == 0 ? offset : (Ball)origin.Low + offset;
        registers[variable].Quick = origin.High + rest;
        Instruction.Run(body, registers, origin.High, rest);
        return registers[result].Quick;
    }

    /// <summary>
    /// The value in wide numbers. It leaves the doubles alone, so that no later value depends on whether this was called.
    /// </summary>
    public Wide Exact(Register* registers, Wide x)
    {
        BindExactly(registers);
        registers[variable].Exact = x;
        Instruction.RunExactly(body, registers, asMeant: false);
        if (registers[result].Exact.IsNaN)
        {
            // Rounding may have pushed an argument out of its domain, as in sqrt(1 - 0.8 * x) at 1.25.
            Instruction.RunExactly(body, registers, asMeant: true);
        }

        return registers[result].Exact;
    }

    /// <summary>A comparison of inputs sees them as decimals, as it does where the compiler binds a law to its inputs.</summary>
    private static Expr WithDecimalComparisons(Expr formula)
    {
        static bool Compares(Call call) => Functions.IsComparison(call.Function) || call.Function == Functions.Floor;
        static Expr? InDecimals(Expr node) => node is Variable ? Instruction.AsDecimal.Of(node) : null;
        return formula.Rewrite(node => node is Call call && !call.Uses(0) && Compares(call) ? call.Rewrite(InDecimals) : null);
    }

    private bool IsBoundExactly(Register* registers) => registers[flag].Quick.Value != 0;

    private void BindExactly(Register* registers)
    {
        if (IsBoundExactly(registers))
        {
            return;
        }

        foreach ((int register, _, Wide exact) in constants)
        {
            registers[register].Exact = exact;
        }

        foreach ((int register, _) in inputs)
        {
            registers[register].Exact = registers[register].Quick.Value;
        }

        Instruction.RunExactly(setup, registers, asMeant: true);
        registers[flag].Quick = 1;
    }
}

/// <summary>A point from which offsets are measured, held also as two doubles.</summary>
internal readonly struct Origin
{
    public readonly Wide Exact;
    public readonly double High;
    public readonly double Low;

    public Origin(Wide exact)
    {
        Exact = exact;
        High = (double)exact;
        Low = (double)(exact - High);
    }
}
