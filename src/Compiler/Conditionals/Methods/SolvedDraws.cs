using Variates.Compiler.Declarations;
using Variates.Compiler.Laws;
using Variates.Compiler.Solving;

namespace Variates.Compiler.Conditionals;

/// <summary>The method of last resort: each draw integrates the law at its inputs, and inverts the CDF.</summary>
internal static class SolvedDraws
{
    /// <summary>The solver checks its own error, so these probes only have to show that it does not give up on ordinary inputs.</summary>
    private const int MostProbes = 48;

    /// <summary>Where the reference laws are slow to build, fewer probes are tried: as many as fit in about half a second.</summary>
    private const long MostWork = 50_000_000;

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

        IEnumerable<Probe> probes = law.Budget.WhileWithin(MostWork, ProbesFor(plan, law));
        return Gate.FirstMiss(plan, law, probes) is { } miss ? Gate.Missed(law, miss) : plan with { Evidence = Evidence.Checked };
    }

    /// <summary>
    /// With ranges, the solver must answer throughout them. With an unlimited input it must answer at the first typical probe.
    /// Elsewhere it may throw, as it does for a count too large for a double, but any draw that it gives must be right.
    /// </summary>
    private static IEnumerable<Probe> ProbesFor(Plan plan, ConditionalLaw law)
    {
        if (!law.HasUnlimitedInput)
        {
            return Probe.Thin([.. law.FirmProbes], MostProbes);
        }

        double[] ends = [LawSummary.LeastUniform, 1 - LawSummary.LeastUniform];
        Probe[] typical = [.. law.Probes.Where(probe => probe.Standing == Standing.Typical)];
        return Probe.Thin(typical, MostProbes).Where((probe, i) => i == 0 || !plan.Invert(ends, probe.Values).Any(double.IsNaN));
    }
}
