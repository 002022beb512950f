using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Laws.Images;

/// <summary>
/// Finds the moments of an image that are infinite because of values too far out for quadrature to see. The terms of the mean of
/// factorial(gamma(2, 10)) fall until x = 22,000, and only then grow for ever. So the logarithms of the formula and of the source's
/// density are compared, at points as far out as they can be evaluated.
/// </summary>
internal sealed class Divergence(Budget budget)
{
    /// <summary>The probes lie at 2^(2^level). Further out than the last, the rounding of x log(x) would swamp a term in x.</summary>
    private const int FirstLevel = 3, LastLevel = 20;

    /// <summary>
    /// A formula is judged only if it outgrows this power of x. Quadrature follows a slower one, and the cancellation in a
    /// formula at such an x can pass for a power.
    /// </summary>
    private const double LeastPower = 1000;

    /// <summary>A change below this share of the logarithms may be their rounding, and a nearer pair of probes then decides.</summary>
    private const double LeastChange = 1e-22;

    /// <summary>A term that is this far out stands for the total or the extreme, since the other terms are lost beside it.</summary>
    private const double FarTerm = 4e9;

    private static readonly Expr X = new Variable(0);

    /// <summary>What the tails add to each moment: 0 or an infinity. Infinities of both signs leave the mean undefined.</summary>
    private Wide mean, variance;

    /// <summary>Corrects the moments of the measure of a piece that is an image.</summary>
    public static void Note(Piece piece, Measure measure, Budget budget)
    {
        var tails = new Divergence(budget);
        tails.Visit(piece, X, inTotal: false);
        if (tails.variance.IsZero || measure.Mass.IsZero)
        {
            return;
        }

        Wide mean = (measure.Moments ?? LawSummary.Moments(measure)).Mean + tails.mean;
        measure.Moments = (mean, mean.IsNaN ? mean : tails.variance);
    }

    /// <summary>The formula where a distance is great, and 0 elsewhere.</summary>
    private static Expr FarOut(Expr formula, Expr distance) => Conditional.Of(Less.Of(FarTerm, distance), formula, 0);

    /// <summary>Examines a formula of a piece's draw, by following the piece back to the laws that have formulas.</summary>
    private void Visit(Piece piece, Expr formula, bool inTotal)
    {
        (Wide from, Wide to) = (Declaration.ValueOf(piece.From), Declaration.ValueOf(piece.To));
        if (piece.Derivation is null)
        {
            VisitEnds(piece, from, to, formula);
            return;
        }

        formula = from.IsFinite ? Conditional.Of(LessOrEqual.Of(from, X), formula, 0) : formula;
        formula = to.IsFinite ? Conditional.Of(LessOrEqual.Of(X, to), formula, 0) : formula;
        Expr ofTerm = inTotal ? formula : FarOut(formula, Abs.Of(X));
        switch (piece.Derivation)
        {
            case Image image:
                Visit(image.Operand, PieceAlgebra.At(formula, image.Formula), inTotal: false);
                break;
            case Combination { Combiner: Combiner.Add or Combiner.Subtract } total:
                Visit(total.Left, ofTerm, inTotal: true);
                Visit(total.Right, total.Combiner == Combiner.Add ? ofTerm : PieceAlgebra.At(ofTerm, -X), inTotal: true);
                break;
            case Combination { Combiner: Combiner.Max or Combiner.Min } extreme:
                Visit(extreme.Left, FarOut(formula, extreme.Combiner == Combiner.Max ? X : -X), inTotal: true);
                Visit(extreme.Right, FarOut(formula, extreme.Combiner == Combiner.Max ? X : -X), inTotal: true);
                break;
            case OrderStatistic order when order.Rank == order.Copies || order.Rank == 1:
                Visit(order.Operand, FarOut(formula, order.Rank == order.Copies ? X : -X), inTotal: true);
                break;
            case RepeatedSum sum when sum.Count.Pieces.Count > 0 || sum.Count.Atoms.Any(atom => !atom.Position.Is(0)):
                Visit(sum.Term, ofTerm, inTotal: true);
                break;
        }
    }

    private void Visit(Declaration law, Expr formula, bool inTotal)
    {
        foreach (Piece piece in law.Pieces.Where(piece => piece.Weight?.Is(0) != true))
        {
            Visit(piece, formula, inTotal);
        }
    }

    /// <summary>Examines each infinite end of a piece, and each side of 0, where a formula such as exp(1 / x) has its pole.</summary>
    private void VisitEnds(Piece piece, Wide from, Wide to, Expr formula)
    {
        if (piece.Kind is not (PieceKind.Density or PieceKind.Cdf or PieceKind.Mass))
        {
            return;
        }

        Expr density = piece.Kind == PieceKind.Cdf ? piece.Formula.Derivative(0) : piece.Formula;
        var curves = new Curves(
            PieceMeasure.Function(formula, budget),
            PieceMeasure.Function(Log.Of(Abs.Of(formula)), budget),
            PieceMeasure.Function(Log.Of(density), budget));
        foreach (int side in new[] { -1, 1 })
        {
            (Wide near, Wide far) = side > 0 ? (from, to) : (-to, -from);
            if (far == Wide.PositiveInfinity)
            {
                Examine(curves, side, outward: true, near, far);
            }

            if (piece.Kind != PieceKind.Mass && near.Sign <= 0 && far.Sign > 0)
            {
                Examine(curves, side, outward: false, near, far);
            }
        }
    }

    /// <summary>Probes the sizes of x between near and far, on one side of 0, from the most extreme back.</summary>
    private void Examine(Curves curves, int side, bool outward, Wide near, Wide far)
    {
        var probes = new List<Probe>();
        for (int level = LastLevel; level >= FirstLevel; level--)
        {
            Wide size = Wide.Scale(1, (outward ? 1L : -1L) << level);
            Wide x = side * size, logSize = WideMath.Log(size);
            Wide logValue = curves.LogValue(x);
            if (size <= near || size >= far || logValue < LeastPower * Wide.Abs(logSize))
            {
                break;
            }

            Wide logMass = logSize + curves.LogDensity(x);
            if (logValue.IsFinite && logMass == Wide.NegativeInfinity)
            {
                break;
            }

            if (logValue.IsFinite && logMass.IsFinite)
            {
                probes.Add(new(x, logValue, logMass));
            }
        }

        if (Grows(probes, order: 2))
        {
            variance = Wide.PositiveInfinity;
            mean += Grows(probes, order: 1) ? curves.Value(probes[0].X).Sign * Wide.PositiveInfinity : 0;
        }
    }

    /// <summary>Whether the terms of a moment grow between the most extreme pair of probes at which rounding leaves that clear.</summary>
    private static bool Grows(List<Probe> probes, int order)
    {
        for (int i = 1; i < probes.Count; i++)
        {
            (Probe outer, Probe inner) = (probes[i - 1], probes[i]);
            Wide change = outer.LogTerm(order) - inner.LogTerm(order);
            if (Wide.Abs(change) > LeastChange * outer.LogValue)
            {
                bool isInTail = outer.LogMass < inner.LogMass;
                return isInTail && change.Sign > 0;
            }
        }

        return false;
    }

    private sealed record Curves(Func<Wide, Wide> Value, Func<Wide, Wide> LogValue, Func<Wide, Wide> LogDensity);

    /// <summary>The logarithms of the formula's size at x, and of the probability in an octave around x.</summary>
    private readonly record struct Probe(Wide X, Wide LogValue, Wide LogMass)
    {
        public Wide LogTerm(int order) => (order * LogValue) + LogMass;
    }
}
