using Variates.Compiler.Checking;
using Variates.Compiler.Conditionals;
using Variates.Compiler.Formulas;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Models;

/// <summary>Makes the programs with which generated members check their arguments.</summary>
internal static class CallChecks
{
    /// <summary>A parent's draw may pass a bound by the rounding of that bound: some tens of ulp of its terms.</summary>
    private const double BoundRounding = 1e-14;

    /// <summary>The space in which the conditions hold, once any lookup in them is proved to stay inside its list.</summary>
    public static InputSpace Assume(InputSpace declared, IReadOnlyList<CallCondition> conditions, LawProofs proofs)
    {
        for (int i = 0; i < conditions.Count; i++)
        {
            Expr condition = conditions[i].Condition;
            if (LawProofs.HasLookup(condition))
            {
                InputSpace before = CallConditions.Assume(declared, [.. conditions.Take(i)]);
                foreach (Domain domain in before.Domains([.. before.Axes.Where(axis => axis.Extents.Count > 0)]))
                {
                    proofs.ProveIndices(condition, 1, conditions[i].Site, domain);
                }
            }
        }

        return CallConditions.Assume(declared, conditions);
    }

    /// <summary>One check for each run of conditions that have the same words and blame the same parameter.</summary>
    public static List<ArgumentCheck> Programs(IReadOnlyList<CallCondition> conditions, InputSpace space)
    {
        List<ArgumentCheck> checks = [];
        foreach (var same in conditions.GroupBy(each => (each.Parameter, each.Words)))
        {
            Expr all = same.Select(each => each.Condition).Distinct().Aggregate((both, next) => Functions.And.Of(both, next));
            SamplerProgram holds = Program(all, space) ?? throw new FaultException(
                Fault.Limit,
                same.First().Site,
                "This condition must be checked at each call, but uses a function that has no run-time form. Give its parameters a range.");
            checks.Add(new(holds, same.Key.Parameter, same.Key.Words));
        }

        return checks;
    }

    /// <summary>The condition that inputs can occur together, with room for the rounding of a bound; null if they always can.</summary>
    public static SamplerProgram? Feasibility(InputSpace space) =>
        space.Feasible is Number ? null : Program(space.Feasible.Rewrite(Lenient), space);

    private static Expr? Lenient(Expr part)
    {
        if (part.As(Functions.LessOrEqual) is not { } test)
        {
            return null;
        }

        Expr inputs = Algebra.Sum([.. part.Nodes().OfType<Variable>().Select(input => Functions.Abs.Of(input))]);
        return Functions.LessOrEqual.Of(test[0], test[1] + (BoundRounding * (Functions.Abs.Of(test[1]) + inputs)));
    }

    private static SamplerProgram? Program(Expr condition, InputSpace space)
    {
        var builder = new ProgramBuilder();
        return Lowering.TryLower(condition, builder, builder.Input) is { } holds ? builder.Build(holds, space.Axes.Count + 1) : null;
    }
}
