using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Proofs;

/// <summary>
/// Proves a formula not negative on a box, or finds a point where it is, by cases on its comparisons and by bisection.
/// The search is breadth first, so that a part it cannot settle does not hide a witness elsewhere.
/// </summary>
/// <param name="workspace">The algebra done so far.</param>
/// <param name="workLimit">The work of the workspace at which the search gives up.</param>
/// <param name="confirm">Whether a point is a witness by the caller's own evaluation.</param>
internal sealed class Subdivision(Workspace workspace, long workLimit, Func<Wide[], bool> confirm)
{
    // Each open fact doubles the cases, so past a few it is cheaper to bisect until bounds decide them.
    private const int MostFacts = 6;

    // The orders of derivative to try: one a slot at first, since a bisection is cheaper, and more where bisection does not help.
    private const int GreatestDepth = 10;

    // Likewise the work that the rules may spend on one box, so that none uses up what the others need.
    private const int WorkPerLevel = 40_000;
    private const int FirstWork = 150_000;
    private const int BoxCost = 100;

    private readonly Queue<Goal> goals = new();

    // The work that derivatives took without settling a box. It is held to a share, which leaves the rest to bisection.
    private long wasted;

    public Wide[]? Witness { get; private set; }

    public Verdict Run(Expr formula, Box box)
    {
        Expr? WithoutIdleFloor(Expr node) => node.As(Functions.Floor) is { } floor && box.IsWhole(floor[0]) ? floor[0] : null;
        goals.Enqueue(new Goal(formula.Rewrite(WithoutIdleFloor), box, [], 0));
        while (goals.Count > 0 && Witness is null && workspace.Spent <= workLimit)
        {
            workspace.Spend(BoxCost);
            Pursue(goals.Dequeue());
        }

        return Witness is not null ? Verdict.Refuted : goals.Count == 0 ? Verdict.Proved : Verdict.Undecided;
    }

    /// <summary>Whether one fact is impossible given the others, so that the goal is about no point at all.</summary>
    private static bool Contradict(SignRules rules, Fact[] facts, int depth)
    {
        SignRules GivenAllBut(Fact fact) => rules.Given(Array.FindAll(facts, other => other != fact));
        return Array.Exists(facts, fact => !GivenAllBut(fact).Of(fact.Formula, depth).May(fact.Signs));
    }

    private static bool IsComparison(Expr node) => node is Call call && Functions.IsComparison(call.Function);

    private void Pursue(Goal goal)
    {
        (Expr formula, Box box, Fact[] facts, int level) = goal;
        long limit = workspace.Spent + FirstWork + (WorkPerLevel * (long)level);
        var rules = new SignRules(box, workspace, limit, strict: facts.Length > 0);
        Interval bounds = rules.Bounds(formula);
        if (bounds.IsEmpty || bounds.Low.Sign >= 0 || Contradict(rules, facts, 0))
        {
            return;
        }

        goal = goal with { Facts = Array.FindAll(facts, fact => rules.Of(fact.Formula, 0).May(~fact.Signs)) };
        Call[] comparisons = [.. formula.Nodes().OfType<Call>().Where(call => Functions.IsComparison(call.Function))];
        if (comparisons.Length > 0 && goal.Facts.Length < MostFacts)
        {
            SplitCases(goal, comparisons, rules);
            return;
        }

        SignRules given = rules.Given(goal.Facts);
        if (!given.Of(formula, 0).May(Signs.Negative) || TryWitness(goal))
        {
            return;
        }

        IEnumerable<Expr> formulas = goal.Facts.Select(fact => fact.Formula).Append(formula);
        int[] slots = [.. formulas.SelectMany(box.SlotsOf).Distinct().Where(slot => box[slot].CanSplit)];
        int depth = Math.Min(GreatestDepth, slots.Length + (level / Math.Max(1, 2 * slots.Length)));
        long before = workspace.Spent;
        bool mayUseDerivatives = wasted <= (before + (workLimit / 2)) / 2;
        bool IsSettledByDerivatives() => !given.Of(formula, depth).May(Signs.Negative) || Contradict(rules, goal.Facts, depth);
        if (slots.Length == 0 || (mayUseDerivatives && IsSettledByDerivatives()))
        {
            return;
        }

        wasted += workspace.Spent - before;
        (int slot, Wide at) = FactorRoot(formula, box) ?? (slots[level % slots.Length], box[slots[level % slots.Length]].Centre);
        (Stretch lower, Stretch upper) = box[slot].Split(at);
        goals.Enqueue(goal with { Box = box.With(slot, lower), Level = level + 1 });
        goals.Enqueue(goal with { Box = box.With(slot, upper), Level = level + 1 });
    }

    /// <summary>
    /// A zero of a linear factor inside the box. Another factor may change sign at the same point, and no bisection would separate
    /// the two sides of it exactly.
    /// </summary>
    private (int Slot, Wide Root)? FactorRoot(Expr formula, Box box)
    {
        foreach (Factor factor in workspace.Factoring.Factor(formula).Factors)
        {
            if (box.SlotsOf(factor.Base).ToArray() is [int slot] && Algebra.Line(factor.Base, slot) is var (_, root)
                && !box[slot].Above(root, open: true).IsEmpty && !box[slot].Below(root, open: true).IsEmpty)
            {
                return (slot, root);
            }
        }

        return null;
    }

    private void SplitCases(Goal goal, Call[] comparisons, SignRules rules)
    {
        workspace.SpendOn(goal.Formula);
        Expr? Decided(Expr node) => IsComparison(node) && rules.Bounds(node) is { IsPoint: true } truth ? new Number(truth.Low) : null;
        Expr decided = goal.Formula.Rewrite(Decided);
        if (decided != goal.Formula)
        {
            goals.Enqueue(goal with { Formula = decided });
            return;
        }

        // Taking the middle comparison of a long list halves the list. A comparison that holds another waits until that is decided.
        Call[] innermost = Array.FindAll(comparisons, call => call.Nodes().Count(IsComparison) == 1);
        Call comparison = innermost[innermost.Length > MostFacts ? innermost.Length / 2 : 0];
        (Signs Signs, double Truth)[] cases = comparison.Function == Functions.Less ? [(Signs.Positive, 1), (Signs.NotPositive, 0)]
            : comparison.Function == Functions.LessOrEqual ? [(Signs.NotNegative, 1), (Signs.Negative, 0)]
            : [(Signs.Negative, 0), (Signs.Zero, 1), (Signs.Positive, 0)];
        foreach ((Signs signs, double truth) in cases)
        {
            Expr inCase = goal.Formula.Rewrite(node => node == comparison ? new Number(truth) : null);
            Assume(goal with { Formula = inCase }, new Fact(comparison[1] - comparison[0], signs));
        }
    }

    /// <summary>Queues the goal with one more fact, which cuts the box if it bounds a single slot.</summary>
    private void Assume(Goal goal, Fact fact)
    {
        if (goal.Box.SlotsOf(fact.Formula).ToArray() is not [int slot] || Algebra.Line(fact.Formula, slot) is not var (slope, root))
        {
            IEnumerable<Fact> same = goal.Facts.Where(other => other.Formula == fact.Formula);
            IEnumerable<Fact> others = goal.Facts.Where(other => other.Formula != fact.Formula);
            Signs signs = same.Aggregate(fact.Signs, (both, other) => both & other.Signs);
            goals.Enqueue(goal with { Facts = [.. others, fact with { Signs = signs }] });
            return;
        }

        Signs beyondRoot = fact.Signs.Times(SignArithmetic.Of(slope));
        Stretch side = goal.Box[slot];
        side = beyondRoot.May(Signs.Negative) ? side : side.Above(root, open: !beyondRoot.May(Signs.Zero));
        side = beyondRoot.May(Signs.Positive) ? side : side.Below(root, open: !beyondRoot.May(Signs.Zero));
        if (!side.IsEmpty)
        {
            goals.Enqueue(goal with { Box = goal.Box.With(slot, side) });
        }
    }

    private bool TryWitness(Goal goal)
    {
        Wide[] point = goal.Box.Centre;
        Interval[] atPoint = Array.ConvertAll(point, value => (Interval)value);
        Signs At(Expr formula, Leeway leeway) => SignArithmetic.Of(new Enclosure(atPoint, leeway, workspace).Of(formula));
        bool Holds(Fact fact) =>
            fact.Signs.May(Signs.Zero) ? At(fact.Formula, Leeway.None).May(fact.Signs) : At(fact.Formula, Leeway.Doubting) == fact.Signs;
        bool fails = At(goal.Formula, Leeway.Doubting) == Signs.Negative && Array.TrueForAll(goal.Facts, Holds);
        Witness = fails && confirm(point) ? point : null;
        return Witness is not null;
    }

    /// <summary>To show that <paramref name="Formula"/> is not negative on the part of a box where the facts hold.</summary>
    private sealed record Goal(Expr Formula, Box Box, Fact[] Facts, int Level);
}
