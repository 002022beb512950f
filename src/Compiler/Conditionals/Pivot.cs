using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// Writes a variable, or its logarithm, as shift + scale * Y, where the law of Y is free of the <paramref name="Removed"/>
/// inputs. The form of the law suggests the shift and scale, and its quantiles decide.
/// </summary>
internal sealed record Pivot(Expr Shift, Expr Scale, bool Logarithmic, IReadOnlyList<Axis> Removed, Probe Reference)
{
    /// <summary>Loose enough for the quadrature's error; the sampler is verified afterwards.</summary>
    private const double Agreement = 1e-7;

    private static readonly double[] Levels = [0.031, 0.21, 0.47, 0.73, 0.956];

    /// <summary>The pivot that removes the most inputs, for a law of continuous pieces or of one count, which can only shift.</summary>
    public static Pivot? Find(ConditionalLaw law)
    {
        Declaration declaration = law.Declaration;
        bool count = declaration is { Atoms: [], Populations: [], Pieces: [{ Kind: PieceKind.Mass }] };
        if (!declaration.IsContinuous && !count)
        {
            return null;
        }

        Probe[] bases = [.. law.DrawnProbes.OrderBy(probe => probe.Standing)];
        bases = [bases[0], bases[bases.Count(probe => probe.Standing == bases[0].Standing) * 2 / 3]];
        Expr inRegion = Functions.And.Of(law.Space.FeasibleAmong(law.Axes), law.Region);
        var pairs = law.Axes.SelectMany(axis => bases.SelectMany(start => law.Chooser.ValuesOf(axis, start.Values)
            .Where(each => each.Standing != Standing.Undrawn && each.Value != start.Values[axis.Input])
            .Select(each => start.With(axis.Input, each.Value)).Where((moved, i) => i is 2 or 3 or 4 || i % 5 == 0 || axis.IsDiscrete).Where(moved => Probes.Holds(inRegion, moved)).Take(12)
            .Select(moved => (Axis: axis, Start: start, Moved: moved)))).ToList();
        Probe[] probes = [.. pairs.SelectMany(pair => new[] { pair.Start, pair.Moved }).Append(bases[0]).Distinct()];
        Pivot? best = null;
        bool hasLogarithm = declaration.Pieces.Any(piece => piece.Formula.Nodes().Any(part => part.As(Functions.Log) is { } log && log.Uses(0)));
        foreach (bool logarithmic in hasLogarithm && !count && probes.All(probe => law.At(probe)!.Minimum >= 0) ? new[] { false, true } : [false])
        {
            Wide[][] quantiles = [.. probes.Select(probe => Quantiles(law.At(probe)!, logarithmic))];
            (Axis Axis, int Start, int Moved)[] moves = [.. pairs.Select(pair => (pair.Axis, Array.IndexOf(probes, pair.Start), Array.IndexOf(probes, pair.Moved)))];
            PivotCandidates candidates = Candidates(logarithmic ? InLogarithm(declaration) : declaration, law.SlotMask);
            var shifts = candidates.Shifts.Select(shift => (Formula: shift, Values: ValuesAt(shift, probes))).Where(each => each.Values.All(value => value.IsFinite)).ToList();
            foreach (Expr scale in count ? [1] : candidates.Scales)
            {
                Wide[] s = ValuesAt(scale, probes);
                foreach ((Expr shift, Wide[] b) in s.All(value => value.IsFinite && value.Sign > 0) ? shifts : [])
                {
                    law.Budget.Spend(10 * moves.Length);
                    Wide[] Standard(int i) => [.. quantiles[i].Select(x => (x - b[i]) / s[i])];
                    Axis[] removed = [.. law.Axes.Where(axis => moves.Where(move => move.Axis == axis).All(move => Agree(Standard(move.Start), Standard(move.Moved))))];
                    best = removed.Length > (best?.Removed.Count ?? 0) ? new(shift, scale, logarithmic, removed, bases[0]) : best;
                    if (removed.Length == law.Axes.Count)
                    {
                        return best;
                    }
                }
            }
        }

        return best;
    }

    /// <summary>The pivot that only holds a lone piece's moving bounds still.</summary>
    public static Pivot? OfBounds(ConditionalLaw law)
    {
        if (!law.Declaration.IsContinuous || law.Declaration.Pieces is not [var piece] || (piece.From.SlotMask | piece.To.SlotMask) == 0)
        {
            return null;
        }

        bool Finite(Expr bound) => ValuesAt(bound, law.DrawnProbes).All(value => value.IsFinite);
        return Finite(piece.From) ? new(piece.From, Finite(piece.To) ? piece.To - piece.From : 1, false, [], law.Probes[0])
            : Finite(piece.To) ? new(piece.To, 1, false, [], law.Probes[0])
            : null;
    }

    public static Wide[] Quantiles(Law law, bool logarithmic = false) => [.. Levels.Select(u => logarithmic ? WideMath.Log(law.Invert(u)) : law.Invert(u))];

    public static bool Agree(Wide[] a, Wide[] b) => a.Zip(b, (x, y) => Wide.Abs(x - y) + (1e-20 * Wide.Abs(x)) < Agreement * (a[a.Length - 1] - a[0])).All(near => near);

    /// <summary>The law of Y.</summary>
    public Declaration Standardize(Declaration declaration)
    {
        Expr Fix(Expr formula) => formula.Substitute(slot => Removed.Any(axis => axis.Slot == slot) ? new Number(Reference.Values[slot - 1]) : null);
        Expr shift = Fix(Shift), scale = Fix(Scale), x = shift + (scale * new Variable(0));
        Declaration fixedLaw = (Logarithmic ? InLogarithm(declaration) : declaration).Rewrite(Fix);
        Expr Bound(Expr bound) => bound is Number { Value.IsFinite: false } ? bound : bound == shift ? 0 : bound - shift == scale ? 1 : (bound - shift) / scale;
        return fixedLaw with { Pieces = [.. fixedLaw.Pieces.Select(piece => piece.Transformed(x, scale, value => (value - shift) / scale, Bound))], Preconditions = [] };
    }

    /// <summary>The variable as a formula of Y, in slot 0, and the inputs.</summary>
    public Expr Restore()
    {
        Expr value = Shift + (Scale * new Variable(0));
        return Logarithmic ? Functions.Exp.Of(value) : value;
    }

    private static Wide[] ValuesAt(Expr formula, IEnumerable<Probe> probes)
    {
        var tape = new Tape(formula);
        return [.. probes.Select(probe => tape.Evaluate(probe.Slots))];
    }

    private static PivotCandidates Candidates(Declaration declaration, ulong inputs)
    {
        List<Expr> cuts = Thresholds.Cuts(declaration);
        return new(
            declaration.Pieces.SelectMany(piece => new[] { Exponent(piece.Formula), piece.Formula }).Distinct(),
            declaration.Pieces.Select(piece => (piece.From, piece.To)).Concat(cuts.Zip(cuts.Skip(1), (a, b) => (a, b))).Distinct(),
            inputs);
    }

    private static Expr Exponent(Expr formula) => Algebra.Sum([.. Algebra.Factors(formula).Select(factor => factor.As(Functions.Exp)?[0]).OfType<Expr>()]);

    private static Declaration InLogarithm(Declaration declaration)
    {
        Expr y = new Variable(0), x = Functions.Exp.Of(y);
        Expr Bound(Expr bound) => bound is Number { Value.Sign: <= 0 } ? double.NegativeInfinity : Functions.Log.Of(bound);
        return (declaration with { Pieces = [.. declaration.Pieces.Select(piece => piece.Transformed(x, x, value => Functions.Log.Of(value), Bound))] })
            .Rewrite(formula => formula.Rewrite(part => part.As(Functions.Log) is { } log && log[0] == x ? y : null));
    }
}
