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
    /// <summary>The deepest nesting of quadratures. Each level costs some hundred times the one inside it.</summary>
    private const int MostLevels = 3;

    /// <summary>The relative error of the total, well below the 1e-9 by which it may differ from 1.</summary>
    private const double TotalError = 3e-11;

    private readonly Elimination[] eliminations = [.. law.Patches.Select(patch => new Elimination(patch, inputs, budget))];

    /// <summary>For each patch, the integrals whose product is its probability.</summary>
    private IteratedIntegral[][]? masses;

    /// <summary>The total probability at given inputs.</summary>
    public Wide Total(Wide[] slots)
    {
        masses ??= [.. eliminations.Select(MassOf)];
        Wide total = Wide.Zero;
        for (int p = 0; p < masses.Length; p++)
        {
            Site site = law.Patches[p].Site;
            total += masses[p].Aggregate(Wide.One, (product, factor) => product * Evaluate(factor, slots, site));
        }

        return total;
    }

    /// <summary>The conditions under which each patch counts for a component, and that component's range in it.</summary>
    public List<(Expr When, Expr From, Expr To)> Places(int component) =>
        [.. law.Patches.Select(patch => (Applies(patch, component), patch.Sides[component].From, patch.Sides[component].To))];

    /// <summary>The law of a component given those before it, with an atom or a piece for each patch.</summary>
    public Declaration Conditional(int component)
    {
        List<Atom> atoms = [];
        List<Piece> pieces = [];
        for (int p = 0; p < law.Patches.Count; p++)
        {
            Patch patch = law.Patches[p];
            Side side = patch.Sides[component];
            (Expr formula, List<Side> inner) = OverLaterSides(p, component);
            Expr when = Applies(patch, component);
            if (IsPoint(side) && inner.Count == 0)
            {
                Expr weight = formula.Substitute(slot => slot == side.Slot ? side.From : null);
                atoms.Add(new(patch.Site.Attribute, side.From, weight, when));
                continue;
            }

            PieceKind kind = IsPoint(side) ? PieceKind.Point : PieceKind.Density;
            var piece = new Piece(patch.Site, kind, side.From, side.To, formula, null, when) { Inner = inner, IsTrusted = true };
            pieces.Add(piece.Rewrite(each => each.Substitute(slot => slot == side.Slot ? new Variable(0) : null)));
        }

        return new(atoms, pieces) { Normalize = true, IsDerived = true };
    }

    private static bool IsPoint(Side side) => side.From == side.To;

    private IteratedIntegral[] MassOf(Elimination elimination) =>
        [.. elimination.Factorize(0).Select(factor => WithinLimit(elimination.Reduce(factor), MostLevels))];

    private Wide Evaluate(IteratedIntegral integral, Wide[] slots, Site site)
    {
        Expr Bind(Expr formula) => Binding.Apply(formula, slots);

        Side[] sides = [.. integral.Sides.Select(side => side with { From = Bind(side.From), To = Bind(side.To) })];
        return new Marginal(site, budget).Integral(Bind(integral.Formula), sides, 0, TotalError);
    }

    /// <summary>Integrates a patch over the components after the given one.</summary>
    private IteratedIntegral OverLaterSides(int p, int component)
    {
        // With one patch, what is independent of this component is a constant factor, and so cancels.
        Patch patch = law.Patches[p];
        IteratedIntegral whole = law.Patches.Count == 1
            ? eliminations[p].Factorize(component)[0]
            : new(patch.Density, [.. patch.Sides.Skip(component)]);

        // The component's own CDF takes one level of quadrature.
        return WithinLimit(eliminations[p].Reduce(whole with { Sides = [.. whole.Sides.Skip(1)] }), MostLevels - 1);
    }

    /// <summary>The condition that a patch holds the components before the given one.</summary>
    private Expr Applies(Patch patch, int component)
    {
        Expr applies = 1;
        for (int i = 0; i < component && law.Patches.Count > 1; i++)
        {
            applies = Functions.And.Of(applies, Holds(patch.Sides[i], i));
        }

        return applies;
    }

    /// <summary>The condition that a component lies in a side.</summary>
    private Expr Holds(Side side, int component)
    {
        Expr value = new Variable(side.Slot);
        if (IsPoint(side))
        {
            return Functions.Equal.Of(value, side.From);
        }

        // An end that another patch starts from belongs to that patch.
        bool abuts = law.Patches.Select(other => other.Sides[component]).Any(other => other.From == side.To && other.To != side.To);
        Expr belowEnd = abuts ? Functions.Less.Of(value, side.To) : Parts.AtMost(value, side.To);
        Expr inside = Functions.And.Of(Parts.AtMost(side.From, value), belowEnd);

        // A value that has an atom of its own was drawn from that atom, since a range gives any one value probability 0.
        foreach (Patch line in law.Patches.Where(other => IsPoint(other.Sides[component])))
        {
            Expr onLine = Functions.And.Of(Applies(line, component), Functions.Equal.Of(value, line.Sides[component].From));
            inside = Functions.And.Of(inside, Functions.Not.Of(onLine));
        }

        return inside;
    }

    private IteratedIntegral WithinLimit(IteratedIntegral integral, int levels)
    {
        string message = $"More than {MostLevels} components depend on each other with no integral in closed form.";
        return integral.Sides.Count <= levels ? integral : throw new FaultException(Fault.Limit, law.Patches[0].Site, message);
    }
}
