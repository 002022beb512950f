using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>Finds a formula, such as rate * time, through which alone several inputs act, so that a table needs one axis for them all.</summary>
internal static class CommonArgument
{
    private const int MostTried = 200;

    /// <summary>Up to this many axes, the probes hold the corners of the box.</summary>
    private const int FewAxes = 3;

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
        IEnumerable<Expr> parts = law.Declaration.Formulas.SelectMany(formula => Parts.Within(formula, law.SlotMask)).SelectMany(part => part.Nodes()).Distinct()
            .Where(part => Reads(part).Length > 1 && Reads(part).All(axis => axis.Argument is null)).Take(MostTried).OrderByDescending(part => Reads(part).Length).ThenByDescending(part => part.Size);
        foreach (Expr part in parts)
        {
            Axis[] replaced = Reads(part);
            Declaration Replace(Expr with) => (law.Declaration with { Preconditions = [] }).Rewrite(formula => formula.Rewrite(each => each == part ? with : null));
            Declaration without = Replace(new Variable(0));
            bool bindsOthers = law.Axes.Except(replaced).Any(axis => axis.Bounds is not null);
            if (!bindsOthers && !replaced.Any(axis => without.Uses(axis.Slot)) && Range(part, law, replaced) is { } range)
            {
                var common = new Axis(replaced[0].Input, string.Join(" with ", replaced.Select(axis => axis.Name)), new(ValueKind.Double, new[] { range }), Closed: true) { Argument = part };
                var space = new InputSpace([.. law.Space.Axes.Select(axis => axis == replaced[0] ? common : axis with { Bounds = null })], 1);
                return new(Replace(new Variable(common.Slot)), space, law.Tolerance, law.Budget);
            }
        }

        return null;
    }

    /// <summary>The values that the formula takes at the probes, widened to any that the prover finds outside them.</summary>
    private static Extent? Range(Expr part, ConditionalLaw law, Axis[] axes)
    {
        var tape = new Tape(part);
        double[] values = [.. law.FirmProbes.Select(probe => (double)tape.Evaluate(probe.Slots))];
        double low = values.Min(), high = values.Max();
        InputSpace space = law.Space with { Axes = [.. law.Space.Axes.Select(axis => axis with { Support = axis.Reach })] };
        Checking.Domain[] domains = [.. space.Domains([.. space.Axes.Where(axis => law.Axes.Any(used => used.Input == axis.Input))])];
        Interval bounds = part.Size <= MostTried ? Enclose(part, axes) : Interval.Entire;

        // Where each input occurs once, as in a regression, the enclosure is the range. The prover would search every corner of the box for it.
        if (axes.Length > FewAxes && axes.All(axis => axis.Bounds is null && Algebra.Occurrences(part, axis.Slot) == 1) && (bounds.High - bounds.Low).IsFinite)
        {
            return Extent.Between((double)Rounding.Tidy(bounds.Low), (double)Rounding.Tidy(bounds.High));
        }

        for (int round = 0; round < 8 && high - low < double.MaxValue; round++)
        {
            Expr[] margins = [part - (low - (1e-13 * Math.Abs(low))), high + (1e-13 * Math.Abs(high)) - part];
            Proof? open = domains.SelectMany(domain => margins.Select(margin => Prover.NonNegative(margin, domain.Region(1), law.Budget))).FirstOrDefault(proof => proof.Verdict != Verdict.Proved);
            if (open?.Witness is not { } witness || open.Verdict != Verdict.Refuted)
            {
                return open is null ? Extent.Between(low, high) : null;
            }

            double outside = (double)tape.Evaluate(witness);
            (low, high) = outside < low ? (Math.Max((double)bounds.Low, outside - Math.Min(2 * (low - outside), Math.Abs(outside) / 2)), high)
                : (low, Math.Min((double)bounds.High, outside + (2 * (outside - high))));
        }

        return null;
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
