using Variates.Compiler.Numerics;

namespace Variates.Compiler.Formulas;

/// <summary>The table of operators and functions. This part holds arithmetic.</summary>
/// <remarks>
/// The rows use short names. In <see cref="Function.Derive"/> and its kin, f is the call and d holds the derivatives of its
/// arguments. In <see cref="Function.Lower"/>, b is the program's builder and a holds the arguments.
/// </remarks>
internal static partial class Functions
{
    // Work in units of one wide multiplication: a series for an elementary function, and for a special one.
    private const int ElementaryCost = 40;
    private const int SpecialCost = 250;

    public static readonly Function Add = new("+", (a, b) => a + b, (a, b) => a + b)
    {
        Intended = Rounding.Add,
        TermSize = Wide.Abs,
        Beyond = (a, b) => a + b,
        Simplify = a => Simplification.Sum(a[0], a[1]),
        Derive = (_, d) => d[0] + d[1],
        KeepsWhole = true,
        Lower = (_, a) => a[0] + a[1],
    };

    public static readonly Function Subtract = new("-", (a, b) => a - b, (a, b) => a - b)
    {
        Intended = (a, b) => Rounding.Add(a, -b),
        TermSize = Wide.Abs,
        Beyond = (a, b) => a + -b,
        Simplify = a => Simplification.Difference(a[0], a[1]),
        Derive = (_, d) => d[0] - d[1],
        KeepsWhole = true,
        Lower = (_, a) => a[0] - a[1],
    };

    public static readonly Function Negate = new("-x", a => -a, a => -a)
    {
        Beyond = (a, _) => -a,
        Simplify = a => Simplification.Negation(a[0]),
        Derive = (_, d) => -d[0],
        Inverse = (y, _) => -y,
        KeepsWhole = true,
        Lower = (_, a) => -a[0],
    };

    public static readonly Function Multiply = new("*", (a, b) => a * b, (a, b) => a * b)
    {
        Beyond = (a, b) => a * b,
        Simplify = a => Simplification.Product(a[0], a[1]),
        Derive = (f, d) => Chain(d[0], f[1]) + Chain(d[1], f[0]),
        KeepsWhole = true,
        Lower = (_, a) => a[0] * a[1],
    };

    public static readonly Function Divide = new("/", (a, b) => a / b, (a, b) => a / b)
    {
        Cost = 2,
        Beyond = (a, b) => a / b,
        Simplify = a => Simplification.Quotient(a[0], a[1]),
        Derive = (f, d) => d[1].Is(0) ? d[0] / f[1] : (Chain(d[0], f[1]) - (f[0] * d[1])) / Square(f[1]),
        Breaks = f => [new(f[1], BreakKind.Pole)],
        Lower = (_, a) => a[0] / a[1],
    };

    public static readonly Function Power = new("^", (a, b) => WideMath.Pow(a, a.Sign < 0 ? Rounding.Snap(b) : b), IntervalMath.Pow)
    {
        Cost = 2 * ElementaryCost,
        Beyond = (a, b) => Extended.Power(a, b.Value),
        Simplify = a => Simplification.Power(a[0], a[1]),
        Derive = (f, d) => Chain(d[0], f[1].Is(0) ? 0 : f[1] * Raise(f[0], f[1] - 1)) + Chain(d[1], f * Ln(f[0])),
        Domain = f => Either(IsWhole(f[1]), AtMost(0, f[0])),
        Breaks = f => f[1] is Number { Value.Sign: > 0 } n
            ? Rounding.IsWhole(n.Value) ? [] : [new(f[0], BreakKind.Kink)]
            : [new(f[0], BreakKind.Pole)],
        Centre = f => f[0],
        PositiveGiven = f => [f[0]],
        Lower = (b, a) => b.Power(a[0], a[1]),
    };

    public static readonly Function Sqrt = new("sqrt", WideMath.Sqrt, IntervalMath.Sqrt)
    {
        Cost = 4,
        Beyond = (a, _) => Extended.Power(a, 0.5),
        Slope = x => 0.5 / Root(x),
        Domain = f => AtMost(0, f[0]),
        Breaks = f => [new(f[0], BreakKind.Kink)],
        Direction = 1,
        Inverse = (y, _) => Square(y),
        Lower = (b, a) => b.Sqrt(a[0]),
    };

    public static readonly Function Cbrt = new(
        "cbrt", WideMath.Cbrt, a => IntervalMath.Increasing(WideMath.Cbrt, a, Interval.Entire, Interval.Entire))
    {
        Cost = ElementaryCost,
        Beyond = (a, _) => Extended.FromLog(a.Sign, a.Log / 3),
        Derive = (f, d) => d[0] / (3 * Square(f)),
        Breaks = f => [new(f[0], BreakKind.Kink)],
        Direction = 1,
        SignOf = f => f[0],
        Inverse = (y, _) => Raise(y, 3),
        Lower = (b, a) => b.Cbrt(a[0]),
    };

    public static Expr Square(Expr x) => Power.Of(x, 2);

    // The rows refer to one another through these, since a field may not be read before it is set.
    private static Expr Raise(Expr x, Expr exponent) => Power.Of(x, exponent);

    private static Expr Root(Expr x) => Sqrt.Of(x);

    private static Expr Ln(Expr x) => Log.Of(x);

    private static Expr AtMost(Expr a, Expr b) => LessOrEqual.Of(a, b);

    private static Expr Either(Expr a, Expr b) => Or.Of(a, b);

    private static Expr IsWhole(Expr x) => Equal.Of(x, Floor.Of(x));

    /// <summary>One term of the chain rule, which is absent if the argument is constant, whatever the other factor is.</summary>
    private static Expr Chain(Expr inner, Expr outer) => inner.Is(0) ? inner : inner * outer;
}
