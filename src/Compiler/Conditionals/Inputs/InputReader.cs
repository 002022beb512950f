using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>Works out from a spec what values its inputs take, alone and together.</summary>
internal static class InputReader
{
    /// <summary>A parent with more atoms and pieces than this is taken to have all its values with any of its inputs.</summary>
    private const int MostLinkedElements = 200;

    /// <summary>A chain's own state gets an empty support, for <see cref="ChainStates"/> to fill in.</summary>
    public static InputSpace Read(ModelSpec spec, ValueKind kind, Budget budget)
    {
        List<Axis> pending = [];
        Expr feasible = 1;
        for (int i = 0; i < spec.Inputs.Count; i++)
        {
            InputSpec input = spec.Inputs[i];
            Axis axis = input switch
            {
                ParameterSpec parameter => ParameterAxes.Read(parameter, i, spec),
                ParentSpec parent => OfParent(i, input.Name, parent.Support),
                _ => new(i, input.Name, new(kind, default), Closed: false),
            };
            if (input is ParentSpec { Link: { } link } && Places(link, budget) is { Count: > 0 and <= MostLinkedElements } places)
            {
                (axis, Expr possible) = Confine(axis, places);
                feasible = Functions.And.Of(feasible, possible);
            }

            pending.Add(axis);
        }

        return new(Ordered(pending), feasible);
    }

    public static Axis OfParent(int input, string name, Support support) =>
        new(input, name, support, Closed: false) { Unlimited = HasNoLimit(support) };

    /// <summary>Holds an axis to the places, each an interval under a condition. Returns it with the condition for lying in one.</summary>
    public static (Axis Axis, Expr Possible) Confine(Axis axis, IReadOnlyList<(Expr When, Expr From, Expr To)> places)
    {
        if (places.All(place => (place.When.SlotMask | place.From.SlotMask | place.To.SlotMask) == 0))
        {
            return (axis, 1);
        }

        Expr value = new Variable(axis.Slot);
        Expr LiesIn((Expr When, Expr From, Expr To) place) =>
            Functions.And.Of(place.When, Functions.And.Of(Parts.AtMost(place.From, value), Parts.AtMost(value, place.To)));
        Expr possible = Algebra.Balance([.. places.Select(LiesIn).Distinct()], Functions.Or);

        Expr from = Outermost([.. places.Select(place => (place.When, place.From))], Functions.Min, double.PositiveInfinity);
        Expr to = Outermost([.. places.Select(place => (place.When, place.To))], Functions.Max, double.NegativeInfinity);
        bool moves = (from.SlotMask | to.SlotMask) != 0;
        return (axis with { Bounds = moves ? (from, to) : null }, moves || places.Count > 1 ? possible : 1);
    }

    /// <summary>The least or the greatest of the ends whose conditions hold. The others count as <paramref name="absent"/>.</summary>
    private static Expr Outermost((Expr When, Expr End)[] ends, Function pick, double absent) =>
        ends.Select(each => each.End).Distinct().ToList() is [var only]
            ? only
            : Algebra.Balance([.. ends.Select(each => Functions.Conditional.Of(each.When, each.End, absent))], pick);

    /// <summary>Whether draws reach as far as their type does, as only those of a law with an unlimited input do.</summary>
    private static bool HasNoLimit(Support support)
    {
        double limit = support.Kind switch
        {
            ValueKind.Int => int.MaxValue,
            ValueKind.Long => ParameterAxes.GreatestLong,
            _ => double.MaxValue,
        };
        return support.Extents.Any(extent => extent.GreatestDraw >= limit || extent.LeastDraw <= -limit);
    }

    /// <summary>
    /// Where a parent's atoms and pieces lie, in the child's slots. What depends on an input that the child lacks is left open.
    /// </summary>
    private static List<(Expr When, Expr From, Expr To)> Places(ParentLink link, Budget budget)
    {
        Declaration parent = DeclarationReader.Read(link.Spec, budget);
        if (parent.Populations.Count > 0)
        {
            return [];
        }

        Expr Shared(Expr formula, Expr otherwise)
        {
            bool readsOthers = Enumerable.Range(0, link.Inputs.Count).Any(i => link.Inputs[i] < 0 && formula.Uses(i + 1));
            return readsOthers ? otherwise : formula.Substitute(slot => new Variable(link.Inputs[slot - 1] + 1));
        }

        (Expr, Expr, Expr) Place(Expr when, Expr? amount, Expr from, Expr to)
        {
            Expr isDrawn = Functions.And.Of(Shared(when, 1), amount is null ? 1 : Shared(Functions.Less.Of(0, amount), 1));
            return (isDrawn, Shared(from, double.NegativeInfinity), Shared(to, double.PositiveInfinity));
        }

        return
        [
            .. parent.Atoms.Select(atom => Place(atom.When, atom.Probability, atom.Position, atom.Position)),
            .. parent.Pieces.Select(piece => Place(piece.When, piece.Weight, piece.From, piece.To)),
        ];
    }

    /// <summary>Puts each axis after those that bound it.</summary>
    private static List<Axis> Ordered(List<Axis> pending)
    {
        bool IsReady(Axis axis) => axis.Bounds is not var (from, to) || !pending.Any(other => from.Uses(other.Slot) || to.Uses(other.Slot));
        List<Axis> ordered = [];
        while (pending.Count > 0)
        {
            Axis next = pending.Find(IsReady) ?? pending[0];
            ordered.Add(next);
            pending.Remove(next);
        }

        return ordered;
    }
}
