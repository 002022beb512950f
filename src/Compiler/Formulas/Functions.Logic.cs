using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;

namespace Variates.Compiler.Formulas;

// Comparisons, logic, and the functions that switch or step. An undefined operand gives an undefined result.
internal static partial class Functions
{
    public static readonly Function Less = Comparison("<", (a, b) => a < b && !Rounding.AreClose(a, b), (b, a) => b.Less(a[0], a[1]));

    public static readonly Function LessOrEqual = Comparison(
        "<=", (a, b) => a < b || Rounding.AreClose(a, b), (b, a) => b.LessOrEqual(a[0], a[1]));

    public static readonly Function Equal = new("==", (a, b) => Truth(a, b, Rounding.AreClose(a, b)), EncloseEqual)
    {
        Cost = 3,
        Breaks = f => [new(f[0] - f[1], BreakKind.Jump)],
        Lower = (b, a) => b.Equal(a[0], a[1]),
    };

    public static readonly Function Not = new("!", a => Truth(a, a, a.IsZero), a => Choice(a, Wide.Zero, Wide.One))
    {
        Simplify = a => a[0].As(Less) is { } less ? AtMost(less[1], less[0])
            : a[0].As(LessOrEqual) is { } most ? Less.Of(most[1], most[0])
            : null,
        Lower = (b, a) => b.Equal(a[0], b.Constant(0)),
    };

    public static readonly Function And = new(
        "&&", (a, b) => a.IsZero ? a : Truth(a, b, !b.IsZero), (a, b) => Choice(a, Choice(b, Wide.One, Wide.Zero), Wide.Zero))
    {
        ShortCircuits = true,
        Simplify = a => a[0] is Number ? (a[0].Is(0) ? 0 : AsTruth(a[1]))
            : a[1].Is(1) ? AsTruth(a[0])
            : a[1].Is(0) && a[0].IsTotal() ? a[1]
            : null,
        Lower = (b, a) => b.Select(a[0], b.Truth(a[1]), b.Constant(0)),
    };

    public static readonly Function Or = new(
        "||",
        (a, b) => a.IsZero ? Truth(b, b, !b.IsZero) : Truth(a, a, true),
        (a, b) => Choice(a, Wide.One, Choice(b, Wide.One, Wide.Zero)))
    {
        ShortCircuits = true,
        Simplify = a => a[0] is Number ? (a[0].Is(0) ? AsTruth(a[1]) : 1)
            : a[1].Is(0) ? AsTruth(a[0])
            : a[1].Is(1) && a[0].IsTotal() ? a[1]
            : null,
        Lower = (b, a) => b.Select(a[0], b.Constant(1), b.Truth(a[1])),
    };

    public static readonly Function Conditional = new("?:", 3, (c, a, b) => c.IsNaN ? c : c.IsZero ? b : a, Choice)
    {
        ShortCircuits = true,
        Simplify = a => a[0] is Number ? a[a[0].Is(0) ? 2 : 1] : a[1] == a[2] && a[0].IsTotal() ? a[1] : null,
        Derive = (f, d) => If(f[0], d[1], d[2]),
        KeepsWhole = true,
        Lower = (b, a) => b.Select(a[0], a[1], a[2]),
    };

    public static readonly Function Sign = new("sign", a => a.IsNaN ? a : a.Sign, a => new(a.Low.Sign, a.High.Sign))
    {
        Breaks = f => [new(f[0], BreakKind.Jump)],
        SignOf = f => f[0],
        KeepsWhole = true,
        Lower = (b, a) => b.IsNegative(-a[0]) - b.IsNegative(a[0]),
    };

    public static readonly Function Abs = new("abs", Wide.Abs, IntervalMath.Abs)
    {
        Beyond = (a, _) => a.Sign < 0 ? -a : a,
        Slope = x => Sign.Of(x),
        Breaks = f => [new(f[0], BreakKind.Kink)],
        SignOf = f => Square(f[0]),
        Inverse = (y, near) => near.Sign < 0 ? -y : y,
        KeepsWhole = true,
        Integral = x => 0.5 * x * Sign.Of(x) * x,
        Lower = (b, a) => b.Abs(a[0]),
    };

    public static readonly Function Min = new("min", Wide.Min, (a, b) => new(Wide.Min(a.Low, b.Low), Wide.Min(a.High, b.High)))
    {
        Derive = (f, d) => If(Less.Of(f[0], f[1]), d[0], d[1]),
        Breaks = f => [new(f[0] - f[1], BreakKind.Kink)],
        PositiveGiven = f => [f[0], f[1]],
        KeepsWhole = true,
        Lower = (b, a) => b.Min(a[0], a[1]),
    };

    public static readonly Function Max = new("max", Wide.Max, (a, b) => new(Wide.Max(a.Low, b.Low), Wide.Max(a.High, b.High)))
    {
        Derive = (f, d) => If(Less.Of(f[0], f[1]), d[1], d[0]),
        Breaks = f => [new(f[0] - f[1], BreakKind.Kink)],
        KeepsWhole = true,
        Lower = (b, a) => b.Max(a[0], a[1]),
    };

    public static readonly Function Floor = new("floor", WholePart, a => new(WholePart(a.Low), WholePart(a.High)))
    {
        Cost = 4,
        Breaks = f => [new(f[0], BreakKind.Jump, Periodic: true)],
        PositiveGiven = f => [f[0]],
        KeepsWhole = true,
        Lower = (b, a) => b.Floor(a[0]),
    };

    public static bool IsComparison(Function function) => function == Less || function == LessOrEqual || function == Equal;

    /// <summary>The formula as 1 or 0: a number other than 0 counts as true.</summary>
    public static Expr AsTruth(Expr x) =>
        x is Call { Function: var f } && (IsComparison(f) || f == And || f == Or || f == Not) ? x : Not.Of(Equal.Of(x, 0));

    private static Expr If(Expr condition, Expr then, Expr otherwise) => Conditional.Of(condition, then, otherwise);

    private static Wide WholePart(Wide a) => Wide.Floor(Rounding.Snap(a));

    private static Wide Truth(Wide a, Wide b, bool holds) => a.IsNaN || b.IsNaN ? Wide.NaN : holds ? Wide.One : Wide.Zero;

    private static Function Comparison(string name, Func<Wide, Wide, bool> holds, Func<ProgramBuilder, Node[], Node> lower) =>
        new(name, (a, b) => Truth(a, b, holds(a, b)), (a, b) => new(holds(a.High, b.Low) ? 1 : 0, holds(a.Low, b.High) ? 1 : 0))
        {
            Cost = 3,
            Breaks = f => [new(f[0] - f[1], BreakKind.Jump)],
            Lower = lower,
        };

    private static Interval EncloseEqual(Interval a, Interval b) => LessOrEqual.Enclose(a, b, b).Least(LessOrEqual.Enclose(b, a, a));

    private static Interval Choice(Interval condition, Interval then, Interval otherwise) =>
        !condition.Contains(Wide.Zero) ? then : condition.IsPoint ? otherwise : then.Hull(otherwise);
}
