using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Declarations;

/// <summary>Picks subexpressions by the slots that they read, and takes formulas to their bounds.</summary>
internal static class Parts
{
    private const int LargestLimit = 2000;

    /// <summary>The largest subexpressions that read some of the slots in <paramref name="mask"/> and no others.</summary>
    public static IEnumerable<Expr> Within(Expr formula, ulong mask)
    {
        bool Fits(Expr part) => part.SlotMask != 0 && (part.SlotMask & ~mask) == 0;
        return Fits(formula) ? [formula] : formula.Nodes().OfType<Call>().Where(call => !Fits(call)).SelectMany(call => call.Arguments).Where(Fits).Distinct();
    }

    /// <summary>
    /// Takes the variable in <paramref name="slot"/> to infinity, where the parts that read it tend to one constant at
    /// all the <paramref name="points"/>, as exp(-a * x) and erf(x - a) do. Null if they do not.
    /// </summary>
    public static Expr? Limit(Expr formula, int slot, int sign, IReadOnlyList<Wide[]> points)
    {
        const int FarOctaves = 20_000;
        Wide[] Far(Expr part, int octaves) =>
            [.. points.Select(point => point.Select((value, i) => i == slot ? Wide.Scale(sign, octaves) : value).ToArray()).Select(new Tape(part).Evaluate)];

        // The innermost parts go first. A small term beside a large one is then kept, since elsewhere it may be the larger.
        Expr Take(Expr part)
        {
            if (!part.Uses(slot) || part is not Call call)
            {
                return part;
            }

            Wide[] far = Far(part, FarOctaves);
            bool vanishes = far.Zip(Far(part, FarOctaves / 2), (last, before) => last.IsZero || Wide.Abs(last) < 1e-30 * Wide.Abs(before)).All(fallen => fallen);
            Expr within = vanishes ? 0 : call.Map(Take);
            return vanishes || (!within.Uses(slot) && Far(within, 0).Zip(far, Rounding.AreClose).All(same => same)) ? within
                : far.All(value => Rounding.AreClose(value, far[0])) && Math.Abs((double)far[0]) is > 1e-30 and < 1e30 ? far[0]
                : part;
        }

        return formula.Size <= LargestLimit && Take(formula) is var limit && !limit.Uses(slot) ? limit : null;
    }

    /// <summary>The condition a &lt;= b, which an infinite bound always meets.</summary>
    public static Expr AtMost(Expr a, Expr b) => a.Is(double.NegativeInfinity) || b.Is(double.PositiveInfinity) ? 1 : Functions.LessOrEqual.Of(a, b);

    /// <summary>A formula at a bound, which may be infinite.</summary>
    public static Expr? At(Expr formula, int slot, Expr bound, IReadOnlyList<Wide[]> points) =>
        bound is Number { Value: { IsFinite: false } end } ? Limit(formula, slot, end.Sign, points) : formula.Substitute(each => each == slot ? bound : null);
}
