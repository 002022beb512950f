using Variates.Compiler.Inversion;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;
using Variates.Compiler.Quadrature;

namespace Variates.Compiler.Conditionals;

/// <summary>The methods for a law that reads no input.</summary>
internal static class FixedTables
{
    /// <summary>Draws from the table of another part of the sampler, times a constant.</summary>
    public static Outcome Reuse(ConditionalLaw law, Planner planner)
    {
        if (law.Axes.Count > 0 || !law.Declaration.IsContinuous || planner.FixedLaws.Count == 0)
        {
            return Refusal.NotFor("only a fixed, continuous law can share a table");
        }

        Wide[] own = Pivot.Quantiles(law.Needed(law.Probes[0]));
        foreach ((Law other, Plan table) in planner.FixedLaws)
        {
            Wide[] theirs = Pivot.Quantiles(other);
            Wide scale = (own[own.Length - 1] - own[0]) / (theirs[own.Length - 1] - theirs[0]);
            if (Pivot.Agree(own, [.. theirs.Select(x => x * scale)]))
            {
                var description = new Description.Rescaled(table.Description, Shifted: false, Scaled: true, Logarithmic: false);
                return planner.Sampler.Confined(description, law.Declaration, u => table.Draw(u) * (double)scale);
            }
        }

        return Refusal.NotFor("no other part has the same shape");
    }

    /// <summary>Makes the table that an unconditional law would have.</summary>
    public static Outcome Tabulate(ConditionalLaw law, Planner planner)
    {
        if (law.Axes.Count > 0)
        {
            return Refusal.NotFor("the law reads its inputs");
        }

        // A marginal that takes nested quadrature is too slow to follow into its tails, and has an absolute tolerance anyway.
        if (law.Declaration.Pieces.Any(piece => piece.Inner.Count > 1))
        {
            return TensorTable.Of(law, planner);
        }

        Precision precision = law.Declaration.PrecisionFor(law.Tolerance) with { Moments = false };
        Law fixedLaw = law.At(law.Probes[0].Slots, precision);
        Func<Node, Node> draw = OncePerUniform(u => Inverter.Invert(planner.Sampler.Builder, u, fixedLaw, law.Tolerance, law.Budget).Value);
        Plan plan = planner.Sampler.Plan(new Description.FixedTable(), draw) with { Evidence = Evidence.Checked };
        return plan with { FixedLaws = [new(fixedLaw, plan)] };
    }

    /// <summary>Remembers the node for each uniform, since every call of the inverter fits the table again.</summary>
    public static Func<Node, Node> OncePerUniform(Func<Node, Node> invert)
    {
        Dictionary<Node, Node> known = [];
        return u => known.TryGetValue(u, out Node? value) ? value : known[u] = invert(u);
    }
}
