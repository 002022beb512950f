using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Laws.Images;

/// <summary>
/// Finds the moments of a derived law that are infinite because of values too far out for quadrature to see. It follows the law back
/// to the pieces that have formulas, and asks <see cref="TailGrowth"/> what one far draw of each would make of the whole.
/// </summary>
internal sealed class Divergence(Budget budget)
{
    /// <summary>A term that is this far out stands for the total or the extreme, since the other terms are lost beside it.</summary>
    private const double FarTerm = 4e9;

    private static readonly Expr X = new Variable(0);

    /// <summary>Corrects the moments of the measure of a derived piece.</summary>
    public static void Note(Piece piece, Measure measure, Budget budget)
    {
        Infinities found = measure.Mass.IsZero ? Infinities.None : Find(piece, budget.Spare);
        if (found == Infinities.None)
        {
            return;
        }

        // Infinities of both signs leave the mean undefined.
        Wide mean = LawSummary.Moments(measure).Mean;
        mean += found.HasFlag(Infinities.MeanAbove) ? Wide.PositiveInfinity : 0;
        mean += found.HasFlag(Infinities.MeanBelow) ? Wide.NegativeInfinity : 0;
        measure.Moments = (mean, mean.IsNaN ? mean : Wide.PositiveInfinity);
    }

    private static Infinities Find(Piece piece, Budget budget)
    {
        try
        {
            return HasFastFormula(piece, budget) ? new Divergence(budget).Visit(piece, new Outcome(X)) : Infinities.None;
        }
        catch (FaultException fault) when (fault.Finding.Fault == Fault.Limit)
        {
            // The law itself is sound, and is not refused for the sake of this search.
            return Infinities.None;
        }
    }

    private static bool HasFastFormula(Piece piece, Budget budget) =>
        (piece.Derivation is Image image && TailGrowth.IsFast(image.Formula, budget))
        || piece.Derivation?.Operands.SelectMany(operand => operand.Pieces).Any(part => HasFastFormula(part, budget)) == true;

    /// <summary>The factors of a chain such as a * b / c.</summary>
    private static IEnumerable<(Declaration Law, bool Divides)> Factors(Combination product, bool divides = false)
    {
        static IEnumerable<(Declaration, bool)> Of(Declaration law, bool divides) =>
            law.WholeTotal is Combination { Combiner: Combiner.Multiply or Combiner.Divide } inner
                ? Factors(inner, divides)
                : [(law, divides)];
        return Of(product.Left, divides).Concat(Of(product.Right, divides != (product.Combiner == Combiner.Divide)));
    }

    private Infinities Visit(Declaration law, Outcome outcome) => law.Pieces
        .Where(piece => piece.Weight?.Is(0) != true)
        .Aggregate(Infinities.None, (found, piece) => found | Visit(piece, outcome));

    private Infinities Visit(Piece piece, Outcome outcome)
    {
        if (piece.Derivation is null)
        {
            return TailGrowth.Of(piece, outcome.Formula, outcome.Draws, budget);
        }

        outcome = outcome.Between(Declaration.ValueOf(piece.From), Declaration.ValueOf(piece.To));
        Outcome ofTerm = outcome.IsFarOut ? outcome : outcome.Beyond(Abs.Of(X));
        return piece.Derivation switch
        {
            Image image => Visit(image.Operand, outcome.At(image.Formula)),
            Combination { Combiner: Combiner.Add } sum => Visit(sum.Left, ofTerm) | Visit(sum.Right, ofTerm),
            Combination { Combiner: Combiner.Subtract } difference =>
                Visit(difference.Left, ofTerm) | Visit(difference.Right, ofTerm.At(-X) with { IsFarOut = true }),
            Combination { Combiner: Combiner.Max or Combiner.Min } extreme => VisitExtreme(extreme, outcome),
            Combination product => VisitProduct(product, outcome),
            OrderStatistic order => VisitOrder(order, outcome),
            RepeatedSum sum when sum.Count.Pieces.Count > 0 || sum.Count.Atoms.Any(atom => !atom.Position.Is(0)) => Visit(sum.Term, ofTerm),
            _ => Infinities.None,
        };
    }

    /// <summary>The greater of two is far above if either is, and far below only if both are. The lesser is its mirror image.</summary>
    private Infinities VisitExtreme(Combination extreme, Outcome outcome)
    {
        Expr outward = extreme.Combiner == Combiner.Max ? X : -X;
        Outcome either = outcome.Beyond(outward);

        // Two draws are as likely to lie far out as two of the law with the lighter tail, or more so.
        Outcome both = outcome.Beyond(-outward).Needing(2);
        return Visit(extreme.Left, either) | Visit(extreme.Right, either) | (Visit(extreme.Left, both) & Visit(extreme.Right, both));
    }

    /// <summary>The k-th of n copies is far below if k of them are, and far above if n - k + 1 are.</summary>
    private Infinities VisitOrder(OrderStatistic order, Outcome outcome) =>
        Visit(order.Operand, outcome.Beyond(-X).Needing(order.Rank))
        | Visit(order.Operand, outcome.Beyond(X).Needing(order.Copies - order.Rank + 1));

    /// <summary>Lets each factor run out while the others stay at their most extreme values.</summary>
    private Infinities VisitProduct(Combination product, Outcome outcome)
    {
        (Declaration Law, bool Divides)[] factors = [.. Factors(product)];
        FactorRange RangeOf((Declaration Law, bool Divides) factor) =>
            factor.Divides ? FactorRange.Of(factor.Law, budget).Reciprocal() : FactorRange.Of(factor.Law, budget);
        FactorRange[] ranges = [.. factors.Select(RangeOf)];
        Infinities found = Infinities.None;
        for (int running = 0; running < factors.Length; running++)
        {
            FactorRange others = ranges.Where((_, index) => index != running).Aggregate((range, next) => range.Times(next));
            foreach (Wide rest in others.Values)
            {
                found |= Visit(factors[running].Law, outcome.At(factors[running].Divides ? rest / X : rest * X));
            }
        }

        return found;
    }

    /// <summary>The value of the whole law, as a formula of the draw of one of its parts.</summary>
    /// <param name="Formula">Is 0 wherever that draw does not decide the value.</param>
    /// <param name="Draws">How many independent draws must be as far out as this one.</param>
    /// <param name="IsFarOut">Whether the formula is already 0 unless the draw is far out.</param>
    private sealed record Outcome(Expr Formula, double Draws = 1, bool IsFarOut = false)
    {
        public Outcome At(Expr value) => this with { Formula = PieceAlgebra.At(Formula, value), IsFarOut = false };

        public Outcome Needing(double draws) => this with { Draws = Draws * draws };

        public Outcome Beyond(Expr distance) => Where(Less.Of(FarTerm, distance)) with { IsFarOut = true };

        public Outcome Between(Wide from, Wide to)
        {
            Outcome above = from.IsFinite ? Where(LessOrEqual.Of(from, X)) : this;
            return to.IsFinite ? above.Where(LessOrEqual.Of(X, to)) : above;
        }

        private Outcome Where(Expr condition) => this with { Formula = Conditional.Of(condition, Formula, 0) };
    }
}
