using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Proofs;
using Variates.Compiler.Routines;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Solving;

/// <summary>Turns a declaration into the terms that the solver works on.</summary>
internal static class TermPlanner
{
    /// <summary>Up to this many constant atoms stay terms of their own. More are searched quicker in a table.</summary>
    private const int MostLoneAtoms = 8;

    public static List<Term> Plan(Declaration declaration, Budget budget)
    {
        List<Term> terms = [.. declaration.Populations.Select(OfPopulation)];
        foreach (IGrouping<Expr, Atom> group in declaration.Atoms.GroupBy(atom => atom.When))
        {
            Atom[] constant = [.. group.Where(IsConstant)];
            bool isTable = constant.Length > MostLoneAtoms;
            terms.AddRange(isTable ? [OfConstantAtoms(constant, group.Key)] : []);
            IEnumerable<Atom> lone = group.Where(atom => !(isTable && IsConstant(atom)));
            terms.AddRange(lone.Select(atom => AtomAt(atom.Position, atom.Probability, atom.When)));
        }

        foreach (Piece piece in declaration.Pieces)
        {
            terms.AddRange(OfPiece(piece, budget));
        }

        return terms.FindAll(term => !term.When.Is(0));
    }

    private static bool IsConstant(Atom atom) => atom is { Position: Number, Probability: Number };

    private static Term AtomAt(Expr position, Expr probability, Expr when) =>
        new(TermKind.Atom, when, position, position, probability, null);

    private static Term OfPopulation(Population population)
    {
        DataSpec data = population.Data;
        double[] starts = [.. data.Values.Take(data.Weights.Count)];
        double[] ends = data.Binned ? [.. data.Values.Skip(1)] : starts;
        return OfTable(new(starts, ends, [.. data.Weights]), when: 1, population.Weight);
    }

    private static Term OfConstantAtoms(Atom[] atoms, Expr when)
    {
        static double ValueOf(Expr constant) => (double)((Number)constant).Value;
        Atom[] ordered = [.. atoms.OrderBy(atom => ValueOf(atom.Position))];
        double[] positions = [.. ordered.Select(atom => ValueOf(atom.Position))];
        double[] masses = [.. ordered.Select(atom => Math.Max(0, ValueOf(atom.Probability)))];
        return OfTable(new(positions, positions, masses), when, weight: null);
    }

    private static Term OfTable(Bins table, Expr when, Expr? weight) =>
        new(TermKind.Table, when, table.Starts[0], table.Ends[table.Ends.Length - 1], 0, weight) { Table = table };

    /// <summary>A piece that may shrink to a point is an atom where it does, and itself elsewhere.</summary>
    private static IEnumerable<Term> OfPiece(Piece piece, Budget budget)
    {
        Expr when = piece.When;
        if (piece.Collapse is { } collapse)
        {
            Expr isBetweenBounds = Functions.And.Of(Parts.AtMost(piece.From, collapse.At), Parts.AtMost(collapse.At, piece.To));
            Expr isInside = piece.MayCollapse ? 1 : isBetweenBounds;
            yield return AtomAt(collapse.At, piece.Weight ?? 1, Functions.And.Of(when, Functions.And.Of(collapse.When, isInside)));
            when = Functions.And.Of(when, Functions.Not.Of(collapse.When));
        }

        if (piece.MayCollapse && piece.Kind != PieceKind.Mass && !IsInfinite(piece.From) && !IsInfinite(piece.To))
        {
            Expr isPoint = Functions.Equal.Of(piece.From, piece.To);
            yield return AtomAt(piece.From, piece.Weight ?? 0, Functions.And.Of(when, isPoint));
            when = Functions.And.Of(when, Functions.Not.Of(isPoint));
        }

        if (!when.Is(0))
        {
            yield return OfFormula(piece, budget) with { When = when };
        }
    }

    private static bool IsInfinite(Expr bound) => bound is Number { Value.IsFinite: false };

    private static Term OfFormula(Piece piece, Budget budget)
    {
        var term = new Term(TermKind.Density, piece.When, piece.From, piece.To, piece.Formula, piece.Weight) { Whole = piece.Whole };
        if (piece.Family is { } family && FamilyLaws.Find(family.Name) is { } law && (family.IsPlain || !law.IsDiscrete))
        {
            // A family's own routines are normalized. Only a weighted cut can lie so far out that the formula must be integrated.
            term = term with { Family = family, Whole = null };
            if (!family.IsCut || piece.Weight is null)
            {
                return term with { Kind = piece.Kind == PieceKind.Mass ? TermKind.Mass : TermKind.Density, Formula = 0 };
            }
        }

        return piece.Kind switch
        {
            PieceKind.Quantile => term with { Kind = TermKind.Quantile, Companion = piece.Formula.Derivative(0) },
            PieceKind.Mass => Marked(term with { Kind = TermKind.Mass }, [], budget),
            PieceKind.Cdf => Marked(term with { Formula = piece.Formula.Derivative(0), Companion = piece.Formula }, [], budget),
            PieceKind.Point => Marked(term with { Kind = TermKind.Atom }, piece.Inner, budget),
            _ when piece.Inner.Count == 0 && !piece.Formula.Uses(0) && !IsInfinite(piece.From) =>
                term with { Companion = piece.Formula * (new Variable(0) - piece.From) },
            _ => Marked(term, piece.Inner, budget),
        };
    }

    /// <summary>The term with its landmarks, and with the integral over the first of the <paramref name="inner"/> variables.</summary>
    private static Term Marked(Term term, IReadOnlyList<Side> inner, Budget budget)
    {
        var search = new LandmarkSearch(term, budget);
        if (inner.Count == 0)
        {
            search.Add(term.Formula);
            return term with { Landmarks = search.Found, IsSmooth = search.IsSmooth };
        }

        Side side = inner[0];
        if (side.From == side.To)
        {
            Expr OnSide(Expr formula) => formula.Substitute(slot => slot == side.Slot ? side.From : null);
            return Marked(term with { Formula = OnSide(term.Formula) }, Rewritten(inner.Skip(1), OnSide), budget);
        }

        // A marginal has the features of what reads no inner variable, and a kink where an inner interval opens.
        ulong outer = ~inner.Aggregate(0UL, (mask, each) => mask | new Variable(each.Slot).SlotMask);
        IEnumerable<Expr> widths = inner.Select(each => Functions.Max.Of(each.To - each.From, 0));
        foreach (Expr part in widths.Prepend(term.Formula).SelectMany(formula => Parts.Within(formula, outer)).Distinct())
        {
            search.Add(part);
        }

        // The inner variable takes slot 0, and the outer one takes its place.
        Expr Swapped(Expr formula) =>
            formula.Substitute(slot => slot == 0 ? new Variable(side.Slot) : slot == side.Slot ? new Variable(0) : null);
        var inside = new Term(TermKind.Density, 1, Swapped(side.From), Swapped(side.To), Swapped(term.Formula), null);
        Term integrand = Marked(inside, Rewritten(inner.Skip(1), Swapped), budget);
        return term with { Formula = 0, Landmarks = search.Found, Inner = new(side.Slot, integrand) };
    }

    private static Side[] Rewritten(IEnumerable<Side> sides, Func<Expr, Expr> rewrite) =>
        [.. sides.Select(side => side with { From = rewrite(side.From), To = rewrite(side.To) })];
}
