using Variates.Compiler.Declarations;
using Variates.Compiler.Solving;

namespace Variates.Compiler.Conditionals;

/// <summary>The method of last resort: each draw integrates the law at its inputs, and inverts the CDF.</summary>
internal static class SolvedDraws
{
    /// <summary>The solver checks its own error, so these probes only have to show that it does not give up on ordinary inputs.</summary>
    private const int MostProbes = 48;

    public static Outcome Of(ConditionalLaw law, Planner planner)
    {
        // The solver is no node of a program, so it cannot be a part of another plan.
        if (!law.IsDeclared)
        {
            return Refusal.NotFor("only a whole law can be solved");
        }

        if (SolvedLaw.Obstacle(law.Declaration) is { } obstacle)
        {
            return new Refusal(obstacle);
        }

        Declaration guarded = law.Declaration.Rewrite(planner.Sampler.Guarded);
        SolvedLaw solved = SolvedLaw.Of(guarded, law.Space.Axes.Count, law.Tolerance, law.KeepsTails, law.Budget);
        Plan plan = planner.Sampler.Plan(new Description.Solved(), draw => draw) with { Solved = solved, Loops = true };

        // At the extremes of an unlimited input the solver may throw, which is all that is promised there.
        bool unlimited = law.Axes.Any(axis => axis.Unlimited);
        Probe[] probes = [.. law.Probes.Where(probe => unlimited ? probe.Standing == Standing.Typical : probe.IsFirm)];
        return Gate.FirstMiss(plan, law, Probe.Thin(probes, MostProbes)) is { } miss
            ? Gate.Missed(law, miss)
            : plan with { Evidence = Evidence.Checked };
    }
}
