using Variates.Compiler.Laws;

namespace Variates.Compiler.Conditionals;

/// <summary>The one check of every plan. It runs the plan, in the arithmetic of the run time, against the law itself.</summary>
internal static class Gate
{
    /// <summary>The probes at which a plan that theory vouches for is tried.</summary>
    private const int SpotChecks = 6;

    /// <summary>The boundaries between atoms and stretches that are tried at each probe.</summary>
    private const int MostBoundaries = 12;

    /// <summary>The tails tried on both sides: the last u of all, and then steps of a few decades and a few percent.</summary>
    private static readonly double[] Tails =
        [LawSummary.LeastUniform, 3e-13, 2e-9, 7e-7, 1e-4, 0.0031, 0.023, 0.071, 0.149, 0.226, 0.303, 0.381, 0.442, 0.4937];

    /// <summary>Returns the plan as checked, or the inputs at which it fails.</summary>
    public static Outcome Check(Plan plan, ConditionalLaw law)
    {
        if (plan.Evidence == Evidence.Checked)
        {
            return plan;
        }

        bool isGuess = plan.Evidence == Evidence.Guess;
        if (FirstMiss(plan, law, isGuess ? EveryProbe(plan, law) : FewProbes(law)) is { } miss)
        {
            return Missed(law, miss);
        }

        // A sampler that fails only further out than its parents' draws go is kept, and refuses such values at run time.
        bool failsFarOut = isGuess && FirstMiss(plan, law, law.Probes.Where(probe => probe.Standing == Standing.Undrawn)) is not null;
        return (failsFarOut ? plan.HoldingToDraws(law.Axes) : plan) with { Evidence = Evidence.Checked };
    }

    /// <summary>The first of the probes at which the plan misses the tolerance or leaves the support, if there is one.</summary>
    public static Probe? FirstMiss(Plan plan, ConditionalLaw law, IEnumerable<Probe> probes) =>
        probes.FirstOrDefault(probe => !Passes(plan, law, probe));

    public static Refusal Missed(ConditionalLaw law, Probe miss) =>
        new(law.Axes.Count == 0 ? "it misses the tolerance" : $"it misses the tolerance when {law.Describe(miss.Slots)}");

    private static IEnumerable<Probe> EveryProbe(Plan plan, ConditionalLaw law) =>
        law.Probes.Where(probe => probe.Standing != Standing.Undrawn).Concat(new ZeroProbes(plan.Program, law).Find());

    /// <summary>Some typical probes. They count as remote, since theory holds also where the reference law is out of reach.</summary>
    private static IEnumerable<Probe> FewProbes(ConditionalLaw law)
    {
        Probe[] typical = [.. law.Probes.Where(probe => probe.Standing == Standing.Typical)];
        return Probe.Thin(typical, SpotChecks).Select(probe => probe.AtLeast(Standing.Remote));
    }

    private static bool Passes(Plan plan, ConditionalLaw law, Probe probe)
    {
        if (law.At(probe) is not { } reference)
        {
            return true;
        }

        double[] uniforms = Uniforms(reference, law.Tolerance);
        law.Budget.Spend(uniforms.Length * (50L + plan.Operations));
        double[] draws = plan.Invert(uniforms, probe.Values);
        for (int i = 0; i < uniforms.Length; i++)
        {
            if (!Accuracy.IsMet(law, probe, reference, uniforms[i], draws[i]))
            {
                return false;
            }
        }

        return true;
    }

    private static double[] Uniforms(Law law, double tolerance)
    {
        // Each boundary is tried just outside the tolerance, and far enough out to show a boundary that is badly placed.
        double[] offsets = [-3 * tolerance, 3 * tolerance, -1e-5, 1e-5];
        int stride = 1 + (law.Count / MostBoundaries);
        IEnumerable<int> stretches = Enumerable.Range(1, law.Count - 1).Where(i => i % stride == 0);
        IEnumerable<double> boundaries = stretches.Select(i => (double)law.Outline(i).Below);
        IEnumerable<double> beside = boundaries.SelectMany(u => offsets.Select(offset => u + offset));
        return [.. Tails.SelectMany(tail => new[] { tail, 1 - tail }), .. beside.Where(u => u > 1e-15 && u < 1 - 1e-15)];
    }
}
