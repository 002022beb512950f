using Variates.Compiler.Checking;
using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>Establishes that a conditional law is valid: by proofs over all its inputs, and by its total at each probe.</summary>
internal static class ConditionalChecks
{
    /// <summary>Within this share of its range from an end, a parent is at the brink: 32 digits may not resolve its child's law.</summary>
    private const double Brink = 1e-9;

    /// <summary>The work allowed for building the law at every case: about a second.</summary>
    private const long ListingWork = 100_000_000;

    /// <summary>After this much work, about a third of a second, a law of trusted pieces has only its weights checked.</summary>
    private const long TrustedWork = 30_000_000;

    /// <summary>The cases from which the cost of them all is estimated.</summary>
    private const int SampledCases = 8;

    /// <summary>Returns the law with all its probes, or throws the first fault found.</summary>
    /// <param name="law">The law at the probes of its grid.</param>
    /// <param name="proofs">Collects what is left undecided.</param>
    /// <param name="listAllCases">Whether finitely many cases are each checked, whatever that costs.</param>
    public static ConditionalLaw Check(ConditionalLaw law, LawProofs proofs, bool listAllCases)
    {
        foreach (Domain domain in law.Space.Domains(law.Axes))
        {
            proofs.ProveIndices(law.Declaration, domain);
        }

        law = law.FirmProbes.Any() ? law : law.ProbedAt([SomeInputs(law), .. law.Probes]);
        FamilyTotals? totals = FamilyTotals.Of(law.Declaration);
        bool listed = law.CaseCount <= ConditionalLaw.MostCases && (listAllCases || totals is not null || IsQuickToList(law));
        law = listed ? ProvedByCases(law, proofs, totals is not null) : ProvedOverRanges(law, proofs);

        // The laws of named families need no quadrature to total 1, so only a probe at which something looks wrong is built.
        IEnumerable<Probe> doubtful = law.Probes.Where(probe => totals is null || (probe.IsFirm && !totals.AreSound(probe, law.Budget)));
        FamilyTotals? weights = totals is null && !listed ? FamilyTotals.OfTrusted(law.Declaration) : null;
        long start = law.Budget.Spent;
        foreach (Probe probe in doubtful.OrderBy(probe => IsAtBrink(law, probe)))
        {
            bool isSpared = weights is not null && law.Budget.Spent - start > TrustedWork && weights.AreWeightsSound(probe, law.Budget);
            if (!isSpared)
            {
                Build(law, probe);
            }
        }

        return law;
    }

    /// <summary>Asks the prover for inputs that meet the required conditions, when no probe of the grid does.</summary>
    private static Probe SomeInputs(ConditionalLaw law)
    {
        bool noneExist = true;
        foreach (Domain domain in law.Space.Domains(law.Axes))
        {
            Proof proof = Prover.Holds(Functions.Not.Of(domain.Where), new(domain.Sides), law.Budget);
            noneExist &= proof.Verdict == Verdict.Proved;
            var probe = new Probe(new double[law.Space.Axes.Count], Standing.Typical);
            if (proof.Witness is { } slots)
            {
                probe = law.Axes.Aggregate(probe, (moved, axis) => moved.With(axis.Input, (double)slots[axis.Slot]));
                if (law.Contains(probe))
                {
                    return probe;
                }
            }
        }

        string names = Sentences.Names(law.Axes);
        throw noneExist
            ? new FaultException(Fault.Malformed, Site.Model, $"No values of {names} meet all their conditions, so no call could succeed.")
            : new FaultException(
                Fault.Limit,
                Site.Model,
                $"No values of {names} were found that meet all their conditions. Replace an equation by a margin, or by one input fewer.");
    }

    private static bool IsQuickToList(ConditionalLaw law)
    {
        Probe[] possible = [.. law.Cases().Where(each => each.Satisfies(law.Possible))];
        if (law.Declaration.Pieces.Count == 0 || possible.Length <= SampledCases)
        {
            return true;
        }

        long before = law.Budget.Spent;
        Probe[] sample = [.. Probe.Thin(possible, SampledCases)];
        foreach (Probe probe in sample)
        {
            law.At(probe with { Standing = Standing.Undrawn });
        }

        return (law.Budget.Spent - before) / sample.Length * possible.Length <= ListingWork;
    }

    private static ConditionalLaw ProvedByCases(ConditionalLaw law, LawProofs proofs, bool onlyFamilies)
    {
        Probe[] possible = [.. law.Cases().Where(each => each.Satisfies(law.Possible))];
        foreach (Probe probe in onlyFamilies ? [] : possible)
        {
            law.Explained(probe.Slots, bound => proofs.Prove(bound, Domain.None));
        }

        return law.ProbedAt([.. possible, .. law.Probes.Where(probe => probe.Standing == Standing.Undrawn)], everyCase: true);
    }

    private static ConditionalLaw ProvedOverRanges(ConditionalLaw law, LawProofs proofs)
    {
        // A law that comes from a joint density was proved as part of that.
        foreach (Domain domain in law.Declaration.IsDerived ? [] : law.Space.Domains(law.Axes))
        {
            proofs.Prove(law.Declaration, domain);
        }

        law = law.ProbedAt([.. law.Probes, .. new FeatureProbes(law).Find(), .. new EqualityProbes(law).Find()]);
        return law.ProbedAt([.. law.Probes, .. WhenProbes.Find(law, proofs)]);
    }

    private static void Build(ConditionalLaw law, Probe probe)
    {
        try
        {
            law.At(probe);
        }
        catch (FaultException fault) when (IsAtBrink(law, probe) && fault.Finding.Fault is Fault.Total or Fault.Undefined or Fault.Limit)
        {
            const string Advice = "The law is too singular to compute next to an end of its parent's support. "
                + "Keep the parent a little away from that end.";
            throw new FaultException(Fault.Limit, fault.Finding.Site, $"{Advice} {fault.Message}");
        }
    }

    private static bool IsAtBrink(ConditionalLaw law, Probe probe)
    {
        bool IsNearEnd(double value, Extent extent)
        {
            double distance = Math.Min(Math.Abs(value - extent.Low), Math.Abs(value - extent.High));
            return !extent.IsPoint && !extent.Integers && distance < Brink * Math.Min(1, extent.High - extent.Low);
        }

        return law.Axes.Any(axis => !axis.Closed && axis.Extents.Any(extent => IsNearEnd(probe.Values[axis.Input], extent)));
    }
}
