using Variates.Compiler.Numerics;

namespace Variates.Compiler.Formulas;

// The functions that particular families need.
internal static partial class Functions
{
    public static readonly Function BesselI = new("besseli", (order, x) => WideMath.BesselI(Rounding.Snap(order), x), EncloseBessel)
    {
        Cost = 2 * SpecialCost,

        // Where it overflows a wide number, only its leading factor matters.
        Beyond = (order, x) => x.Value > 1 ? Extended.FromLog(1, x.Value) : WideMath.BesselI(order.Value, x.Value),
        Derive = (f, d) => d[0].Is(0) ? d[1] * BesselSlope(f) : Wide.NaN,
        Domain = f => Either(IsWhole(f[0]), NoneNegative(f[0] + 1, f[1])),
        Breaks = f => f[0] is Number order && Rounding.IsWhole(order.Value) ? [] : [new(f[1], BreakKind.Pole)],
        PositiveGiven = f => f[0] is Number order && Rounding.IsEven(order.Value) ? [] : [f[1]],
    };

    /// <summary>The standard stable density at x, alpha and beta. It has no slope, so no formula of the user's can name it.</summary>
    public static readonly Function Stable = new("stable", 3, StableDensity.At, (_, _, _) => Interval.From(0))
    {
        Cost = 8 * SpecialCost,
        Derive = (_, _) => Wide.NaN,

        // The mode is near 0 for a small alpha, and near beta tan(pi alpha / 2) for an alpha near 1.
        Centre = f => f[0] * (f[0] - StableCentre(f[1], f[2])),
        SignOf = _ => 1,
    };

    private static Expr StableCentre(Expr alpha, Expr beta) => If(Equal.Of(alpha, 1), 0, beta * Tan.Of(WideMath.Pi / 2 * alpha));

    /// <summary>The mean of the neighbouring orders has no 0 / 0 at x = 0, but needs the lower one to be defined.</summary>
    private static Expr BesselSlope(Call f) => f[0] is Number { Value.Sign: >= 0 }
        ? (f.Function.Of(f[0] - 1, f[1]) + f.Function.Of(f[0] + 1, f[1])) / 2
        : f.Function.Of(f[0] + 1, f[1]) + (f[0] * f / f[1]);

    private static Interval EncloseBessel(Interval order, Interval x)
    {
        if (order.IsEmpty || x.IsEmpty)
        {
            return Interval.Empty;
        }

        Interval size = IntervalMath.Abs(x);
        Interval Between(Wide low, Wide high) =>
            Interval.Outward(low.IsNaN ? 0 : low, high.IsNaN ? Wide.PositiveInfinity : high, IntervalMath.SpecialError);
        if (order.IsPoint && order.Low > -1 && order.Low < 0)
        {
            // The function is x to a negative power times a series that rises.
            Wide stretch = WideMath.Pow(size.High / size.Low, order.Low);
            return Between(WideMath.BesselI(order.Low, size.Low) * stretch, WideMath.BesselI(order.Low, size.High) / stretch);
        }

        // From order 0 on, the function rises with x and falls with the order.
        Interval orders = order.IsPoint ? IntervalMath.Abs(order) : order;
        Interval values = orders.Low.Sign < 0
            ? Interval.From(0)
            : Between(WideMath.BesselI(orders.High, size.Low), WideMath.BesselI(orders.Low, size.High));
        bool mayFlip = x.Low.Sign < 0 && !(order.IsPoint && Rounding.IsEven(order.Low));
        return mayFlip ? values.Hull(-values) : values;
    }
}
