using Variates.Compiler.Families;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Declarations;

/// <summary>A law with its formulas parsed. Slot 0 is a piece's own variable, and slot i + 1 is input i.</summary>
internal sealed record Declaration(IReadOnlyList<Atom> Atoms, IReadOnlyList<Piece> Pieces)
{
    public IReadOnlyList<Population> Populations { get; init; } = [];

    public IReadOnlyList<Precondition> Preconditions { get; init; } = [];

    public bool Normalize { get; init; }

    /// <summary>Whether the law comes from a joint density, which has been proved, and whose tolerance is absolute.</summary>
    public bool IsDerived { get; init; }

    public bool IsContinuous =>
        Atoms.Count + Populations.Count == 0 && Pieces.All(piece => piece.Kind is PieceKind.Cdf or PieceKind.Density or PieceKind.Quantile);

    /// <summary>Whether laws combine by arithmetic somewhere in this one, which makes its accuracy absolute.</summary>
    public bool CombinesLaws => Pieces.Any(piece => piece.Derivation is { CombinesLaws: true });

    /// <summary>How the law is computed, if it is one total, product or order statistic and is uncut. Null for any other.</summary>
    public Derivation? WholeTotal =>
        this is { Atoms: [], Pieces: [{ Derivation: { } total and not Image } piece] }
        && piece.From.Is(double.NegativeInfinity) && piece.To.Is(double.PositiveInfinity)
            ? total
            : null;

    /// <summary>The pieces that have formulas, with those of the laws that derived pieces are computed from.</summary>
    public IEnumerable<Piece> WrittenPieces =>
        Pieces.SelectMany(piece => piece.Derivation?.Operands.SelectMany(operand => operand.WrittenPieces) ?? [piece]);

    /// <summary>Every formula but those of the preconditions.</summary>
    public IEnumerable<Expr> Formulas => Atoms.SelectMany(atom => new[] { atom.Position, atom.Probability, atom.When })
        .Concat(Pieces.SelectMany(piece => new[] { piece.From, piece.To, piece.Formula, piece.Weight ?? 1, piece.When }))
        .Concat(Pieces.SelectMany(piece => piece.Inner).SelectMany(side => new[] { side.From, side.To }))
        .Concat(Populations.Select(population => population.Weight));

    public bool Uses(int slot) => Formulas.Any(formula => formula.Uses(slot));

    /// <summary>The law at given values of its inputs. A density whose bounds have met there carries nothing, and is left out.</summary>
    public Declaration Bind(Wide[] slots)
    {
        Expr Bound(Expr formula) => Binding.Apply(formula, slots);
        bool HasClosedUp(Piece piece) =>
            piece is { Kind: PieceKind.Density or PieceKind.Cdf, MayCollapse: false, Collapse: null }
            && (piece.From.SlotMask | piece.To.SlotMask) != 0
            && Bound(piece.From) is Number { Value.IsFinite: true } from
            && Bound(piece.To) is Number to
            && from.Value == to.Value
            && Bound(piece.Weight ?? 0).Is(0);

        // If nothing else is left, the piece stays, so that the fault is reported at its bounds.
        Declaration open = (this with { Pieces = [.. Pieces.Where(piece => !HasClosedUp(piece))] }).Rewrite(Bound);
        return open is { Atoms: [], Pieces: [], Populations: [] } ? Rewrite(Bound) : open;
    }

    /// <summary>The atoms and pieces whose conditions hold, with the conditions taken off.</summary>
    public Declaration Under(Func<Expr, bool> holds) => this with
    {
        Atoms = [.. Atoms.Where(atom => holds(atom.When)).Select(atom => atom with { When = 1 })],
        Pieces = [.. Pieces.Where(piece => holds(piece.When)).Select(piece => piece with { When = 1 })],
        Preconditions = [],
    };

    /// <summary>How closely to integrate the law for a sampler that keeps its accuracy in the tails.</summary>
    public Precision PrecisionFor(double tolerance)
    {
        if (!Pieces.Any(piece => piece.Inner.Count > 0))
        {
            return Precision.ForTails(tolerance);
        }

        // A marginal density is itself computed by quadrature, and is too noisy for the usual precision. It takes these parts
        // of the tolerance.
        const double PartsForPanels = 1000, PartsForDepth = 100;
        return new(tolerance / PartsForPanels, Wide.Scale(tolerance / PartsForDepth, -Precision.DrawnOctaves));
    }

    /// <summary>Changes every formula, and leaves out what then never applies.</summary>
    public Declaration Rewrite(Func<Expr, Expr> rewrite) => this with
    {
        Atoms =
        [
            .. Atoms.Select(atom => (atom, when: rewrite(atom.When))).Where(a => !IsFalse(a.when))
                .Select(a => a.atom with { Position = rewrite(a.atom.Position), Probability = rewrite(a.atom.Probability), When = a.when }),
        ],
        Pieces =
        [
            .. Pieces.Select(piece => (piece, when: rewrite(piece.When))).Where(p => !IsFalse(p.when))
                .Select(p => p.piece.Rewrite(rewrite) with { When = p.when }),
        ],
        Populations = [.. Populations.Select(population => population with { Weight = rewrite(population.Weight) })],
        Preconditions =
        [
            .. Preconditions.Select(precondition => precondition with { Condition = rewrite(precondition.Condition) })
                .Where(precondition => precondition.Condition is not Number { Value.Sign: > 0 }),
        ],
    };

    /// <summary>The value of a formula in which no slot is left.</summary>
    public static Wide ValueOf(Expr constant) => constant is Number number ? number.Value : new Tape(constant).Evaluate(Wide.NaN);

    private static bool IsFalse(Expr condition) => condition is Number { Value.IsZero: true };
}

/// <summary>Probability at a point.</summary>
internal sealed record Atom(int Attribute, Expr Position, Expr Probability, Expr When);

/// <summary>What the formula of a piece gives.</summary>
internal enum PieceKind
{
    Cdf,
    Density,
    Mass,
    Quantile,

    /// <summary>An atom at From, whose probability is the formula there with the inner variables integrated out.</summary>
    Point,

    /// <summary>No formula: the law of <see cref="Piece.Derivation"/>, cut to the bounds. Only a model with no inputs has one.</summary>
    Derived,
}

/// <summary>A formula on an interval. <paramref name="Site"/> is the formula's.</summary>
internal sealed record Piece(Site Site, PieceKind Kind, Expr From, Expr To, Expr Formula, Expr? Weight, Expr When)
{
    /// <summary>An antiderivative of a density, where its family has one.</summary>
    public Expr? Antiderivative { get; init; }

    /// <summary>The named law that the formula spells out, if it is one.</summary>
    public FamilyCall? Family { get; init; }

    /// <summary>Set when the spread is 0 for some inputs. The piece is then a point, and its formula has no meaning.</summary>
    public Collapse? Collapse { get; init; }

    /// <summary>For <see cref="PieceKind.Derived"/>: how the law is computed.</summary>
    public Derivation? Derivation { get; init; }

    /// <summary>True when the formula is a family's, and so needs no proof once its preconditions hold.</summary>
    public bool IsTrusted { get; init; }

    /// <summary>True for a truncated family when each call checks that the bounds keep some of its probability.</summary>
    public bool IsCutCheckedAtCall { get; init; }

    /// <summary>True when the interval may shrink to a point, which then carries the weight.</summary>
    public bool MayCollapse { get; init; }

    /// <summary>
    /// For a family that is only known up to a factor and is cut with no weight: the whole support, over which it totals 1.
    /// </summary>
    public (Expr From, Expr To)? Whole { get; init; }

    /// <summary>For a CDF that is a law by itself: the bounds between which it must rise from 0 to 1.</summary>
    public (Expr From, Expr To)? Complete { get; init; }

    /// <summary>Whether the form shows that every value is a whole number.</summary>
    public bool IsCount => Kind == PieceKind.Mass || Derivation is { IsWhole: true };

    /// <summary>For a marginal density: the variables that are integrated out of the formula, outermost first.</summary>
    public IReadOnlyList<Side> Inner { get; init; } = [];

    /// <summary>Whether the formula is the CDF of the whole variable, not of a component.</summary>
    public bool IsWholeCdf => Kind == PieceKind.Cdf && Weight is null;

    /// <summary>The whole of a derived law, with a weight of 1.</summary>
    public static Piece Of(Derivation derivation) =>
        new(derivation.Site, PieceKind.Derived, Wide.NegativeInfinity, Wide.PositiveInfinity, Wide.NaN, Weight: 1, When: 1)
        {
            Derivation = derivation,
            IsTrusted = true,
        };

    public Piece Rewrite(Func<Expr, Expr> rewrite) => this with
    {
        From = rewrite(From),
        To = rewrite(To),
        Formula = rewrite(Formula),
        Weight = Weight is null ? null : rewrite(Weight),
        Antiderivative = Antiderivative is null ? null : rewrite(Antiderivative),
        Complete = Complete is var (start, end) ? (rewrite(start), rewrite(end)) : null,
        Family = Family?.Rewrite(rewrite),
        Collapse = Collapse?.Rewrite(rewrite) is { When: not Number { Value.IsZero: true } } possible ? possible : null,
        Whole = Whole is var (from, to) ? (rewrite(from), rewrite(to)) : null,
        Inner = [.. Inner.Select(side => side with { From = rewrite(side.From), To = rewrite(side.To) })],
    };

    /// <summary>The piece in a new variable y, given x and dx/dy as formulas of y, and y as a function of a value and of a bound.</summary>
    public Piece Transformed(Expr x, Expr slope, Func<Expr, Expr> ofValue, Func<Expr, Expr> ofBound)
    {
        Piece moved = Kind == PieceKind.Quantile
            ? this with { Formula = ofValue(Formula) }
            : Rewrite(formula => formula.Substitute(slot => slot == 0 ? x : null));
        return moved with
        {
            From = ofBound(From),
            To = ofBound(To),
            Formula = Kind == PieceKind.Density ? moved.Formula * slope : moved.Formula,
            Complete = null,
            Family = null,
            Collapse = null,
            Whole = Whole is var (from, to) ? (ofBound(from), ofBound(to)) : null,
        };
    }
}

/// <summary>Measurements that together carry a weight.</summary>
internal sealed record Population(DataSpec Data, Expr Weight);

/// <summary>What must hold of the inputs, and the finding if it does not.</summary>
internal sealed record Precondition(Expr Condition, Finding Otherwise);
