using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Programs;
using Variates.Compiler.Proofs;

namespace Variates.Compiler.Conditionals;

/// <summary>Splits a law by which of its When conditions hold, draws from every case, and selects the one that applies.</summary>
internal static class WhenCases
{
    /// <summary>Every case is evaluated for each draw.</summary>
    private const int MostCases = 24;

    public static Expr[] Conditions(Declaration declaration) =>
        [.. declaration.Atoms.Select(atom => atom.When).Concat(declaration.Pieces.Select(piece => piece.When)).Where(when => when is not Number).Distinct()];

    /// <summary>Probes in the cases that the law's own probes miss, found by trying to prove that there are none.</summary>
    public static List<Probe> Missed(ConditionalLaw law, Checking.LawProofs proofs)
    {
        Expr[] conditions = Conditions(law.Declaration);
        List<Probe> found = [];
        List<Expr> cases = [.. law.DrawnProbes.Select(probe => CaseOf(conditions, probe)).Distinct()];
        foreach (Checking.Domain domain in conditions.Length == 0 ? [] : law.Space.Domains(law.Axes))
        {
            while (cases.Count <= MostCases && Prover.Holds(Algebra.Balance(cases, Functions.Or), domain.Region(1), law.Budget) is { Verdict: not Verdict.Proved } proof)
            {
                if (proof is not { Verdict: Verdict.Refuted, Witness: { } witness })
                {
                    proofs.LeaveOpen(Specs.Site.Model, "the When conditions combine in no other way than those that have a sampler");
                    break;
                }

                Probe probe = law.Axes.Aggregate(law.Probes[0], (moved, axis) => moved.With(axis.Input, (double)witness[axis.Slot]));
                Expr missed = CaseOf(conditions, probe);
                if (cases.Contains(missed))
                {
                    break;
                }

                cases.Add(missed);
                found.AddRange(law.Axes.Where(axis => !axis.IsDiscrete).SelectMany(axis => Enumerable.Range(1, 24).Select(i => probe.With(
                        axis.Input, probe.Values[axis.Input] + ((i % 2 == 0 ? 1 : -1) * (Math.Abs(probe.Values[axis.Input]) + 1e-3) / (1L << (3 * i / 2))))))
                    .Prepend(probe).Where(near => law.Contains(near) && Probes.Holds(missed, near)).Select(near => near with { Standing = law.IsDrawn(near) ? Standing.Typical : Standing.Undrawn }));
            }
        }

        return found;
    }

    public static Draw? Of(ConditionalLaw law, Workbench bench, Func<ConditionalLaw, Draw?> drawCase)
    {
        Expr[] conditions = Conditions(law.Declaration);
        if (conditions.Length == 0)
        {
            return drawCase(law);
        }

        Probe[] examples = [.. law.DrawnProbes.GroupBy(probe => CaseOf(conditions, probe)).Select(same => same.First())];
        if (examples.Length > MostCases)
        {
            return null;
        }

        // A case that reads inputs goes first, since a constant one may then reuse its table.
        var parts = examples.Select(example => (Condition: CaseOf(conditions, example), Declaration: law.Declaration.Under(when => Probes.Holds(when, example))))
            .Select(each => (each.Condition, Law: law.Where(each.Condition, each.Declaration))).OrderByDescending(each => each.Law.Axes.Count);
        List<(Node Condition, Draw Draw)> cases = [];
        foreach ((Expr condition, ConditionalLaw part) in parts)
        {
            if (bench.Lower(condition) is not { } holds || drawCase(part) is not { } draw)
            {
                return null;
            }

            cases.Add((holds, draw));
        }

        Node Select(Node u) => cases.Skip(1).Aggregate(cases[0].Draw.At(u), (otherwise, each) => bench.Builder.Select(each.Condition, each.Draw.At(u), otherwise));
        return new(Select, string.Join(", or ", cases.Select(each => each.Draw.Method).Distinct()) + (cases.Count > 1 ? ", selected by the When conditions" : ""));
    }

    private static Expr CaseOf(Expr[] conditions, Probe probe) =>
        Algebra.Balance([.. conditions.Select(when => Probes.Holds(when, probe) ? when : Functions.Not.Of(when)).DefaultIfEmpty(1)], Functions.And);
}
