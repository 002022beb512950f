using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>How far out a value of an input is, which decides what a failure there means.</summary>
internal enum Standing
{
    /// <summary>Well inside its range.</summary>
    Typical,

    /// <summary>At or near an end or a threshold.</summary>
    Extreme,

    /// <summary>So far out that the reference law may be out of reach. Where it can be computed, a sampler must match it.</summary>
    Remote,

    /// <summary>In a parent's support, but further out than any draw. A sampler that fails here refuses such values at run time.</summary>
    Undrawn,
}

/// <summary>Values of all the inputs, by index, at which a law is built and its sampler checked.</summary>
internal sealed record Probe(double[] Values, Standing Standing)
{
    /// <summary>The values by slot, with 0 for the law's own variable.</summary>
    public Wide[] Slots => [0, .. Values.Select(value => (Wide)value)];

    /// <summary>Whether the law must exist here, so that a fault in building it is the user's.</summary>
    public bool IsFirm => Standing < Standing.Remote;

    /// <summary>Keeps the first probe at each point.</summary>
    public static IEnumerable<Probe> Distinct(IEnumerable<Probe> probes)
    {
        var seen = new HashSet<EquatableArray<double>>();
        foreach (Probe probe in probes)
        {
            if (seen.Add(probe.Values))
            {
                yield return probe;
            }
        }
    }

    /// <summary>At most <paramref name="count"/> of the probes, at even steps through the list.</summary>
    public static IEnumerable<Probe> Thin(IReadOnlyList<Probe> probes, int count)
    {
        int stride = 1 + ((probes.Count - 1) / count);
        return probes.Where((_, i) => i % stride == 0);
    }

    public bool Satisfies(Expr condition) => Declaration.ValueOf(Binding.Apply(condition, Slots)).Sign > 0;

    public Probe With(int input, double value) => this with { Values = [.. Values.Select((old, i) => i == input ? value : old)] };

    /// <summary>Like <see cref="With"/>, but the value is made whole for a discrete axis.</summary>
    public Probe Near(Axis axis, double value) => With(axis.Input, axis.IsDiscrete ? Math.Round(value) : value);

    /// <summary>The probe with a standing that is at least <paramref name="standing"/>.</summary>
    public Probe AtLeast(Standing standing) => standing > Standing ? this with { Standing = standing } : this;

    /// <summary>A formula of the inputs on the line through this probe, with the axis in slot 0.</summary>
    public Expr Along(Axis axis, Expr formula) =>
        formula.Substitute(slot => slot == axis.Slot ? new Variable(0) : new Number(Values[slot - 1]));
}

/// <summary>A value to try on one axis.</summary>
internal readonly record struct AxisValue(double Value, Standing Standing);
