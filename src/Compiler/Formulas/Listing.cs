namespace Variates.Compiler.Formulas;

/// <summary>A formula as a list of steps over numbered nodes. The last node is the formula itself.</summary>
internal sealed class Listing
{
    public Listing(Expr formula)
    {
        Nodes = [.. formula.Nodes()];
        var index = new Dictionary<Expr, int>(Nodes.Length);
        var steps = new List<Step>();
        var variables = new List<(int, int)>();
        foreach (Expr node in Nodes)
        {
            if (node is Variable variable)
            {
                variables.Add((index.Count, variable.Slot));
            }
            else if (node is Call call)
            {
                int last = call.Arguments.Count - 1;
                Shortcut shortcut = ShortcutOf(call);
                (int a, int b, int c) = (index[call[0]], index[call[Math.Min(1, last)]], index[call[last]]);
                steps.Add(new Step(call.Function, shortcut, index.Count, a, b, c));
                Cost += shortcut == Shortcut.Square ? 1 : call.Function.Cost;
            }

            index.Add(node, index.Count);
        }

        Steps = [.. steps];
        Variables = [.. variables];
    }

    /// <summary>The operations that are too cheap to go through a delegate.</summary>
    public enum Shortcut
    {
        None,
        Add,
        Subtract,
        Multiply,
        Divide,
        Negate,
        Square,
    }

    public Expr[] Nodes { get; }

    public Step[] Steps { get; }

    public (int Node, int Slot)[] Variables { get; }

    public int Cost { get; } = 1;

    private static Shortcut ShortcutOf(Call call) =>
        call.Function == Functions.Add ? Shortcut.Add
        : call.Function == Functions.Subtract ? Shortcut.Subtract
        : call.Function == Functions.Multiply ? (call[0] == call[1] ? Shortcut.Square : Shortcut.Multiply)
        : call.Function == Functions.Divide ? Shortcut.Divide
        : call.Function == Functions.Negate ? Shortcut.Negate
        : call.Function == Functions.Power && call[1].Is(2) ? Shortcut.Square
        : Shortcut.None;

    /// <summary>One call. A function of fewer than three arguments repeats its last.</summary>
    public readonly record struct Step(Function Function, Shortcut Shortcut, int Result, int A, int B, int C);
}
