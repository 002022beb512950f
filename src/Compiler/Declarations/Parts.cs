using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Declarations;

/// <summary>Picks subexpressions by the slots that they read.</summary>
internal static class Parts
{
    /// <summary>The largest subexpressions that read some of the slots in <paramref name="mask"/> and no others.</summary>
    public static IEnumerable<Expr> Within(Expr formula, ulong mask)
    {
        bool Fits(Expr part) => part.SlotMask != 0 && (part.SlotMask & ~mask) == 0;
        return Fits(formula) ? [formula] : formula.Nodes().OfType<Call>().Where(call => !Fits(call)).SelectMany(call => call.Arguments).Where(Fits).Distinct();
    }

    /// <summary>
    /// Takes the variable in <paramref name="slot"/> to infinity, where each part that reads it tends to one constant at
    /// all the <paramref name="points"/>, as exp(-a * x) and erf(x - a) do. Null if some part does not.
    /// </summary>
    public static Expr? Limit(Expr formula, int slot, int sign, IReadOnlyList<Wide[]> points)
    {
        Expr limit = formula.Rewrite(part =>
        {
            if (!part.Uses(slot))
            {
                return part;
            }

            var tape = new Tape(part);
            Wide[] far = [.. points.Select(point => tape.Evaluate([.. point.Select((value, i) => i == slot ? Wide.Scale(sign, 20_000) : value)]))];
            return far.All(value => (double)value == 0) ? Expr.Zero
                : far.Length > 1 && far.All(value => Rounding.AreClose(value, far[0])) && Math.Abs((double)far[0]) < 1e300 ? far[0]
                : null;
        });
        return limit.Uses(slot) ? null : limit;
    }

    /// <summary>A formula at a bound, which may be infinite.</summary>
    public static Expr? At(Expr formula, int slot, Expr bound, IReadOnlyList<Wide[]> points) =>
        bound is Number { Value: { IsFinite: false } end } ? Limit(formula, slot, end.Sign, points) : formula.Substitute(each => each == slot ? bound : null);
}
