using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// Finds a formula, such as rate * time, through which alone several inputs act, so that a table needs one axis for them all.
/// </summary>
internal static class CommonArgument
{
    private const int MostTried = 200;

    /// <summary>Up to this many axes, the probes hold the corners of the box.</summary>
    private const int FewAxes = 3;

    /// <summary>The times that a range is widened to take in a value that the prover found outside it.</summary>
    private const int MostWidenings = 8;

    /// <summary>The ends of a range come from doubles, so the exact formula may pass them by some hundreds of ulp.</summary>
    private const double EndRounding = 1e-13;

    /// <summary>The table of the simpler law. Its program computes the common formula, so it is checked against the law itself.</summary>
    public static Outcome Tabulate(ConditionalLaw law, Planner planner)
    {
        if (law.Axes.Count < 2 || law.Axes.Any(axis => axis.Unlimited) || Simplified(law) is not { } simpler)
        {
            return Refusal.NotFor("no bounded inputs act through one formula");
        }

        Outcome outcome = planner.PlanPart(simpler, method => method.TabulatesAll);
        return outcome is Plan plan ? plan.HoldingToDraws(law.Axes) with { Evidence = Evidence.Guess } : outcome;
    }

    /// <summary>The law over an axis for the common formula, which takes the slot of one of the inputs it replaces.</summary>
    private static ConditionalLaw? Simplified(ConditionalLaw law)
    {
        Axis[] Reads(Expr part) => [.. law.Axes.Where(axis => part.Uses(axis.Slot))];
        bool IsCandidate(Expr part) => Reads(part) is { Length: > 1 } read && read.All(axis => axis.Argument is null);
        IEnumerable<Expr> ofInputs = law.Declaration.Formulas.SelectMany(formula => Parts.Within(formula, law.SlotMask));
        IEnumerable<Expr> candidates = ofInputs.SelectMany(part => part.Nodes()).Distinct().Where(IsCandidate).Take(MostTried);
        foreach (Expr part in candidates.OrderByDescending(part => Reads(part).Length).ThenByDescending(part => part.Size))
        {
            Axis[] replaced = Reads(part);
            Declaration without = Replaced(law.Declaration, part, new Variable(0));
            bool actOnlyThroughPart = !replaced.Any(axis => without.Uses(axis.Slot));
            bool bindsOthers = law.Axes.Except(replaced).Any(axis => axis.Bounds is not null);
            if (actOnlyThroughPart && !bindsOthers && Range(part, law, replaced) is { } range)
            {
                string name = string.Join(" with ", replaced.Select(axis => axis.Name));
                var common = new Axis(replaced[0].Input, name, new(ValueKind.Double, new[] { range }), Closed: true) { Argument = part };
                Axis[] axes = [.. law.Space.Axes.Select(axis => axis == replaced[0] ? common : axis with { Bounds = null })];
                return new(Replaced(law.Declaration, part, new Variable(common.Slot)), new(axes, 1), law.Tolerance, law.Budget);
            }
        }

        return null;
    }

    private static Declaration Replaced(Declaration declaration, Expr part, Expr with) =>
        (declaration with { Preconditions = [] }).Rewrite(formula => formula.Rewrite(each => each == part ? with : null));

    /// <summary>The values that the formula takes at the probes, widened to any that the prover finds outside them.</summary>
    private static Extent? Range(Expr part, ConditionalLaw law, Axis[] axes)
    {
        Interval bounds = part.Size <= MostTried ? Enclose(part, axes) : Interval.Entire;

        // Where each input occurs once, as in a regression, the enclosure is the range. The prover would search every corner for it.
        bool occurOnce = axes.All(axis => axis.Bounds is null && Algebra.Occurrences(part, axis.Slot) == 1);
        if (axes.Length > FewAxes && occurOnce && (bounds.High - bounds.Low).IsFinite)
        {
            return Extent.Between((double)Rounding.Tidy(bounds.Low), (double)Rounding.Tidy(bounds.High));
        }

        var tape = new Tape(part);
        double[] values = [.. law.FirmProbes.Select(probe => (double)tape.Evaluate(probe.Slots))];
        double low = values.Min(), high = values.Max();
        for (int round = 0; round < MostWidenings && high - low < double.MaxValue; round++)
        {
            if (FailedProof(part, low, high, law) is not { } failed)
            {
                return Extent.Between(low, high);
            }

            if (failed is not { Verdict: Verdict.Refuted, Witness: { } witness })
            {
                return null;
            }

            // The range goes on past the witness by twice its distance, but a lower end does not cross 0, where many laws end.
            double outside = (double)tape.Evaluate(witness);
            if (outside < low)
            {
                low = Math.Max((double)bounds.Low, outside - Math.Min(2 * (low - outside), Math.Abs(outside) / 2));
            }
            else
            {
                high = Math.Min((double)bounds.High, outside + (2 * (outside - high)));
            }
        }

        return null;
    }

    /// <summary>Tries to prove that the formula stays in a range for all drawn inputs. Returns null if it does.</summary>
    private static Proof? FailedProof(Expr part, double low, double high, ConditionalLaw law)
    {
        InputSpace drawn = law.Space with { Axes = [.. law.Space.Axes.Select(axis => axis with { Support = axis.Reach })] };
        Axis[] used = [.. drawn.Axes.Where(axis => law.Axes.Any(own => own.Input == axis.Input))];
        Expr[] margins = [part - (low - (EndRounding * Math.Abs(low))), high + (EndRounding * Math.Abs(high)) - part];
        IEnumerable<Proof> proofs =
            from domain in drawn.Domains(used)
            from margin in margins
            select Prover.NonNegative(margin, domain.Region(1), law.Budget);
        return proofs.FirstOrDefault(proof => proof.Verdict != Verdict.Proved);
    }

    /// <summary>Bounds on a formula over all that the axes draw.</summary>
    private static Interval Enclose(Expr formula, Axis[] axes)
    {
        if (formula is Variable variable)
        {
            Extent[] drawn = [.. axes.First(axis => axis.Slot == variable.Slot).Drawn];
            return new(drawn[0].LeastDraw, drawn[drawn.Length - 1].GreatestDraw);
        }

        if (formula is not Call call)
        {
            return Declaration.ValueOf(formula);
        }

        Interval[] arguments = [.. call.Arguments.Select(argument => Enclose(argument, axes))];
        return call.Function.Enclose(arguments[0], arguments.ElementAtOrDefault(1), arguments.ElementAtOrDefault(2));
    }
}
