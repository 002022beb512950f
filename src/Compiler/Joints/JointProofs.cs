using Variates.Compiler.Checking;
using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Joints;

/// <summary>Proves that a joint density is defined and never negative over its ranges.</summary>
internal static class JointProofs
{
    public static void Prove(JointLaw law, Domain inputs, LawProofs proofs, Budget budget)
    {
        foreach (Patch patch in law.Patches)
        {
            Domain Over(int components) => inputs with { Sides = [.. inputs.Sides, .. patch.Sides.Take(components)], Names = [.. inputs.Names, .. law.Names] };
            for (int i = 0; i < patch.Sides.Count; i++)
            {
                (Side side, Domain before, string name) = (patch.Sides[i], Over(i), law.Names[i]);
                Site site = patch.Site with { Argument = Argument.Range, Element = i };
                if ((side.From.SlotMask | side.To.SlotMask) != 0 && side.From != side.To)
                {
                    proofs.Judge(Prover.Holds(Functions.LessOrEqual.Of(side.From, side.To), before.Region(1), budget), site, $"the bounds of '{name}' stay in order", at =>
                        new(Fault.Malformed, site, $"The range of '{name}' is empty or undefined{before.At(at)}. Narrow the earlier ranges to where it has room."));
                }
            }

            Domain all = Over(patch.Sides.Count);
            proofs.Judge(Prover.Defined(patch.Cdf ?? patch.Density, all.Region(1), budget), patch.Site, "the formula is defined throughout its ranges", at =>
                new(Fault.Undefined, patch.Site, $"The formula is undefined{all.At(at)}. Narrow the ranges to where it has a value."));
            Proof sign = Prover.NonNegative(patch.Density, all.Region(1), budget);
            proofs.Judge(sign, patch.Site, patch.Cdf is null ? "the density is never negative" : "no rectangle has negative probability", at => patch.Cdf is null
                ? new(Fault.Negative, patch.Site, $"The density is {sign.Value}{all.At(at)}. It cannot be negative: correct the formula, or narrow the ranges.")
                : new(Fault.Decreasing, patch.Site, $"A small rectangle has negative probability{all.At(at)}: the mixed derivative of the CDF is {sign.Value} there."));
        }
    }

    /// <summary>Returns the total. That of a joint CDF must also be what it reaches, or else some of its mass lies on a line and has no density.</summary>
    public static Wide CheckTotal(JointLaw law, Wide total, Wide[] inputs, bool normalize)
    {
        Patch last = law.Patches[law.Patches.Count - 1];
        Wide Top(Patch patch) => new Tape(patch.Cdf!).Evaluate([.. inputs, .. patch.Sides.Select(side => Wide.Min(new Tape(side.To).Evaluate(inputs), Wide.Scale(1, 1000)))]);
        if (law.Patches.All(patch => patch.Cdf is not null) && law.Patches.Aggregate(Wide.Zero, (sum, patch) => sum + Top(patch)) is var top && Wide.Abs(top - total) > LawBuilder.Slack * top)
        {
            throw new FaultException(Fault.Jump, last.Site, $"The joint CDF reaches {top}, but its density totals {total}: the rest lies on a line or a point. Write the law with [JointDensity], and the line as a range such as \"y = x\".");
        }

        return total.Sign > 0 && (normalize || Wide.Abs(total - 1) <= LawBuilder.Slack) ? total : throw LawBuilder.TotalFault(total, 1e-11 * total, last.Site);
    }

    /// <summary>The density says nothing of a joint CDF's lower faces, on which it must be 0.</summary>
    public static void CheckFaces(JointLaw law, IReadOnlyList<Wide[]> inputs, Budget budget)
    {
        foreach (Patch patch in law.Patches.Where(patch => patch.Cdf is not null))
        {
            var cdf = new Tape(patch.Cdf!);
            foreach ((Wide[] point, int i) in new Elimination(patch, inputs, budget).Points().SelectMany(point => patch.Sides.Select((_, i) => (point, i))))
            {
                Side side = patch.Sides[i];
                Wide from = new Tape(side.From).Evaluate(point);
                Wide value = cdf.Evaluate([.. point.Select((each, slot) => slot != side.Slot ? each : from.IsFinite ? from : Wide.Scale(-1, 1000))]);
                if (Wide.Abs(value) > LawBuilder.Slack)
                {
                    throw new FaultException(value.Sign > 0 ? Fault.Jump : Fault.Decreasing, patch.Site, $"The joint CDF is {value}, not 0, where {law.Names[i]} = {from}. It must be 0 on each lower face of its box.");
                }
            }
        }
    }
}
