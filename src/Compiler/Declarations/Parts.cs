using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Declarations;

/// <summary>Picks subexpressions by the slots that they read, and takes formulas to their bounds.</summary>
internal static class Parts
{
    /// <summary>The limit of a larger formula than this is not sought, since each of its parts is evaluated.</summary>
    private const int LargestLimit = 2000;

    /// <summary>2 to this power stands for infinity. There even x^-0.01 is 1e-60.</summary>
    private const int FarOctaves = 20_000;

    /// <summary>A part that falls by this factor over the second half of those octaves tends to 0.</summary>
    private const double VanishingFall = 1e-30;

    /// <summary>A value outside these is taken to be on its way to 0 or to infinity, and so is no limit.</summary>
    private const double LeastLimit = 1e-30, GreatestLimit = 1e30;

    /// <summary>The largest subexpressions that read some of the slots in <paramref name="mask"/> and no others.</summary>
    public static IEnumerable<Expr> Within(Expr formula, ulong mask)
    {
        bool Fits(Expr part) => part.SlotMask != 0 && (part.SlotMask & ~mask) == 0;
        return Fits(formula)
            ? [formula]
            : formula.Nodes().OfType<Call>().Where(call => !Fits(call)).SelectMany(call => call.Arguments).Where(Fits).Distinct();
    }

    /// <summary>
    /// Takes the variable in <paramref name="slot"/> to infinity, where the parts that read it tend to one constant at
    /// all the <paramref name="points"/>, as exp(-a * x) and erf(x - a) do. Null if they do not.
    /// </summary>
    public static Expr? Limit(Expr formula, int slot, int sign, IReadOnlyList<Wide[]> points)
    {
        Wide[] Far(Expr part, int octaves)
        {
            var tape = new Tape(part);
            Wide[] Moved(Wide[] point) => [.. point.Select((value, i) => i == slot ? Wide.Scale(sign, octaves) : value)];
            return [.. points.Select(point => tape.Evaluate(Moved(point)))];
        }

        // The innermost parts go first. A small term beside a large one is then kept, since elsewhere it may be the larger.
        Expr Take(Expr part)
        {
            if (!part.Uses(slot) || part is not Call call)
            {
                return part;
            }

            Wide[] far = Far(part, FarOctaves);
            if (far.Zip(Far(part, FarOctaves / 2), HasVanished).All(vanished => vanished))
            {
                return 0;
            }

            Expr fromArguments = call.Map(Take);
            if (!fromArguments.Uses(slot) && Far(fromArguments, 0).Zip(far, Rounding.AreClose).All(same => same))
            {
                return fromArguments;
            }

            bool isConstant = far.All(value => Rounding.AreClose(value, far[0]));
            return isConstant && Math.Abs((double)far[0]) is > LeastLimit and < GreatestLimit ? far[0] : part;
        }

        return formula.Size <= LargestLimit && Take(formula) is var limit && !limit.Uses(slot) ? limit : null;
    }

    /// <summary>The condition a &lt;= b, which an infinite bound always meets.</summary>
    public static Expr AtMost(Expr a, Expr b) =>
        a.Is(double.NegativeInfinity) || b.Is(double.PositiveInfinity) ? 1 : Functions.LessOrEqual.Of(a, b);

    /// <summary>A formula at a bound, which may be infinite.</summary>
    public static Expr? At(Expr formula, int slot, Expr bound, IReadOnlyList<Wide[]> points) =>
        bound is Number { Value: { IsFinite: false } end }
            ? Limit(formula, slot, end.Sign, points)
            : formula.Substitute(each => each == slot ? bound : null);

    private static bool HasVanished(Wide far, Wide nearer) => far.IsZero || Wide.Abs(far) < VanishingFall * Wide.Abs(nearer);
}
