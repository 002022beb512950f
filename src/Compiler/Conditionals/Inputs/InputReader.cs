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
        Expr Hull(Function pick, double none, Func<(Expr When, Expr From, Expr To), Expr> end) => places.Select(end).Distinct().ToList() is [var only] ? only
            : Algebra.Balance([.. places.Select(place => Functions.Conditional.Of(place.When, end(place), none))], pick);
        Expr possible = Algebra.Balance(
            [.. places.Select(place => Functions.And.Of(place.When, Functions.And.Of(Parts.AtMost(place.From, value), Parts.AtMost(value, place.To)))).Distinct()], Functions.Or);
        Expr from = Hull(Functions.Min, double.PositiveInfinity, place => place.From), to = Hull(Functions.Max, double.NegativeInfinity, place => place.To);
        bool moves = (from.SlotMask | to.SlotMask) != 0;
        return (axis with { Bounds = moves ? (from, to) : null }, moves || places.Count > 1 ? possible : 1);
    }

    /// <summary>Whether draws reach as far as their type does, as only those of a law with an unlimited input do.</summary>
    private static bool HasNoLimit(Support support)
    {
        double limit = support.Kind == ValueKind.Int ? int.MaxValue : support.Kind == ValueKind.Long ? ParameterAxes.GreatestLong : double.MaxValue;
        return support.Extents.Any(extent => extent.GreatestDraw >= limit || extent.LeastDraw <= -limit);
    }

    /// <summary>Where a parent's atoms and pieces lie, in the child's slots. What depends on an input that the child lacks is left open.</summary>
    private static List<(Expr When, Expr From, Expr To)> Places(ParentLink link, Budget budget)
    {
        Declaration parent = DeclarationReader.Read(link.Spec, budget);
        Expr Shared(Expr formula, Expr otherwise) =>
            Enumerable.Range(0, link.Inputs.Count).Any(i => link.Inputs[i] < 0 && formula.Uses(i + 1)) ? otherwise
            : formula.Substitute(slot => new Variable(link.Inputs[slot - 1] + 1));
        Expr Drawn(Expr when, Expr? amount) => Functions.And.Of(Shared(when, 1), amount is null ? 1 : Shared(Functions.Less.Of(0, amount), 1));
        return parent.Populations.Count > 0 ? [] :
        [
            .. parent.Atoms.Select(atom => (When: Drawn(atom.When, atom.Probability), From: atom.Position, To: atom.Position))
                .Concat(parent.Pieces.Select(piece => (When: Drawn(piece.When, piece.Weight), piece.From, piece.To)))
                .Select(place => (place.When, Shared(place.From, double.NegativeInfinity), Shared(place.To, double.PositiveInfinity))),
        ];
    }

    private static List<Axis> Ordered(List<Axis> pending)
    {
        List<Axis> ordered = [];
        while (pending.Count > 0)
        {
            Axis next = pending.Find(axis => axis.Bounds is not var (from, to) || !pending.Any(other => from.Uses(other.Slot) || to.Uses(other.Slot))) ?? pending[0];
            ordered.Add(next);
            pending.Remove(next);
        }

        return ordered;
    }
}
