using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Joints;

/// <summary>Integrates components out of a patch: in closed form while algebra can, and leaving the rest for quadrature.</summary>
internal sealed class Elimination(Patch patch, IReadOnlyList<Wide[]> inputs, Budget budget)
{
    private static readonly double[] Places = [0.4713904, 0.1622777, 0.8392868, 0.0137, 0.9871];

    /// <summary>Next to the ends, where a closed form may cancel.</summary>
    private static readonly double[] Extremes = [1e-60, 0.4713904, 1 - 1e-9];

    /// <summary>The sides from <paramref name="first"/> on, in groups that neither a factor nor a bound ties together, each with its factors.</summary>
    public List<(List<Side> Sides, Expr Factor)> Groups(int first)
    {
        IReadOnlyList<Expr> factors = Algebra.Factors(patch.Density);
        List<List<Side>> groups = [.. patch.Sides.Skip(first).Select(side => new List<Side> { side })];
        foreach (ulong tie in factors.Select(factor => factor.SlotMask).Concat(patch.Sides.Skip(first).Select(side => side.From.SlotMask | side.To.SlotMask | (1UL << side.Slot))))
        {
            List<List<Side>> tied = groups.FindAll(group => (Mask(group) & tie) != 0);
            groups = tied.Count < 2 ? groups : [.. groups.Except(tied).Append([.. tied.SelectMany(group => group).OrderBy(side => side.Slot)]).OrderBy(group => group[0].Slot)];
        }

        ulong all = Mask(patch.Sides.Skip(first));
        return
        [
            .. groups.Select(group => (group, Algebra.Product([.. factors.Where(factor => (factor.SlotMask & Mask(group)) != 0)]))),
            ([], Algebra.Product([.. factors.Where(factor => (factor.SlotMask & all) == 0)])),
        ];
    }

    /// <summary>The integral over the sides, as a formula and the sides that are still to be integrated.</summary>
    public (Expr Formula, List<Side> Inner) Integrate(Expr formula, IEnumerable<Side> sides)
    {
        List<Side> inner = [.. sides];
        for (int i = inner.Count - 1; i >= 0; i--)
        {
            Side side = inner[i];
            if (!inner.Skip(i + 1).Any(later => later.From.Uses(side.Slot) || later.To.Uses(side.Slot)) && Definite(formula, side) is { } integral)
            {
                formula = integral;
                inner.RemoveAt(i);
            }
        }

        return (formula, inner);
    }

    /// <summary>Points spread through the patch, by slot.</summary>
    public IEnumerable<Wide[]> Points() => Points(Places);

    private IEnumerable<Wide[]> Points(double[] places) => Enumerable.Range(0, places.Length * 2).Select(n =>
    {
        Wide[] point = [.. inputs[n % inputs.Count], .. new Wide[patch.Sides.Count]];
        for (int i = 0; i < patch.Sides.Count; i++)
        {
            Wide from = new Tape(patch.Sides[i].From).Evaluate(point), to = new Tape(patch.Sides[i].To).Evaluate(point);
            double place = places[(n + (i * (1 + (n / places.Length)))) % places.Length];
            point[patch.Sides[i].Slot] = from.IsFinite && to.IsFinite ? from + (place * (to - from))
                : from.IsFinite ? from + (place / (1 - place)) : to.IsFinite ? to - (place / (1 - place))
                : Math.Max(-30, Math.Min(30, DoubleMath.Log(place / (1 - place))));
        }

        return point;
    });

    private static ulong Mask(IEnumerable<Side> sides) => sides.Aggregate(0UL, (mask, side) => mask | (1UL << side.Slot));

    /// <summary>The integral over one side in closed form, if it agrees with quadrature at every point tried.</summary>
    private Expr? Definite(Expr formula, Side side)
    {
        if (side.From == side.To)
        {
            return formula.Substitute(slot => slot == side.Slot ? side.From : null);
        }

        Wide[][] points = [.. Points()];
        Expr? integral = !formula.Uses(side.Slot) ? formula * (side.To - side.From)
            : Algebra.Antiderivative(formula, side.Slot) is { } primitive && Parts.At(primitive, side.Slot, side.From, points) is { } start && Parts.At(primitive, side.Slot, side.To, points) is { } end ? end - start
            : null;

        // A difference that is divided by a component loses its digits where that is 0, which quadrature does not.
        if (integral is null || (formula.Uses(side.Slot) && side.From is Number { Value.IsFinite: true } && side.To is Number { Value.IsFinite: true } && formula.IsTotal() && !integral.IsTotal()))
        {
            return null;
        }

        // So does one whose divisor changes sign inside the patch, whatever its bounds.
        IEnumerable<Expr> Divisors(Expr each) => each.Breaks()
            .Where(pole => pole is { Kind: BreakKind.Pole, Periodic: false }).SelectMany(pole => Algebra.Factors(pole.Argument)).Select(factor => factor.As(Functions.Power)?[0] ?? factor);
        bool ChangesSign(Expr divisor) => points.Concat(Points(Extremes)).Select(new Tape(divisor).Evaluate).Where(value => !value.IsNaN && !value.IsZero).Select(value => value.Sign).Distinct().Count() > 1;
        if (Divisors(integral).Except(Divisors(formula)).Any(ChangesSign))
        {
            return null;
        }

        var tape = new Tape(integral);
        var marginal = new Marginal(patch.Site, budget);
        bool Agrees(Wide[] point)
        {
            Expr Bind(Expr each) => each.Substitute(slot => slot == side.Slot ? null : new Number(point[slot]));
            try
            {
                Wide expected = marginal.Integral(Bind(formula), [side with { From = Bind(side.From), To = Bind(side.To) }], 0, 1e-13);
                return Wide.Abs(tape.Evaluate(point) - expected) <= 1e-11 * expected;
            }
            catch (FaultException) when (!points.Contains(point) && budget.Spent <= budget.Limit)
            {
                return tape.Evaluate(point).Sign > 0;
            }
        }

        return points.Concat(formula.Uses(side.Slot) ? Points(Extremes) : []).All(Agrees) ? integral : null;
    }
}
