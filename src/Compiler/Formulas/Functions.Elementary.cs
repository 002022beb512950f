using Variates.Compiler.Numerics;
using static Variates.Compiler.Numerics.IntervalMath;

namespace Variates.Compiler.Formulas;

// Exponentials, logarithms, and the circular and hyperbolic functions.
internal static partial class Functions
{
    // A sine within its angle's rounding of 0 is taken to be 0. Larger angles than this get no larger allowance.
    private const double LargestAngle = 1e6;

    public static readonly Function Exp = new("exp", WideMath.Exp, IntervalMath.Exp)
    {
        Cost = ElementaryCost,
        Beyond = (a, _) => Extended.FromLog(1, a.Value),
        Derive = (f, d) => d[0] * f,
        Direction = 1,
        SignOf = _ => 1,
        Inverse = (y, _) => Ln(y),
        Integral = Exponential,
        Lower = (b, a) => b.Exp(a[0]),
    };

    public static readonly Function Expm1 = new(
        "expm1", WideMath.Expm1, a => Increasing(WideMath.Expm1, a, Interval.Entire, Interval.From(-1)))
    {
        Cost = ElementaryCost,
        Beyond = (a, _) => a.Value > 1 ? Extended.FromLog(1, a.Value) : a.Value < -1 ? -Wide.One : a,
        Slope = x => Exp.Of(x),
        Direction = 1,
        SignOf = f => f[0],
        Inverse = (y, _) => Ln(1 + y),
        Integral = x => Exp.Of(x) - x,
        Lower = (b, a) => b.Expm1(a[0]),
    };

    public static readonly Function Log = new("log", WideMath.Log, IntervalMath.Log)
    {
        Cost = ElementaryCost,
        TermSize = _ => 1,
        Beyond = (a, _) => a.Sign < 0 ? Wide.NaN : a.Log,
        Simplify = a => Simplification.Logarithm(a[0]),
        Derive = (f, d) => d[0] / f[0],
        Domain = f => AtMost(0, f[0]),
        Breaks = f => [new(f[0], BreakKind.Pole)],
        Direction = 1,
        SignOf = f => f[0] - 1,
        Inverse = (y, _) => Exp.Of(y),
        Integral = x => x * (Ln(x) - 1),
        Lower = (b, a) => b.Log(a[0]),
    };

    public static readonly Function Log1p = new(
        "log1p", WideMath.Log1p, a => Increasing(WideMath.Log1p, a, Interval.From(-1), Interval.Entire))
    {
        Cost = ElementaryCost,
        Intended = (a, _) => WideMath.Log1p(OntoUnit(a)),
        Beyond = (a, _) => a.Value > 1 ? a.Log : a.Value < -1 ? Wide.NaN : a,
        Simplify = a => a[0].As(Expm1)?[0],
        Derive = (f, d) => d[0] / (1 + f[0]),
        Domain = f => AtMost(0, 1 + f[0]),
        Breaks = f => [new(1 + f[0], BreakKind.Pole)],
        Direction = 1,
        SignOf = f => f[0],
        Inverse = (y, _) => Expm1.Of(y),
        Integral = x => ((1 + x) * Ln(1 + x)) - x,
        Lower = (b, a) => b.Log1p(a[0]),
    };

    public static readonly Function Sin = new("sin", WideMath.Sin, IntervalMath.Sin)
    {
        Cost = ElementaryCost,
        Intended = (a, _) => WithoutNoise(WideMath.Sin(a), a),
        TermSize = AngleSize,
        Slope = x => Cosine(x),
        HalfTurns = f => f[0] / WideMath.Pi,
        Inverse = (y, near) => OnArc(ArcSine(y), Wide.Floor((near / WideMath.Pi) + 0.5)),
        Integral = x => -Cosine(x),
        Lower = (b, a) => b.Sin(a[0]),
    };

    public static readonly Function Cos = new("cos", WideMath.Cos, IntervalMath.Cos)
    {
        Cost = ElementaryCost,
        Intended = (a, _) => WithoutNoise(WideMath.Cos(a), a),
        TermSize = AngleSize,
        Slope = x => -Sin.Of(x),
        HalfTurns = f => (f[0] / WideMath.Pi) - 0.5,
        Inverse = (y, near) => OnArc(ArcCosine(y), 2 * Wide.Floor((near / (2 * WideMath.Pi)) + 0.5), WideMath.Sin(near).Sign < 0),
        Integral = x => Sin.Of(x),
        Lower = (b, a) => b.Cos(a[0]),
    };

    public static readonly Function Tan = new("tan", WideMath.Tan, IntervalMath.Tan)
    {
        Cost = 2 * ElementaryCost,
        TermSize = AngleSize,
        Slope = x => 1 / Square(Cos.Of(x)),
        Breaks = f => [new((f[0] / WideMath.Pi) - 0.5, BreakKind.Pole, Periodic: true)],
        HalfTurns = f => f[0] / WideMath.Pi,
        Inverse = (y, near) => ArcTangent(y) + (WideMath.Pi * Wide.Floor((near / WideMath.Pi) + 0.5)),
        Integral = x => -Ln(Root(Square(Cosine(x)))),
        Lower = (b, a) => b.Sin(a[0]) / b.Cos(a[0]),
    };

    public static readonly Function Asin = new("asin", WideMath.Asin, a => Increasing(WideMath.Asin, a, Interval.Unit, Interval.Entire))
    {
        Cost = 2 * ElementaryCost,
        Intended = (a, _) => WideMath.Asin(OntoUnit(a)),
        Slope = x => 1 / Root(1 - Square(x)),
        Domain = WithinUnit,
        Breaks = f => UnitEnds(f, BreakKind.Kink),
        Direction = 1,
        SignOf = f => f[0],
        Inverse = (y, _) => Sin.Of(y),
        Lower = (b, a) => b.Asin(a[0]),
    };

    public static readonly Function Acos = new("acos", WideMath.Acos, a => Decreasing(WideMath.Acos, a, Interval.Unit, Interval.From(0)))
    {
        Cost = 2 * ElementaryCost,
        Intended = (a, _) => WideMath.Acos(OntoUnit(a)),
        Slope = x => -1 / Root(1 - Square(x)),
        Domain = WithinUnit,
        Breaks = f => UnitEnds(f, BreakKind.Kink),
        Direction = -1,
        SignOf = f => 1 - f[0],
        Inverse = (y, _) => Cos.Of(y),
        Lower = (b, a) => b.Acos(a[0]),
    };

    public static readonly Function Atan = new("atan", WideMath.Atan, a => Increasing(WideMath.Atan, a, Interval.Entire, Interval.Entire))
    {
        Cost = 2 * ElementaryCost,
        Slope = x => 1 / (1 + Square(x)),
        Centre = f => f[0],
        Direction = 1,
        SignOf = f => f[0],
        Inverse = (y, _) => Tan.Of(y),
        Lower = (b, a) => b.Atan(a[0]),
    };

    public static readonly Function Sinh = new("sinh", WideMath.Sinh, a => Increasing(WideMath.Sinh, a, Interval.Entire, Interval.Entire))
    {
        Cost = ElementaryCost,
        Beyond = (a, _) => a.Value.IsZero ? a : Extended.FromLog(a.Sign, Wide.Abs(a.Value) - WideMath.Ln2),
        Slope = x => HyperbolicCosine(x),
        Direction = 1,
        SignOf = f => f[0],
        Inverse = (y, _) => AreaSine(y),
        Integral = HyperbolicCosine,
        Lower = (b, a) => b.Sinh(a[0]),
    };

    public static readonly Function Cosh = new(
        "cosh", WideMath.Cosh, a => Increasing(WideMath.Cosh, IntervalMath.Abs(a), Interval.From(0), Interval.From(1)))
    {
        Cost = ElementaryCost,
        Beyond = (a, _) => a.Value.IsZero ? Wide.One : Extended.FromLog(1, Wide.Abs(a.Value) - WideMath.Ln2),
        Slope = x => Sinh.Of(x),
        Centre = f => f[0],
        SignOf = _ => 1,
        Inverse = (y, near) => near.Sign < 0 ? -AreaCosine(y) : AreaCosine(y),
        Integral = x => Sinh.Of(x),
        Lower = (b, a) => b.Cosh(a[0]),
    };

    public static readonly Function Tanh = new("tanh", WideMath.Tanh, a => Increasing(WideMath.Tanh, a, Interval.Entire, Interval.Unit))
    {
        Cost = ElementaryCost,
        Slope = x => 1 / Square(Cosh.Of(x)),
        Centre = f => f[0],
        Direction = 1,
        SignOf = f => f[0],
        Inverse = (y, _) => AreaTangent(y),
        Integral = x => Ln(Cosh.Of(x)),
        Lower = (b, a) => b.Tanh(a[0]),
    };

    public static readonly Function Asinh = new(
        "asinh", WideMath.Asinh, a => Increasing(WideMath.Asinh, a, Interval.Entire, Interval.Entire))
    {
        Cost = ElementaryCost,
        Slope = x => 1 / Root(1 + Square(x)),
        Centre = f => f[0],
        Direction = 1,
        SignOf = f => f[0],
        Inverse = (y, _) => Sinh.Of(y),
        Lower = (b, a) => b.Asinh(a[0]),
    };

    public static readonly Function Acosh = new(
        "acosh", WideMath.Acosh, a => Increasing(WideMath.Acosh, a, Interval.From(1), Interval.From(0)))
    {
        Cost = ElementaryCost,
        Intended = (a, _) => WideMath.Acosh(OntoUnit(a)),
        Slope = x => 1 / Root(Square(x) - 1),
        Domain = f => AtMost(0, f[0] - 1),
        Breaks = f => [new(f[0] - 1, BreakKind.Kink)],
        Direction = 1,
        SignOf = f => f[0] - 1,
        Inverse = (y, _) => Cosh.Of(y),
        Lower = (b, a) => b.Acosh(a[0]),
    };

    public static readonly Function Atanh = new("atanh", WideMath.Atanh, a => Increasing(WideMath.Atanh, a, Interval.Unit, Interval.Entire))
    {
        Cost = ElementaryCost,
        Intended = (a, _) => WideMath.Atanh(OntoUnit(a)),
        Slope = x => 1 / (1 - Square(x)),
        Domain = WithinUnit,
        Breaks = f => UnitEnds(f, BreakKind.Pole),
        Direction = 1,
        SignOf = f => f[0],
        Inverse = (y, _) => Tanh.Of(y),
        Lower = (b, a) => b.Atanh(a[0]),
    };

    private static Expr Cosine(Expr x) => Cos.Of(x);

    private static Expr HyperbolicCosine(Expr x) => Cosh.Of(x);

    private static Expr ArcSine(Expr x) => Asin.Of(x);

    private static Expr ArcCosine(Expr x) => Acos.Of(x);

    private static Expr ArcTangent(Expr x) => Atan.Of(x);

    private static Expr AreaSine(Expr x) => Asinh.Of(x);

    private static Expr AreaCosine(Expr x) => Acosh.Of(x);

    private static Expr AreaTangent(Expr x) => Atanh.Of(x);

    /// <summary>Moves the principal value of an inverse sine or cosine to the branch that lies some half turns away.</summary>
    private static Expr OnArc(Expr angle, Wide halfTurns) => OnArc(angle, halfTurns, !Rounding.IsEven(halfTurns));

    private static Expr OnArc(Expr angle, Wide halfTurns, bool backward) => (halfTurns * WideMath.Pi) + (backward ? -angle : angle);

    private static Wide AngleSize(Wide angle) => Wide.Min(Wide.Abs(angle), LargestAngle);

    private static Wide WithoutNoise(Wide value, Wide angle) => Rounding.IsNoise(value, AngleSize(angle)) ? Wide.Zero : value;

    /// <summary>Exactly 1 or -1 for a value within rounding of either, so that rounding cannot carry it out of a domain.</summary>
    private static Wide OntoUnit(Wide a) => Rounding.AreClose(Wide.Abs(a), 1) ? a.Sign : a;

    private static Expr WithinUnit(Call f) => And.Of(AtMost(0, 1 + f[0]), AtMost(0, 1 - f[0]));

    private static Break[] UnitEnds(Call f, BreakKind kind) => [new(1 + f[0], kind), new(1 - f[0], kind)];
}
