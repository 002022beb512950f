using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// Finds the states of a chain: those that its attributes name, and all that these lead to. They are listed while they
/// are few, and otherwise enclosed in an interval that the chain does not leave.
/// </summary>
internal sealed class ChainStates
{
    /// <summary>A chain of up to this many states gets a transition matrix, so its states are listed whatever that costs.</summary>
    public const int MostInMatrix = 256;

    /// <summary>The work allowed for listing more states than that: about half a second.</summary>
    private const long ListingWork = 60_000_000;

    /// <summary>Listing builds the law at each state and each setting of the other inputs, and stops at this many laws.</summary>
    private const int MostLaws = 8 * ConditionalLaw.MostCases;

    /// <summary>How far past the listed states a start is tried, to see whether the law goes on out there.</summary>
    private const double FarStart = 1000;

    private static readonly double[] SimpleCounts = [1, 0, 2, -1, 10, 100];
    private static readonly double[] SimpleNumbers = [0.5, 1.5, -0.5, 10, 100, 1e-3];

    private readonly ChainSteps steps;
    private readonly ConditionalLaw law;
    private readonly Declaration declaration;

    private ChainStates(ChainSteps steps) => (this.steps, law, declaration) = (steps, steps.Law, steps.Law.Declaration);

    private bool IsCount => declaration.Pieces.All(piece => piece.Kind == PieceKind.Mass);

    /// <summary>The space with the support of the chain's own state filled in. A space with no such axis is returned as it is.</summary>
    public static InputSpace Fill(Declaration declaration, InputSpace space, double tolerance, Budget budget)
    {
        if (space.Axes.FirstOrDefault(axis => axis.Extents.Count == 0) is not { } previous)
        {
            return space;
        }

        // Where the next state moves with an unlimited input, the probes do not show how far it goes.
        bool MovesState(Axis axis) => declaration.Pieces.Count > 0 || declaration.Atoms.Any(atom => atom.Position.Uses(axis.Slot));
        bool unlimited = space.Axes.Any(axis => axis.Unlimited && MovesState(axis));

        var steps = new ChainSteps(new(declaration, space, tolerance, budget, probes: []), previous);
        Axis filled = new ChainStates(steps).Find(unlimited);
        return space with { Axes = [.. space.Axes.Select(axis => axis == previous ? filled : axis)] };
    }

    private static IEnumerable<double> NumbersIn(IEnumerable<Call> calls) =>
        calls.SelectMany(call => call.Arguments).OfType<Number>().Select(number => (double)number.Value);

    private Axis Find(bool unlimited)
    {
        double[] named = NamedStates();
        double[] seeds = named.Length > 0 ? named : [SimpleState()];
        if (unlimited || !IsCount || Listed(seeds) is not { } states)
        {
            return Enclosed(seeds, unlimited);
        }

        if (named.Length == 0 && GoesOnPast(states.Max()))
        {
            return Enclosed(seeds, unlimited: true) with { ClosedStates = [.. states.OrderBy(state => state)] };
        }

        IEnumerable<Extent> points = states.Select(state => Extent.Between(state, state, state == Math.Floor(state)));
        return steps.Previous with { Support = Supports.Union(steps.Previous.Support.Kind, points, states.Min(), states.Max()) };
    }

    private Axis Enclosed(double[] seeds, bool unlimited)
    {
        Support states = new ChainEnclosure(steps, seeds).Find();
        double limit = states.Kind == ValueKind.Int ? int.MaxValue : double.PositiveInfinity;
        Support drawn = unlimited ? ConditionalSupport.DrawnThroughout(states, limit) : states;
        return steps.Previous with { Support = drawn, Unlimited = unlimited };
    }

    /// <summary>The fixed atoms, the states that conditions name, and the neighbours of the bounds in conditions.</summary>
    private double[] NamedStates()
    {
        Expr state = new Variable(steps.Previous.Slot);
        IEnumerable<Call> calls = law.Conditions.SelectMany(when => when.Nodes()).OfType<Call>();
        Call[] tests = [.. calls.Where(call => call.Arguments.Count == 2 && call.Arguments.Contains(state))];

        IEnumerable<Expr> positions = declaration.Atoms.Where(atom => !atom.Probability.Is(0)).Select(atom => atom.Position);
        IEnumerable<double> atoms = positions.OfType<Number>().Select(number => (double)number.Value);
        IEnumerable<double> tested = NumbersIn(tests.Where(call => call.Function == Functions.Equal)).Where(steps.HasConditionFor);

        bool moves = declaration.Atoms.Any(atom => atom.Position is not Number) || declaration.Pieces.Count > 0;
        IEnumerable<Call> inequalities = tests.Where(call => call.Function == Functions.Less || call.Function == Functions.LessOrEqual);
        IEnumerable<double> nearBounds = NumbersIn(moves ? inequalities : [])
            .SelectMany(bound => new[] { bound, bound - 1, bound + 1 })
            .Where(value => steps.IsValid(value) && !steps.Absorbs(value));
        return [.. atoms.Concat(tested).Concat(nearBounds).Distinct()];
    }

    /// <summary>A simple number at which the law is valid, for a chain whose attributes name no state.</summary>
    private double SimpleState()
    {
        double[] candidates = IsCount ? SimpleCounts : SimpleNumbers;
        return candidates.Where(steps.IsValid).DefaultIfEmpty(candidates[0]).First();
    }

    /// <summary>
    /// Whether a start far above the listed states leads to others that are not listed. In binomial(p, previous) the state 1 leads
    /// only to 0 and 1, and yet the chain is meant for any count.
    /// </summary>
    private bool GoesOnPast(double greatest)
    {
        double start = greatest + FarStart;
        bool LeavesList(Law next) => next.Unbounded == default && next.Maximum > greatest;
        return declaration.Pieces.Count > 0 && steps.IsValid(start) && steps.From(start).Any(LeavesList);
    }

    /// <summary>All states that the seeds lead to; null if they are too many.</summary>
    private HashSet<double>? Listed(double[] seeds)
    {
        long start = law.Budget.Spent;
        HashSet<double> states = [.. seeds];
        var pending = new Queue<double>(seeds);
        while (pending.Count > 0)
        {
            foreach (Law next in steps.From(pending.Dequeue()))
            {
                bool isFinite = next.Unbounded == default && next.Count <= ConditionalLaw.MostCases;
                (double least, double greatest) = isFinite ? (next.Minimum, next.Maximum) : LawSummary.Reach(next);
                foreach (double state in next.Atoms.Positions)
                {
                    if (state >= least && state <= greatest && states.Add(state))
                    {
                        pending.Enqueue(state);
                    }
                }

                bool isSlow = declaration.Pieces.Count > 0 && states.Count > MostInMatrix && law.Budget.Spent - start > ListingWork;
                if (next.Floored || isSlow || states.Count > ConditionalLaw.MostCases || states.Count * steps.SettingCount > MostLaws)
                {
                    return null;
                }
            }
        }

        return states;
    }
}
