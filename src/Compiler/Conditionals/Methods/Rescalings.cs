using Variates.Compiler.Formulas;

namespace Variates.Compiler.Conditionals;

/// <summary>The methods that draw from a simpler law, and shift and scale the result by formulas of the inputs.</summary>
internal static class Rescalings
{
    /// <summary>Half of the tolerance is left for the rounding of the shift and the scale.</summary>
    private const double StandardShare = 0.5;

    /// <summary>For a law whose inputs only shift and scale it, so that one fixed table serves.</summary>
    public static Outcome OfAllInputs(ConditionalLaw law, Planner planner)
    {
        if (law.Axes.Count == 0 || !PivotSearch.Suits(law))
        {
            return Refusal.NotFor("the law has atoms, or reads no input");
        }

        return MovingShapes(law).Length == 0 && PivotSearch.Find(law) is { } pivot && pivot.Removed.Count == law.Axes.Count
            ? With(pivot, law, planner)
            : new Refusal("the inputs change the law's shape");
    }

    /// <summary>For a law whose shape has a table over the remaining inputs, or whose moving bounds can at least be held still.</summary>
    public static Outcome OfSomeInputs(ConditionalLaw law, Planner planner)
    {
        Axis[] endless = [.. MovingShapes(law).Where(axis => axis.Unlimited)];
        if (endless.Length > 0)
        {
            return new Refusal($"the law's shape changes with {Sentences.Names(endless)}, without a range");
        }

        Pivot? found = law.Axes.Count > 0 && PivotSearch.Suits(law) ? PivotSearch.Find(law) : null;
        Pivot? pivot = found is not null && found.Removed.Count < law.Axes.Count ? found : PivotSearch.OfBounds(law);
        return pivot is null ? Refusal.NotFor("no input is a shift or a scale") : With(pivot, law, planner);
    }

    public static Outcome With(Pivot pivot, ConditionalLaw law, Planner planner)
    {
        ConditionalLaw standard = law.Part(pivot.Standardize(law.Declaration), StandardShare);
        Outcome inner = planner.PlanPart(standard, method => standard.Axes.Count == 0 || method.TabulatesAll);
        if (inner is not Plan table)
        {
            return inner;
        }

        SamplerBuilder sampler = planner.Sampler;
        var description = new Description.Rescaled(
            table.Description, Shifted: !pivot.Shift.Is(0), Scaled: !pivot.Scale.Is(1), pivot.Logarithmic);
        Outcome outcome = sampler.Confined(description, law.Declaration, u => sampler.Lower(pivot.Restore(), table.Draw(u)));
        return outcome is Plan plan ? plan.MadeOf([table]) : outcome;
    }

    /// <summary>The inputs that change the shape of a lone, whole family. That is known without a search.</summary>
    private static Axis[] MovingShapes(ConditionalLaw law)
    {
        IReadOnlyList<Expr> shapes = law.LoneFamily is { Family: { IsCut: false } call } ? FamilyScaling.Of(call)?.Shapes ?? [] : [];
        return [.. law.Axes.Where(axis => shapes.Any(shape => shape.Uses(axis.Slot)))];
    }
}
