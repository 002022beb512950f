using Variates.Compiler.Formulas;
using Variates.Compiler.Programs;

namespace Variates.Compiler.Conditionals;

/// <summary>Splits a law by which of its When conditions hold, draws from every case, and selects the one that applies.</summary>
internal static class WhenCases
{
    public static Outcome Split(ConditionalLaw law, Planner planner)
    {
        if (law.Conditions.Count == 0)
        {
            return Refusal.NotFor("the law has no When condition");
        }

        var groups = law.FirmProbes.GroupBy(law.CaseOf).ToList();
        if (groups.Count > WhenProbes.MostCases)
        {
            return new Refusal(FormattableString.Invariant($"its conditions make more than {WhenProbes.MostCases} cases"));
        }

        // A case that reads inputs goes first, since a constant one may then reuse its table.
        var parts = groups
            .Select(group => (Condition: group.Key, Law: law.Where(group.Key, law.Declaration.Under(group.First().Satisfies))))
            .OrderByDescending(part => part.Law.Axes.Count);
        List<(Node Holds, Plan Plan)> cases = [];
        foreach ((Expr condition, ConditionalLaw part) in parts)
        {
            if (planner.Sampler.Lower(condition) is not { } holds)
            {
                return new Refusal("a condition uses a function that has no branch-free form");
            }

            // One table of the whole law is better than a table over the same inputs for each case.
            bool readsFewer = part.Axes.Count < law.Axes.Count;
            Outcome outcome = planner.After(cases.Select(each => each.Plan)).PlanPart(part, method => readsFewer || !method.TabulatesAll);
            if (outcome is not Plan plan)
            {
                return outcome;
            }

            cases.Add((holds, plan));
        }

        return Selected(law, planner.Sampler, cases);
    }

    private static Plan Selected(ConditionalLaw law, SamplerBuilder sampler, List<(Node Holds, Plan Plan)> cases)
    {
        Node Draw(Node u)
        {
            Node ValueOf(Node holds, Plan plan) => plan.Draw(plan.Loops ? sampler.OnlyIf(holds, u) : u);
            Node value = ValueOf(cases[0].Holds, cases[0].Plan);
            foreach ((Node holds, Plan plan) in cases.Skip(1))
            {
                value = sampler.Builder.Select(holds, ValueOf(holds, plan), value);
            }

            return value;
        }

        Plan[] plans = [.. cases.Select(each => each.Plan)];
        Plan whole = sampler.Plan(new Description.ByCondition([.. plans.Select(plan => plan.Description)]), Draw).MadeOf(plans);
        return whole with { Evidence = SelectsRightly(law, sampler) ? Evidence.Checked : Evidence.Guess };
    }

    /// <summary>
    /// Whether every probe is in a case that has a plan, and the conditions come out in doubles as they do exactly. Each case has
    /// passed the gate, so the whole then needs no second pass.
    /// </summary>
    private static bool SelectsRightly(ConditionalLaw law, SamplerBuilder sampler)
    {
        HashSet<Expr> planned = [.. law.FirmProbes.Select(law.CaseOf)];
        bool AgreesInDoubles(Expr condition)
        {
            SamplerProgram test = sampler.Build(sampler.Lower(condition)!);
            return law.Probes.All(probe => (test.Evaluate([0, .. probe.Values]) != 0) == probe.Satisfies(condition));
        }

        return law.Probes.Select(law.CaseOf).All(planned.Contains) && planned.All(AgreesInDoubles);
    }
}
