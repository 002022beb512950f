using Variates.Compiler.Checking;
using Variates.Compiler.Formulas;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>Finds inputs at which the When conditions combine as at no other probe, by trying to prove that there are none.</summary>
internal static class WhenProbes
{
    /// <summary>A sampler evaluates every case for each draw, so it never has more.</summary>
    public const int MostCases = 24;

    /// <summary>The probes on each axis around a witness. They alternate sides, and close in by an octave and a half each.</summary>
    private const int Neighbours = 24;

    public static List<Probe> Find(ConditionalLaw law, LawProofs proofs)
    {
        List<Probe> found = [];
        if (law.Conditions.Count == 0)
        {
            return found;
        }

        List<Expr> cases = [.. law.FirmProbes.Select(law.CaseOf).Distinct()];
        foreach (Domain domain in law.Space.Domains(law.Axes))
        {
            while (cases.Count <= MostCases && Witness(law, cases, domain, proofs) is { } witness)
            {
                Expr missed = law.CaseOf(witness);
                if (cases.Contains(missed))
                {
                    break;
                }

                cases.Add(missed);
                IEnumerable<Probe> inCase = Around(witness, law).Where(probe => law.Contains(probe) && probe.Satisfies(missed));
                found.AddRange(inCase.Select(probe => probe with { Standing = law.IsDrawn(probe) ? Standing.Typical : Standing.Undrawn }));
            }
        }

        return found;
    }

    /// <summary>Inputs in none of the cases, if the prover finds some.</summary>
    private static Probe? Witness(ConditionalLaw law, List<Expr> cases, Domain domain, LawProofs proofs)
    {
        Proof proof = Prover.Holds(Algebra.Balance(cases, Functions.Or), domain.Region(1), law.Budget);
        if (proof.Verdict == Verdict.Undecided)
        {
            proofs.LeaveOpen(Site.Model, "the When conditions combine in no other way than those that have a sampler");
        }

        return proof is { Verdict: Verdict.Refuted, Witness: { } slots }
            ? law.Axes.Aggregate(law.Probes[0], (moved, axis) => moved.With(axis.Input, (double)slots[axis.Slot]))
            : null;
    }

    private static IEnumerable<Probe> Around(Probe witness, ConditionalLaw law)
    {
        yield return witness;
        foreach (Axis axis in law.Axes.Where(axis => !axis.IsDiscrete))
        {
            // The small addend gives a witness at 0 some neighbours too.
            double value = witness.Values[axis.Input], size = Math.Abs(value) + 1e-3;
            for (int i = 1; i <= Neighbours; i++)
            {
                int side = i % 2 == 0 ? 1 : -1;
                yield return witness.With(axis.Input, value + (side * size / (1L << (3 * i / 2))));
            }
        }
    }
}
