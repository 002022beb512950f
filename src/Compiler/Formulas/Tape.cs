using Variates.Compiler.Numerics;

namespace Variates.Compiler.Formulas;

/// <summary>Evaluates a formula, each distinct subexpression once and without allocating. Not thread-safe.</summary>
internal sealed class Tape
{
    private readonly Listing listing;
    private readonly Wide[] values;
    private readonly Extended[] extended;

    public Tape(Expr formula)
    {
        listing = new Listing(formula);
        values = [.. listing.Nodes.Select(node => node is Number number ? number.Value : Wide.NaN)];
        extended = new Extended[values.Length];
    }

    /// <summary>The work of one evaluation, in the units of a budget.</summary>
    public int Cost => listing.Cost;

    public Wide Evaluate(Wide[] slots)
    {
        foreach ((int node, int slot) in listing.Variables)
        {
            values[node] = slots[slot];
        }

        return Run();
    }

    /// <summary>Evaluates a formula that reads no slot but 0.</summary>
    public Wide Evaluate(Wide x)
    {
        foreach ((int node, int slot) in listing.Variables)
        {
            values[node] = slot == 0 ? x : throw new InvalidOperationException("The formula has inputs that were not given.");
        }

        return Run();
    }

    private Wide Run()
    {
        Wide[] v = values;
        foreach (Listing.Step step in listing.Steps)
        {
            v[step.Result] = step.Shortcut switch
            {
                Listing.Shortcut.Add => v[step.A] + v[step.B],
                Listing.Shortcut.Subtract => v[step.A] - v[step.B],
                Listing.Shortcut.Multiply => v[step.A] * v[step.B],
                Listing.Shortcut.Divide => v[step.A] / v[step.B],
                Listing.Shortcut.Negate => -v[step.A],
                Listing.Shortcut.Square => v[step.A] * v[step.A],
                _ => step.Function.Value(v[step.A], v[step.B], v[step.C]),
            };
        }

        Wide result = v[v.Length - 1];
        return result.IsFinite ? result : RunWithCare();
    }

    /// <summary>
    /// A second try for a value that came out undefined or infinite. It follows sizes past overflow, and does not let
    /// rounding push an argument out of its domain, as in sqrt(1 - 0.8 * x) at 1.25.
    /// </summary>
    private Wide RunWithCare()
    {
        for (int i = 0; i < values.Length; i++)
        {
            extended[i] = values[i];
        }

        foreach (Listing.Step step in listing.Steps)
        {
            Extended a = extended[step.A], b = extended[step.B], c = extended[step.C];
            Extended plain = step.Function.Fold(a.Value, b.Value, c.Value);
            bool inRange = plain.Value.IsFinite && !plain.Value.IsZero && !a.IsBeyond && !b.IsBeyond;
            bool exactlyZero = plain.Value.IsZero && a.Sign == 0;
            extended[step.Result] = step.Function == Functions.Conditional && !a.Value.IsNaN ? (a.Sign == 0 ? c : b)
                : inRange || exactlyZero || step.Function.Beyond is null || a.Value.IsNaN || b.Value.IsNaN ? plain
                : step.Function.Beyond(a, b);
        }

        return extended[extended.Length - 1].Value;
    }
}
