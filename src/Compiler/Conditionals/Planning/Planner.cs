using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>The first plan that passed the gate, if any did, and why each method before it gave none.</summary>
internal sealed record Search(Plan? Plan, IReadOnlyList<(Method Method, Refusal Refusal)> Refusals);

/// <summary>Tries each entry of <see cref="MethodList"/>. It is immutable, so a method that fails leaves nothing behind.</summary>
/// <param name="Sampler">Where the plans make their nodes.</param>
/// <param name="Limits">What the tables may cost.</param>
/// <param name="Start">The work that had been spent when the search began.</param>
/// <param name="Most">The greatest effort that a method may take.</param>
internal sealed record Planner(SamplerBuilder Sampler, SearchLimits Limits, long Start, Effort Most)
{
    /// <summary>What a formula may still take after the tables have had their time. A part of a looping sampler needs it.</summary>
    private const long LeastFormulaWork = 40_000_000;

    /// <summary>The tables that the earlier parts of the same sampler hold.</summary>
    public IReadOnlyList<FixedLaw> FixedLaws { get; private init; } = [];

    /// <summary>A planner for the next part of a sampler, which may use the tables of the parts so far.</summary>
    public Planner After(IEnumerable<Plan> parts) => this with { FixedLaws = [.. FixedLaws, .. parts.SelectMany(part => part.FixedLaws)] };

    public Search Search(ConditionalLaw law, Func<Method, bool>? admits = null)
    {
        List<(Method, Refusal)> refusals = [];
        foreach (Method method in MethodList.All.Where(method => method.Effort <= Most && (admits is null || admits(method))))
        {
            Outcome outcome = Attempt(method, law);
            if (outcome is Plan plan)
            {
                return new(plan, refusals);
            }

            refusals.Add((method, (Refusal)outcome));
        }

        return new(null, refusals);
    }

    /// <summary>A plan for a part of a law, or the refusal of the last method that was meant for it.</summary>
    public Outcome PlanPart(ConditionalLaw part, Func<Method, bool>? admits = null)
    {
        Search search = Search(part, admits);
        Refusal? last = search.Refusals.Select(each => each.Refusal).LastOrDefault(refusal => refusal.IsRelevant);
        return (Outcome?)search.Plan ?? last ?? new Refusal("no method suits one of its parts");
    }

    private Outcome Attempt(Method method, ConditionalLaw law)
    {
        if (law.Conditions.Count > 0 && !method.TakesConditions)
        {
            return Refusal.NotFor("the law has When conditions");
        }

        long left = Limits.Work - (law.Budget.Spent - Start);
        long allowance = method.Effort switch
        {
            Effort.Formula => Math.Max(left, LeastFormulaWork),
            Effort.Table => Math.Max(left, 0),
            _ => long.MaxValue,
        };
        try
        {
            return law.Budget.Within(allowance, () => Verified(method, law)) ?? Refusal.OverLimit("it takes too long to build");
        }
        catch (FaultException fault) when (!law.Budget.IsSpent && !IsUsersFault(fault.Finding, method, law))
        {
            return new Refusal(Sentences.AsClause(fault.Message));
        }
    }

    private Outcome Verified(Method method, ConditionalLaw law)
    {
        Outcome outcome = method.Try(law, this with { Most = method.Effort });
        if (outcome is not Plan plan)
        {
            return outcome;
        }

        return plan.Solved is null && plan.TableBytes > Limits.TableBytes
            ? Refusal.OverLimit($"its tables would pass {Sentences.Size(Limits.TableBytes)}")
            : Gate.Check(plan, law);
    }

    /// <summary>
    /// A table builds the user's law at many more inputs than the probes, and a fault that it meets there is real. Other methods
    /// make laws of their own, which may be invalid where the user's is not. So may a table's node that a required condition excludes.
    /// </summary>
    private static bool IsUsersFault(Finding fault, Method method, ConditionalLaw law) =>
        fault.Fault != Fault.Limit && method.TabulatesAll && law.IsDeclared && law.Space.RequiredAmong(law.Axes).Is(1);
}
