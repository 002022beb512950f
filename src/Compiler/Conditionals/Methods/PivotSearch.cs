using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// Looks for a <see cref="Pivot"/>. The form of the law suggests shifts and scales. One is kept if the law's quantiles, shifted and
/// scaled back, stay the same while an input moves.
/// </summary>
internal sealed class PivotSearch
{
    /// <summary>The moves of one input from one start.</summary>
    private const int MostMoves = 12;

    private readonly ConditionalLaw law;
    private readonly Probe reference;
    private readonly Probe[] probes;

    // Each move changes one input, and leads from one of the probes to another.
    private readonly (Axis Axis, int From, int To)[] moves;

    private PivotSearch(ConditionalLaw law)
    {
        this.law = law;
        Probe[] firm = [.. law.FirmProbes.OrderBy(probe => probe.Standing)];
        reference = firm[0];

        // A second start guards against a coincidence at the first.
        Probe second = firm[firm.Count(probe => probe.Standing == reference.Standing) * 2 / 3];
        var pairs = (from axis in law.Axes
                     from start in new[] { reference, second }
                     from moved in Moved(start, axis)
                     select (axis, start, moved)).ToList();
        probes = [.. pairs.SelectMany(pair => new[] { pair.start, pair.moved }).Append(reference).Distinct()];
        moves = [.. pairs.Select(pair => (pair.axis, Array.IndexOf(probes, pair.start), Array.IndexOf(probes, pair.moved)))];
    }

    /// <summary>Whether a law can have a pivot at all. It must be continuous, or one count with no fixed end, which can shift.</summary>
    public static bool Suits(ConditionalLaw law)
    {
        static bool HasFixedEnd(Piece piece) =>
            piece.From is Number { Value.IsFinite: true } || piece.To is Number { Value.IsFinite: true };
        return law.Declaration.IsContinuous || (IsOneCount(law.Declaration) && !HasFixedEnd(law.Declaration.Pieces[0]));
    }

    /// <summary>The pivot that removes the most inputs, if any removes one.</summary>
    public static Pivot? Find(ConditionalLaw law)
    {
        var search = new PivotSearch(law);
        Pivot? plain = search.Best(logarithmic: false);
        if (plain?.Removed.Count == law.Axes.Count || !search.MayBeLogarithmic())
        {
            return plain;
        }

        Pivot? logarithmic = search.Best(logarithmic: true);
        return logarithmic?.Removed.Count > (plain?.Removed.Count ?? 0) ? logarithmic : plain;
    }

    /// <summary>The pivot that removes no input, and only holds a lone piece's moving bounds still.</summary>
    public static Pivot? OfBounds(ConditionalLaw law)
    {
        if (!law.Declaration.IsContinuous || law.Declaration.Pieces is not [var piece] || (piece.From.SlotMask | piece.To.SlotMask) == 0)
        {
            return null;
        }

        bool IsFinite(Expr bound) => ValuesAt(bound, law.FirmProbes).All(value => value.IsFinite);
        Pivot At(Expr shift, Expr scale) => new(shift, scale, Logarithmic: false, Removed: [], law.Probes[0]);
        return (IsFinite(piece.From), IsFinite(piece.To)) switch
        {
            (true, true) => At(piece.From, piece.To - piece.From),
            (true, false) => At(piece.From, 1),
            (false, true) => At(piece.To, 1),
            _ => null,
        };
    }

    private static bool IsOneCount(Declaration declaration) =>
        declaration is { Atoms: [], Populations: [], Pieces: [{ Kind: PieceKind.Mass }] };

    private static Wide[] ValuesAt(Expr formula, IEnumerable<Probe> probes)
    {
        var tape = new Tape(formula);
        return [.. probes.Select(probe => tape.Evaluate(probe.Slots))];
    }

    private static PivotCandidates Candidates(Declaration declaration, ulong inputs)
    {
        static Expr Exponent(Expr formula) =>
            Algebra.Sum([.. Algebra.Factors(formula).Select(factor => factor.As(Functions.Exp)?[0]).OfType<Expr>()]);
        IEnumerable<Expr> formulas = declaration.Pieces.SelectMany(piece => new[] { Exponent(piece.Formula), piece.Formula });
        List<Expr> cuts = Thresholds.Cuts(declaration);
        var stretches = declaration.Pieces.Select(piece => (piece.From, piece.To)).Concat(cuts.Zip(cuts.Skip(1), (from, to) => (from, to)));
        return new(formulas.Distinct(), stretches.Distinct(), inputs);
    }

    /// <summary>A few of the probes along an axis from a start: an end, two typical values, and every fifth of the rest.</summary>
    private IEnumerable<Probe> Moved(Probe start, Axis axis)
    {
        Expr inside = Functions.And.Of(law.Possible, law.Region);
        return law.Grid.ValuesOf(axis, start.Values)
            .Where(each => each.Standing < Standing.Remote && each.Value != start.Values[axis.Input])
            .Where((_, i) => i is 2 or 3 or 4 || i % 5 == 0 || axis.IsDiscrete)
            .Select(each => start.With(axis.Input, each.Value))
            .Where(moved => moved.Satisfies(inside) && !IsCollapsed(moved) && law.At(moved) is not null)
            .Take(MostMoves);
    }

    /// <summary>A law with a spread of 0 has no shape to compare.</summary>
    private bool IsCollapsed(Probe probe) =>
        law.Declaration.Pieces.Any(piece => piece.Collapse is { } collapse && probe.Satisfies(collapse.When));

    private bool MayBeLogarithmic()
    {
        IEnumerable<Expr> parts = law.Declaration.Pieces.SelectMany(piece => piece.Formula.Nodes());
        bool readsLogarithm = parts.Any(part => part.As(Functions.Log) is { } log && log.Uses(0));
        return readsLogarithm && !IsOneCount(law.Declaration) && probes.All(probe => law.Needed(probe).Minimum >= 0);
    }

    private Pivot? Best(bool logarithmic)
    {
        Wide[][] quantiles = [.. probes.Select(probe => Pivot.Quantiles(law.Needed(probe), logarithmic))];
        PivotCandidates candidates = Candidates(logarithmic ? Pivot.InLogarithm(law.Declaration) : law.Declaration, law.SlotMask);
        var shifts = Evaluated(candidates.Shifts, value => value.IsFinite).ToList();
        Pivot? best = null;
        List<Expr> scales = IsOneCount(law.Declaration) ? [1] : candidates.Scales;
        foreach ((Expr scale, Wide[] scaleAt) in Evaluated(scales, value => value.IsFinite && value.Sign > 0))
        {
            foreach ((Expr shift, Wide[] shiftAt) in shifts)
            {
                law.Budget.Spend(10 * moves.Length);
                Wide[] Standard(int probe) => [.. quantiles[probe].Select(x => (x - shiftAt[probe]) / scaleAt[probe])];
                bool IsRemoved(Axis axis) =>
                    moves.Where(move => move.Axis == axis).All(move => Pivot.Agree(Standard(move.From), Standard(move.To)));
                Axis[] removed = [.. law.Axes.Where(IsRemoved)];
                if (removed.Length > (best?.Removed.Count ?? 0))
                {
                    best = new(shift, scale, logarithmic, removed, reference);
                }

                if (removed.Length == law.Axes.Count)
                {
                    return best;
                }
            }
        }

        return best;
    }

    /// <summary>The formulas that are admissible at every probe, with their values there.</summary>
    private IEnumerable<(Expr Formula, Wide[] Values)> Evaluated(IEnumerable<Expr> formulas, Func<Wide, bool> isAdmissible) =>
        formulas.Select(formula => (formula, Values: ValuesAt(formula, probes))).Where(each => each.Values.All(isAdmissible));
}
