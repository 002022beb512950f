using Variates.Compiler.Families;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Declarations;

/// <summary>Mixes, cuts, shifts and scales laws as formulas. Every piece that it takes or gives has a weight.</summary>
internal sealed class PieceAlgebra(InputRanges ranges, Budget budget)
{
    /// <summary>The work of rewriting one piece.</summary>
    private const int PieceCost = 2000;

    private static readonly Expr X = new Variable(0);

    public static Declaration Only(Piece piece) => new([], [piece]);

    public static Declaration Point(Expr position, Site site) => new([new(site.Attribute, Checked(position, site), 1, 1)], []);

    public static Declaration Join(IReadOnlyList<Declaration> parts) =>
        new([.. parts.SelectMany(part => part.Atoms)], [.. parts.SelectMany(part => part.Pieces)]);

    public static Declaration Scale(Declaration law, Expr weight) => weight.Is(1) ? law : new(
        [.. law.Atoms.Select(atom => atom with { Probability = atom.Probability * weight })],
        [.. law.Pieces.Select(piece => piece with { Weight = piece.Weight! * weight })]);

    public static Declaration OnlyWhen(Declaration law, Expr condition)
    {
        Expr Both(Expr own) => own.Is(1) ? condition : And.Of(condition, own);
        return condition.Is(1) ? law : new(
            [.. law.Atoms.Select(atom => atom with { When = Both(atom.When) })],
            [.. law.Pieces.Select(piece => piece with { When = Both(piece.When) })]);
    }

    public static Expr Total(Declaration law) => Algebra.Sum(
    [
        .. law.Atoms.Select(atom => Conditional.Of(atom.When, atom.Probability, 0)),
        .. law.Pieces.Select(piece => Conditional.Of(piece.When, piece.Weight!, 0)),
    ]);

    /// <summary>The greater of two lower bounds.</summary>
    public static Expr Later(Expr a, Expr b) => b.Is(double.NegativeInfinity) ? a : a.Is(double.NegativeInfinity) ? b : Max.Of(a, b);

    /// <summary>The lesser of two upper bounds.</summary>
    public static Expr Earlier(Expr a, Expr b) => b.Is(double.PositiveInfinity) ? a : a.Is(double.PositiveInfinity) ? b : Min.Of(a, b);

    /// <summary>The piece on a part of its interval, still with all its weight.</summary>
    public static Piece Narrow(Piece piece, Expr from, Expr to) => piece with
    {
        From = Later(from, piece.From),
        To = Earlier(to, piece.To),
        Family = piece.Family is null ? null : piece.Family with { IsCut = true },
        MayCollapse = false,
    };

    /// <summary>The atoms of a law alone, each moved to the value of a formula there.</summary>
    public static Declaration MapAtoms(Declaration law, Expr formula, Site site)
    {
        Atom Move(Atom atom) => atom with { Position = Checked(At(formula, atom.Position), site, atom.Position) };
        return new([.. law.Atoms.Where(atom => !atom.Probability.Is(0)).Select(Move)], []);
    }

    /// <summary>A formula with <paramref name="value"/> in slot 0.</summary>
    public static Expr At(Expr formula, Expr value) => formula.Substitute(slot => slot == 0 ? value : null);

    /// <summary>
    /// The part of a law between two bounds, with the probability that it has; or null if that takes a CDF that has no formula.
    /// </summary>
    public Declaration? Keep(Declaration law, Expr from, Expr to)
    {
        law = SeparatePoints(law);
        Expr Inside(Expr x) => ranges.Settle(And.Of(Parts.AtMost(from, x), Parts.AtMost(x, to)));
        Atom Kept(Atom atom) => atom with { Probability = Conditional.Of(Inside(atom.Position), atom.Probability, 0) };
        List<Atom> atoms = [.. law.Atoms.Select(Kept)];
        var pieces = new List<Piece>();
        foreach (Piece piece in law.Pieces)
        {
            budget.Spend(PieceCost);
            Piece part = Narrow(piece, from, to);
            Expr remains = ranges.Settle(piece.Kind == PieceKind.Mass
                ? Parts.AtMost(-Floor.Of(-part.From), Floor.Of(part.To))
                : IsBefore(part.From, part.To));
            if (remains.Is(0))
            {
                continue;
            }

            if (Covers(from, to, piece))
            {
                pieces.Add(piece);
                continue;
            }

            if (Share(piece, part.From, part.To) is not { } share)
            {
                return null;
            }

            pieces.Add(part with { Weight = piece.Weight! * share, When = And.Of(piece.When, remains) });
        }

        return new([.. atoms.Where(atom => !atom.Probability.Is(0))], pieces);
    }

    /// <summary>Makes an atom of its own of each piece at the inputs where its spread is 0.</summary>
    public static Declaration SeparatePoints(Declaration law)
    {
        IEnumerable<Atom> points = law.Pieces.Where(piece => piece.Collapse is not null)
            .Select(piece => new Atom(piece.Site.Attribute, piece.Collapse!.At, piece.Weight!, And.Of(piece.When, piece.Collapse.When)));
        static Piece WhereSpread(Piece piece) =>
            piece.Collapse is { } collapse ? piece with { Collapse = null, When = And.Of(piece.When, Not.Of(collapse.When)) } : piece;
        return new([.. law.Atoms, .. points], [.. law.Pieces.Select(WhereSpread)]);
    }

    /// <summary>The share of a piece's weight between two bounds inside its interval, or null if it has no formula.</summary>
    public static Expr? Share(Piece piece, Expr from, Expr to)
    {
        if (Cumulative(piece) is not { } cumulative)
        {
            return null;
        }

        bool counts = piece.Kind == PieceKind.Mass;
        bool uncut = piece.Family is { IsCut: false };
        bool endsKnown = piece.Family is not null || piece.Complete is not null || (piece.IsTrusted && piece.Antiderivative is not null);
        Expr? Level(Expr bound, bool upper)
        {
            if ((uncut && bound == (upper ? piece.To : piece.From)) || (endsKnown && bound is Number { Value.IsFinite: false }))
            {
                return upper ? 1 : 0;
            }

            // A count's lower bound is included, so its level is that of the whole number before it.
            Expr level = At(cumulative, !counts ? bound : upper ? Floor.Of(bound) : -Floor.Of(-bound) - 1);
            return level.Nodes().Any(node => node is Number { Value.IsFinite: false }) && bound is Number ? null : level;
        }

        Expr? Between(Expr first, Expr last) =>
            Level(first, upper: false) is { } low && Level(last, upper: true) is { } high ? high - low : null;
        return Between(from, to) is { } part && Between(piece.From, piece.To) is { } all ? part / all : null;
    }

    /// <summary>The piece under a formula that is a straight line in slot 0, or null if it is none or the result has no formula.</summary>
    public Declaration? MapLinearly(Piece piece, Expr formula, Site site)
    {
        if (piece.Kind == PieceKind.Derived || Algebra.Coefficients(formula, 0, 1) is not [var shift, var factor])
        {
            return null;
        }

        if (new[] { shift, factor }.Any(coefficient => coefficient is Number { Value.IsFinite: false }))
        {
            throw new FaultException(Fault.Undefined, site, "The formula has no finite value, whatever the law draws.");
        }

        budget.Spend(PieceCost);
        if (piece.Kind == PieceKind.Mass)
        {
            bool keepsLattice = (factor.Is(1) || factor.Is(-1)) && ranges.IsWhole(shift);
            return keepsLattice ? Only(Shifted(piece, shift, factor, rising: factor.Is(1))) : null;
        }

        Expr rises = ranges.Settle(LessOrEqual.Of(0, factor));
        if (rises is Number)
        {
            return Only(Shifted(piece, shift, factor, rising: rises.Is(1)));
        }

        Declaration rising = OnlyWhen(Only(Shifted(piece, shift, factor, rising: true)), rises);
        return Join([rising, OnlyWhen(Only(Shifted(piece, shift, factor, rising: false)), Not.Of(rises))]);
    }

    /// <summary>
    /// The piece in a new variable y that is monotone in its own x. <paramref name="x"/> and the size of dx/dy are formulas of y,
    /// and <paramref name="ofValue"/> and <paramref name="ofBound"/> give y.
    /// </summary>
    public static Piece Changed(Piece piece, Expr x, Expr slope, bool rising, Func<Expr, Expr> ofValue, Func<Expr, Expr> ofBound)
    {
        Expr Level(Expr cumulative) => rising ? At(cumulative, x) : 1 - At(cumulative, x);
        (Expr From, Expr To) Ends(Expr from, Expr to) => rising ? (ofBound(from), ofBound(to)) : (ofBound(to), ofBound(from));
        (Expr first, Expr last) = Ends(piece.From, piece.To);
        return piece with
        {
            From = first,
            To = last,
            Formula = piece.Kind switch
            {
                PieceKind.Quantile => ofValue(rising ? piece.Formula : At(piece.Formula, 1 - X)),
                PieceKind.Cdf => Level(piece.Formula),
                _ => At(piece.Formula, x) * slope,
            },
            Antiderivative = piece.Antiderivative is null ? null : Level(piece.Antiderivative),
            Complete = piece.Complete is var (start, end) ? Ends(start, end) : null,
            Collapse = piece.Collapse is null ? null : piece.Collapse with { At = ofValue(piece.Collapse.At) },
            Family = null,
        };
    }

    /// <summary>A formula that rises by the piece's own probability, or null if there is none.</summary>
    public static Expr? Cumulative(Piece piece)
    {
        if (piece.Family is { } family && FamilyTable.CdfOf(family, piece.Site) is { } cdf)
        {
            // Under a negative factor the order of the draws is reversed. For a count, P(draw >= d) is 1 - P(draw <= d - 1).
            Expr draw = (X - family.Shift) / family.Factor;
            Expr turned = 1 - At(cdf, piece.Kind == PieceKind.Mass ? draw - 1 : draw);
            return Conditional.Of(Less.Of(family.Factor, 0), turned, At(cdf, draw));
        }

        return piece.Family is not null ? null : piece.Kind switch
        {
            PieceKind.Cdf => piece.Formula,
            PieceKind.Density => piece.Antiderivative ?? Algebra.Antiderivative(piece.Formula, 0),
            _ => null,
        };
    }

    private static Expr IsBefore(Expr a, Expr b) => a.Is(double.NegativeInfinity) || b.Is(double.PositiveInfinity) ? 1 : Less.Of(a, b);

    private static Expr Checked(Expr position, Site site, Expr? draw = null)
    {
        if (position is not Number { Value: var value } || ((Wide)(double)value).IsFinite)
        {
            return position;
        }

        if (draw is Number { Value: var source })
        {
            string message = $"The formula has no finite value where the law draws {source}. Truncate the law, or change the formula.";
            throw new FaultException(Fault.Undefined, site, message);
        }

        Fault fault = value.IsNaN ? Fault.Undefined : Fault.Malformed;
        throw new FaultException(fault, site, $"This number is {value}. A law takes only finite doubles.");
    }

    private bool Covers(Expr from, Expr to, Piece piece) =>
        piece.Kind != PieceKind.Quantile && ranges.Settle(And.Of(Parts.AtMost(from, piece.From), Parts.AtMost(piece.To, to))).Is(1);

    private Piece Shifted(Piece piece, Expr shift, Expr factor, bool rising)
    {
        Expr OfValue(Expr value) => shift + (factor * value);
        Expr OfBound(Expr bound) => bound is Number { Value.IsFinite: false } ? (rising ? bound : -bound) : OfValue(bound);
        Piece moved = Changed(piece, (X - shift) / factor, 1 / (rising ? factor : -factor), rising, OfValue, OfBound);

        Expr vanishes = rising ? ranges.Settle(Equal.Of(factor, 0)) : 0;
        Collapse? collapse = vanishes.Is(0) ? moved.Collapse : new(Or.Of(vanishes, moved.Collapse?.When ?? 0), moved.Collapse?.At ?? shift);
        return moved with
        {
            Family = piece.Family is { } family ? family with { Shift = OfValue(family.Shift), Factor = factor * family.Factor } : null,
            Collapse = collapse,
        };
    }
}
