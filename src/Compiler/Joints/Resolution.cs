using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Joints;

/// <summary>Bogdan's resolution of a joint law: the law of each component given those before it, up to a factor.</summary>
internal sealed class Resolution(JointLaw law, IReadOnlyList<Wide[]> inputs, Budget budget)
{
    /// <summary>Each level of quadrature costs some hundred times the one inside it.</summary>
    private const int MostInner = 2;

    private readonly Elimination[] eliminations = [.. law.Patches.Select(patch => new Elimination(patch, inputs, budget))];
    private List<(Expr Formula, List<Side> Inner)>[]? totals;

    /// <summary>The total probability at given inputs.</summary>
    public Wide Total(Wide[] slots)
    {
        totals ??= [.. eliminations.Select(each => each.Groups(0).Select(group => Checked(each.Integrate(group.Factor, group.Sides), MostInner + 1)).ToList())];
        return totals.Select((groups, p) => groups.Aggregate(Wide.One, (product, group) => product * new Marginal(law.Patches[p].Site, budget).Integral(
            Binding.Apply(group.Formula, slots), [.. group.Inner.Select(side => side with { From = Binding.Apply(side.From, slots), To = Binding.Apply(side.To, slots) })], 0, 3e-11)))
            .Aggregate(Wide.Zero, (sum, mass) => sum + mass);
    }

    /// <summary>The conditions under which each patch counts for a component, and that component's range in it.</summary>
    public List<(Expr When, Expr From, Expr To)> Places(int component) =>
        [.. law.Patches.Select(patch => (Applies(patch, component), patch.Sides[component].From, patch.Sides[component].To))];

    public Declaration Conditional(int component)
    {
        List<Atom> atoms = [];
        List<Piece> pieces = [];
        for (int p = 0; p < law.Patches.Count; p++)
        {
            Patch patch = law.Patches[p];
            Side side = patch.Sides[component];

            // With one patch, what is independent of this component is a constant factor, and so cancels.
            var groups = eliminations[p].Groups(component);
            (List<Side> sides, Expr formula) = law.Patches.Count == 1 ? groups[0] : ([.. patch.Sides.Skip(component)], patch.Density);
            (formula, List<Side> inner) = Checked(eliminations[p].Integrate(formula, sides.Skip(1)), MostInner);
            Expr when = Applies(patch, component);
            if (side.From == side.To && inner.Count == 0)
            {
                atoms.Add(new(patch.Site.Attribute, side.From, formula.Substitute(slot => slot == side.Slot ? side.From : null), when));
                continue;
            }

            pieces.Add(new Piece(patch.Site, side.From == side.To ? PieceKind.Point : PieceKind.Density, side.From, side.To, formula, null, when) { Inner = inner, IsTrusted = true }
                .Rewrite(each => each.Substitute(slot => slot == side.Slot ? new Variable(0) : null)));
        }

        return new(atoms, pieces) { Normalize = true, IsDerived = true };
    }

    /// <summary>A patch counts where it holds the earlier components. On a line, an area has no probability.</summary>
    private Expr Applies(Patch patch, int component)
    {
        Expr applies = 1;
        for (int i = 0; i < component && law.Patches.Count > 1; i++)
        {
            Side side = patch.Sides[i];
            Expr value = new Variable(side.Slot);
            bool abuts = law.Patches.Any(other => other.Sides[i].From == side.To && other.Sides[i].To != side.To);
            Expr inside = side.From == side.To ? Functions.Equal.Of(value, side.From)
                : law.Patches.Where(other => other.Sides[i].From == other.Sides[i].To).Aggregate(
                    Functions.And.Of(Parts.AtMost(side.From, value), abuts ? Functions.Less.Of(value, side.To) : Parts.AtMost(value, side.To)),
                    (all, line) => Functions.And.Of(all, Functions.Not.Of(Functions.And.Of(Applies(line, i), Functions.Equal.Of(value, line.Sides[i].From)))));
            applies = Functions.And.Of(applies, inside);
        }

        return applies;
    }

    private (Expr Formula, List<Side> Inner) Checked((Expr Formula, List<Side> Inner) integral, int most) => integral.Inner.Count <= most ? integral
        : throw new FaultException(Fault.Limit, law.Patches[0].Site, $"More than {MostInner + 1} components depend on each other with no integral in closed form.");
}
