using Variates.Compiler.Checking;
using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Joints;

/// <summary>Checks that a joint density or CDF is a law: defined, never negative, and of total 1.</summary>
internal static class JointProofs
{
    /// <summary>Infinity is stood in for by 2 to this power, since a formula may be undefined at infinity itself.</summary>
    private const int FarExponent = 1000;

    /// <summary>The relative error of a total from quadrature. A message shows no digits beyond it.</summary>
    private const double TotalError = 1e-11;

    public static void Prove(JointLaw law, Domain inputs, LawProofs proofs, Budget budget)
    {
        foreach (Patch patch in law.Patches)
        {
            Domain Over(int components) =>
                inputs with { Sides = [.. inputs.Sides, .. patch.Sides.Take(components)], Names = [.. inputs.Names, .. law.Names] };

            for (int i = 0; i < patch.Sides.Count; i++)
            {
                Site site = patch.Site with { Argument = Argument.Range, Element = i };
                ProveOrdered(patch.Sides[i], law.Names[i], site, Over(i), proofs, budget);
            }

            ProveFormula(patch, Over(patch.Sides.Count), proofs, budget);
        }
    }

    /// <summary>Returns the total if it is valid.</summary>
    public static Wide CheckTotal(JointLaw law, Wide total, Wide[] inputs, bool normalize)
    {
        Site site = law.Patches[law.Patches.Count - 1].Site;
        if (law.Patches.All(patch => patch.Cdf is not null))
        {
            // Probability that lies on a line shows in the CDF, but not in its derivative.
            Wide reached = law.Patches.Aggregate(Wide.Zero, (sum, patch) => sum + AtUpperCorner(patch, inputs));
            if (Wide.Abs(reached - total) > LawBuilder.Slack * reached)
            {
                string message = $"The joint CDF reaches {reached}, but its density totals {total}: the rest lies on a line or a point. "
                    + "Write the law with [JointDensity], and the line as a range such as \"y = x\".";
                throw new FaultException(Fault.Jump, site, message);
            }
        }

        bool isValid = total.Sign > 0 && (normalize || Wide.Abs(total - 1) <= LawBuilder.Slack);
        return isValid ? total : throw LawBuilder.TotalFault(total, TotalError * total, site);
    }

    /// <summary>Checks that a joint CDF is 0 on the lower faces of its box, which its density does not show.</summary>
    public static void CheckFaces(JointLaw law, IReadOnlyList<Wide[]> inputs)
    {
        foreach (Patch patch in law.Patches.Where(patch => patch.Cdf is not null))
        {
            var cdf = new Tape(patch.Cdf!);
            foreach (Wide[] point in new PatchPoints(patch, inputs).Inside())
            {
                for (int i = 0; i < patch.Sides.Count; i++)
                {
                    CheckFace(cdf, point, patch.Sides[i], law.Names[i], patch.Site);
                }
            }
        }
    }

    private static void CheckFace(Tape cdf, Wide[] point, Side side, string name, Site site)
    {
        Wide from = new Tape(side.From).Evaluate(point);
        Wide[] onFace = [.. point];
        onFace[side.Slot] = from.IsFinite ? from : Wide.Scale(-1, FarExponent);
        Wide value = cdf.Evaluate(onFace);
        if (Wide.Abs(value) > LawBuilder.Slack)
        {
            string message = $"The joint CDF is {value}, not 0, where {name} = {from}. It must be 0 on each lower face of its box.";
            throw new FaultException(value.Sign > 0 ? Fault.Jump : Fault.Decreasing, site, message);
        }
    }

    private static Wide AtUpperCorner(Patch patch, Wide[] inputs)
    {
        IEnumerable<Wide> corner = patch.Sides.Select(side => Wide.Min(new Tape(side.To).Evaluate(inputs), Wide.Scale(1, FarExponent)));
        return new Tape(patch.Cdf!).Evaluate([.. inputs, .. corner]);
    }

    private static void ProveOrdered(Side side, string name, Site site, Domain earlier, LawProofs proofs, Budget budget)
    {
        // Constant bounds were checked when they were read.
        if ((side.From.SlotMask | side.To.SlotMask) == 0 || side.From == side.To)
        {
            return;
        }

        Proof ordered = Prover.Holds(Functions.LessOrEqual.Of(side.From, side.To), earlier.Region(1), budget);
        proofs.Judge(ordered, site, $"the bounds of '{name}' stay in order", at => new(
            Fault.Malformed,
            site,
            $"The range of '{name}' is empty or undefined{earlier.At(at)}. Narrow the earlier ranges to where it has room."));
    }

    private static void ProveFormula(Patch patch, Domain domain, LawProofs proofs, Budget budget)
    {
        Site site = patch.Site;
        Proof defined = Prover.Defined(patch.Cdf ?? patch.Density, domain.Region(1), budget);
        proofs.Judge(defined, site, "the formula is defined throughout its ranges", at =>
            new(Fault.Undefined, site, $"The formula is undefined{domain.At(at)}. Narrow the ranges to where it has a value."));

        Proof sign = Prover.NonNegative(patch.Density, domain.Region(1), budget);
        if (patch.Cdf is null)
        {
            proofs.Judge(sign, site, "the density is never negative", at => new(
                Fault.Negative,
                site,
                $"The density is {sign.Value}{domain.At(at)}. It cannot be negative: correct the formula, or narrow the ranges."));
        }
        else
        {
            proofs.Judge(sign, site, "no rectangle has negative probability", at => new(
                Fault.Decreasing,
                site,
                $"A small rectangle has negative probability{domain.At(at)}: the mixed derivative of the CDF is {sign.Value} there."));
        }
    }
}
