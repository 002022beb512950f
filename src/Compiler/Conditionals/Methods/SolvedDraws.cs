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

    /// <summary>A probe at which the solver or the reference gives up can take a second, so the probing ends after this many.</summary>
    private const int MostUnanswered = 2;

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
    private static IEnumerable<Probe> ProbesFor(Plan plan, ConditionalLaw law) =>
        law.HasUnlimitedInput ? Answered(plan, law) : Probe.Thin([.. law.FirmProbes], MostProbes);

    private static IEnumerable<Probe> Answered(Plan plan, ConditionalLaw law)
    {
        double[] ends = [LawSummary.LeastUniform, 1 - LawSummary.LeastUniform];
        Probe[] typical = [.. Probe.Thin([.. law.Probes.Where(probe => probe.Standing == Standing.Typical)], MostProbes)];
        for (int i = 0, unanswered = 0; i < typical.Length && unanswered < MostUnanswered; i++)
        {
            if (i > 0 && (law.At(typical[i]) is null || plan.Invert(ends, typical[i].Values).Any(double.IsNaN)))
            {
                unanswered++;
                continue;
            }

            yield return typical[i];
        }
    }
}
