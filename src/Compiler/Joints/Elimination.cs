using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Joints;

/// <summary>A formula that is still to be integrated over some sides, the outermost first.</summary>
internal sealed record IteratedIntegral(Expr Formula, List<Side> Sides);

/// <summary>Integrates components out of a patch in closed form where algebra can, and leaves the rest for quadrature.</summary>
internal sealed class Elimination(Patch patch, IReadOnlyList<Wide[]> inputs, Budget budget)
{
    /// <summary>A closed form must match quadrature to this relative error, a thousandth of what a joint density promises.</summary>
    private const double Agreement = 1e-11;

    /// <summary>The quadrature is a hundred times as accurate as the comparison, so that it does not decide it.</summary>
    private const double ReferenceError = 1e-13;

    private readonly PatchPoints points = new(patch, inputs);

    /// <summary>
    /// Splits the density into integrals that multiply: one for each group of sides, from <paramref name="first"/> on, that no
    /// factor or bound ties to another group. The last has no sides, and holds the factors that use none of them.
    /// </summary>
    public List<IteratedIntegral> Factorize(int first)
    {
        IReadOnlyList<Expr> factors = Algebra.Factors(patch.Density);
        Side[] sides = [.. patch.Sides.Skip(first)];
        IEnumerable<ulong> tiesOfFactors = factors.Select(factor => factor.SlotMask);
        IEnumerable<ulong> tiesOfBounds = sides.Select(side => side.From.SlotMask | side.To.SlotMask | (1UL << side.Slot));
        List<List<Side>> singles = [.. sides.Select(side => new List<Side> { side })];
        List<List<Side>> groups = tiesOfFactors.Concat(tiesOfBounds).Aggregate(singles, Merge);

        Expr FactorsOf(List<Side> group) => Algebra.Product([.. factors.Where(factor => Touches(factor.SlotMask, group))]);

        Expr constant = Algebra.Product([.. factors.Where(factor => !Touches(factor.SlotMask, sides))]);
        return [.. groups.Select(group => new IteratedIntegral(FactorsOf(group), group)), new(constant, [])];
    }

    /// <summary>Returns the same integral over as few sides as closed forms can leave.</summary>
    public IteratedIntegral Reduce(IteratedIntegral integral)
    {
        Expr formula = integral.Formula;
        List<Side> sides = [.. integral.Sides];
        for (int i = sides.Count - 1; i >= 0; i--)
        {
            Side side = sides[i];
            bool boundsInnerSide = sides.Skip(i + 1).Any(inner => inner.From.Uses(side.Slot) || inner.To.Uses(side.Slot));
            if (!boundsInnerSide && Definite(formula, side) is { } closed)
            {
                formula = closed;
                sides.RemoveAt(i);
            }
        }

        return new(formula, sides);
    }

    private static bool Touches(ulong slots, IEnumerable<Side> sides) => sides.Any(side => (slots & (1UL << side.Slot)) != 0);

    /// <summary>Joins the groups that have a side among the given slots.</summary>
    private static List<List<Side>> Merge(List<List<Side>> groups, ulong slots)
    {
        List<List<Side>> tied = groups.FindAll(group => Touches(slots, group));
        if (tied.Count < 2)
        {
            return groups;
        }

        List<Side> merged = [.. tied.SelectMany(group => group).OrderBy(side => side.Slot)];
        return [.. groups.Except(tied).Append(merged).OrderBy(group => group[0].Slot)];
    }

    private static Expr? ByAntiderivative(Expr formula, Side side, Wide[][] samples) =>
        Algebra.Antiderivative(formula, side.Slot) is { } primitive
        && Parts.At(primitive, side.Slot, side.From, samples) is { } start
        && Parts.At(primitive, side.Slot, side.To, samples) is { } end
            ? end - start
            : null;

    private static IEnumerable<Expr> Divisors(Expr formula) => formula.Breaks()
        .Where(pole => pole is { Kind: BreakKind.Pole, Periodic: false })
        .SelectMany(pole => Algebra.Factors(pole.Argument))
        .Select(factor => factor.As(Functions.Power)?[0] ?? factor);

    /// <summary>The integral over one side in closed form, if there is one that agrees with quadrature at every point tried.</summary>
    private Expr? Definite(Expr formula, Side side)
    {
        if (side.From == side.To)
        {
            return formula.Substitute(slot => slot == side.Slot ? side.From : null);
        }

        Wide[][] inside = [.. points.Inside()];
        bool varies = formula.Uses(side.Slot);
        Expr? integral = varies ? ByAntiderivative(formula, side, inside) : formula * (side.To - side.From);
        if (integral is null || GainsDivisor(formula, side, integral))
        {
            return null;
        }

        var tape = new Tape(integral);
        var quadrature = new Marginal(patch.Site, budget);
        bool Agrees(Wide[] point)
        {
            Expr Bind(Expr each) => each.Substitute(slot => slot == side.Slot ? null : new Number(point[slot]));
            try
            {
                Side bound = side with { From = Bind(side.From), To = Bind(side.To) };
                Wide expected = quadrature.Integral(Bind(formula), [bound], 0, ReferenceError);
                return Wide.Abs(tape.Evaluate(point) - expected) <= Agreement * expected;
            }
            catch (FaultException) when (!inside.Contains(point) && !budget.IsSpent)
            {
                // Next to an end the quadrature itself may fail, and then only the sign can be checked.
                return tape.Evaluate(point).Sign > 0;
            }
        }

        return inside.Concat(varies ? points.NearEnds() : []).All(Agrees) ? integral : null;
    }

    /// <summary>
    /// True when the closed form divides by something that may be 0 where the formula is harmless, as (e^y − 1) / y does. It would
    /// lose its digits there, and quadrature does not.
    /// </summary>
    private bool GainsDivisor(Expr formula, Side side, Expr integral)
    {
        bool hasFixedBounds = side.From is Number { Value.IsFinite: true } && side.To is Number { Value.IsFinite: true };
        bool becomesPartial = formula.Uses(side.Slot) && hasFixedBounds && formula.IsTotal() && !integral.IsTotal();
        return becomesPartial || Divisors(integral).Except(Divisors(formula)).Any(ChangesSign);
    }

    private bool ChangesSign(Expr divisor)
    {
        IEnumerable<Wide> values = points.Inside().Concat(points.NearEnds()).Select(new Tape(divisor).Evaluate);
        return values.Where(value => !value.IsNaN && !value.IsZero).Select(value => value.Sign).Distinct().Count() > 1;
    }
}
