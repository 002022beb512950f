using Variates.Compiler.Numerics;

namespace Variates.Compiler.Formulas;

/// <summary>
/// Evaluates a formula, each distinct subexpression once. Where a sum cancels to rounding it turns to a stabilized form,
/// which it builds on first need; apart from that it does not allocate. Not thread-safe.
/// </summary>
internal sealed class Tape
{
    // A sum this many bits below its terms has 20 digits left, which is still more than any result needs.
    private const int MostLostBits = 40;

    private readonly Listing listing;
    private readonly Wide[] values;
    private readonly Extended[] extended;
    private Listing.Step[] watched;
    private Tape? stabilized;

    /// <param name="formula">What to evaluate.</param>
    /// <param name="stabilize">False where cancellation is expected and harmless, as next to a root.</param>
    public Tape(Expr formula, bool stabilize = true)
    {
        listing = new Listing(formula);
        watched = stabilize ? Array.FindAll(listing.Steps, MayCancel) : [];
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

    // A sum of two leaves, such as x - 1, cancels too, but it does so exactly.
    private bool MayCancel(Listing.Step step) =>
        step.Shortcut is Listing.Shortcut.Add or Listing.Shortcut.Subtract
        && listing.Nodes[step.Result] is { Size: > 3 } sum
        && sum.Uses(0);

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
        foreach (Listing.Step step in watched)
        {
            if (HasCancelled(step) && !result.IsNaN)
            {
                result = RunStabilized() is { IsFinite: true } better ? better : result;
                break;
            }
        }

        return result.IsFinite ? result : RunExtended();
    }

    private bool HasCancelled(Listing.Step sum) =>
        values[sum.A] is { IsZero: false, IsFinite: true } term
        && (values[sum.Result].IsZero || values[sum.Result].Exponent < term.Exponent - MostLostBits);

    private Wide RunStabilized()
    {
        Expr formula = listing.Nodes[listing.Nodes.Length - 1];
        if (stabilized is null && Stabilization.Of(formula) is var mended && mended != formula)
        {
            stabilized = new Tape(mended, stabilize: false);
        }

        if (stabilized is null)
        {
            watched = [];
            return Wide.NaN;
        }

        foreach ((int node, int slot) in stabilized.listing.Variables)
        {
            foreach ((int own, int ownSlot) in listing.Variables)
            {
                stabilized.values[node] = ownSlot == slot ? values[own] : stabilized.values[node];
            }
        }

        return stabilized.Run();
    }

    /// <summary>
    /// A second try for a value that came out undefined or infinite. It follows sizes past overflow, and does not let
    /// rounding push an argument out of its domain, as in sqrt(1 - 0.8 * x) at 1.25.
    /// </summary>
    private Wide RunExtended()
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
