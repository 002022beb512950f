using Variates.Compiler.Checking;
using Variates.Compiler.Conditionals;
using Variates.Compiler.Declarations;
using Variates.Compiler.Laws;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Models;

/// <summary>Checks the law of one variable with inputs, has the planner find its sampler, and says what that accepts and draws.</summary>
internal sealed class ConditionalCompiler(ModelSpec spec, ValueKind kind, LawProofs proofs, Budget budget)
{
    /// <summary>Compiles a model of one variable, or a discrete vector.</summary>
    public CompiledModel Compile(Declaration declaration)
    {
        List<CallCondition> conditions = [.. CallConditions.Required(spec), .. CallConditions.OfFamilies(spec, declaration)];
        declaration = CallConditions.WithoutChecked(spec, declaration);
        InputSpace declared = InputReader.Read(spec, kind, budget);
        InputSpace space = ChainStates.Fill(declaration, CallChecks.Assume(declared, conditions, proofs), spec.Tolerance, budget);
        return Compile(declaration, space, spec.Tolerance) with
        {
            Checks = CallChecks.Programs(conditions, space),
            Feasible = CallChecks.Feasibility(space),
        };
    }

    /// <summary>Compiles the law of one component over a given space of inputs.</summary>
    public CompiledModel Compile(Declaration declaration, InputSpace space, double tolerance)
    {
        long start = budget.Spent;
        ConditionalLaw law = ConditionalChecks.Check(new(declaration, space, tolerance, budget), proofs, listAllCases: spec.BranchFree);
        var sampler = new SamplerBuilder(law);
        Search search = FindPlan(law, sampler, start);
        Plan plan = search.Plan!;

        (Support support, double? overflowsAt) = SupportOf(law, plan);
        Node value = plan.Draw(sampler.U);
        if (overflowsAt is { } limit && limit < double.MaxValue)
        {
            value = sampler.Builder.Clamp(value, -limit, limit);
        }

        var component = new Component("", support, null, $"It is drawn by {plan.Description.Words}.", AccuracyOf(law, plan))
        {
            Loops = plan.Loops,
            Solved = plan.Solved,
            OverflowsAt = overflowsAt,
        };
        Finding[] notes = plan.Loops ? [Explanations.Looping(search, law)] : [];
        return new(notes, ComponentCompiler.Finish(spec, component, sampler.Builder, value, space.Axes.Count + 1))
        {
            Accepted = [.. space.Axes.OrderBy(axis => axis.Input).Select(axis => axis.Accepted(plan.HeldToDraws.Contains(axis.Input)))],
            Chain = spec.Inputs is [PreviousSpec] ? Transitions(law, space.Axes[0]) : null,
        };
    }

    private static string AccuracyOf(ConditionalLaw law, Plan plan)
    {
        string measure = law.KeepsTails ? " of the nearer tail" : "";
        bool isStandardTable = law.LoneFamily is not null && plan.Description is Description.Rescaled { Standard: Description.FixedTable };
        bool byTheory = plan.Description is Description.Family or Description.Solved || isStandardTable;
        string where = law.Axes.Count == 0 || byTheory ? "" : $", checked at {law.Probes.Count} values of the inputs";
        return $"The error in u is within {ComponentCompiler.Figure(law.Tolerance)}{measure}{where}.";
    }

    private static FiniteChain? Transitions(ConditionalLaw law, Axis previous)
    {
        if (!((previous.ClosedStates?.Length ?? previous.Count) <= ChainStates.MostInMatrix))
        {
            return null;
        }

        double[] states = previous.ClosedStates ?? [.. previous.Values];
        Law[] rows = [.. states.Select(state => law.Needed(new([state], Standing.Typical)))];
        return rows.Any(row => row.Unbounded != default)
            ? null
            : new(states, [.. rows.SelectMany(row => states.Select(row.Probability))])
            {
                HasOtherStarts = previous.ClosedStates is not null,
            };
    }

    /// <summary>The limits of the first search. They are wide at once for laws whose loop would be much worse than any table.</summary>
    private static SearchLimits LimitsFor(ConditionalLaw law)
    {
        bool isList = law.Declaration.Pieces.Count == 0 && law.IsProbedAtEveryCase;
        bool isMarginal = law.Declaration.Pieces.Any(piece => piece.Inner.Count > 0);
        return law.Axes.Count == 0 || isList || isMarginal ? SearchLimits.Widest
            : law.LoneFamily is not null ? SearchLimits.ForFamily
            : SearchLimits.Usual;
    }

    /// <summary>Returns a search that found a plan, or throws the reasons why there is none.</summary>
    private Search FindPlan(ConditionalLaw law, SamplerBuilder sampler, long start)
    {
        Search Run(SearchLimits limits, Effort most) => new Planner(sampler, limits, start, most).Search(law);
        SearchLimits first = spec.BranchFree ? SearchLimits.Widest : LimitsFor(law);
        Search search = Run(first, spec.BranchFree ? Effort.Table : Effort.Loop);

        // A law that cannot loop after all may still have a larger table.
        if (search.Plan is null && first != SearchLimits.Widest && search.Refusals.Any(each => each.Refusal.IsOverLimit))
        {
            search = Run(SearchLimits.Widest, Effort.Loop);
        }

        if (search.Plan is not null)
        {
            return search;
        }

        bool couldLoop = spec.BranchFree && Run(SearchLimits.Usual, Effort.Loop).Plan is not null;
        throw new FaultException(Explanations.Refused(search, couldLoop));
    }

    /// <summary>The support as a child must take it, and the magnitude at which draws overflow their type, if any may.</summary>
    private (Support Support, double? OverflowsAt) SupportOf(ConditionalLaw law, Plan plan)
    {
        Support found = ConditionalSupport.Of(law, plan, kind);
        if (law.Axes.All(axis => axis.IsBounded && !axis.Unlimited))
        {
            ValueKinds.Check(found, spec);
            return (found, null);
        }

        // The probes do not reach the ends of such inputs, so any value of the support may be drawn.
        double limit = kind switch
        {
            ValueKind.Int => int.MaxValue,
            ValueKind.Long or ValueKind.Enum => ParameterAxes.GreatestLong,
            ValueKind.Float => float.MaxValue,
            _ => double.MaxValue,
        };
        ValueKinds.Check(ConditionalSupport.DrawnThroughout(found, limit), spec);
        bool fits = found.Extents.All(extent => extent.Low >= -limit - 1 && extent.High <= limit);

        // A chain that wanders without bound, such as an autoregression, is left unchecked unless a probe shows it to overflow.
        bool wasSeen = found.Extents.Any(extent => extent.LeastDraw < -limit || extent.GreatestDraw > limit);
        bool isCount = ValueKinds.IsInteger(kind) && law.Declaration.Pieces.Count > 0;
        bool mayOverflow = !fits && (wasSeen || isCount || law.Axes.Any(axis => axis.Unlimited));
        double reach = mayOverflow && ValueKinds.IsInteger(kind) ? limit : double.PositiveInfinity;
        return (ConditionalSupport.DrawnThroughout(found, reach), mayOverflow ? limit : null);
    }
}
