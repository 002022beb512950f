using Variates.Compiler.Numerics;
using static Variates.Compiler.Numerics.IntervalMath;

namespace Variates.Compiler.Formulas;

// The error function and the gamma function, with their relatives.
internal static partial class Functions
{
    public static readonly Function Erf = new(
        "erf", WideMath.Erf, a => Increasing(WideMath.Erf, a, Interval.Entire, Interval.Unit, SpecialError))
    {
        Cost = SpecialCost,
        Slope = ErfSlope,
        Centre = f => f[0],
        Direction = 1,
        SignOf = f => f[0],
        Inverse = (y, _) => Probit((1 + y) / 2) / WideMath.Sqrt(2),
        Lower = (b, a) => b.Erf(a[0]),
    };

    public static readonly Function Erfc = new(
        "erfc", WideMath.Erfc, a => Positive(Decreasing(WideMath.Erfc, a, Interval.Entire, new(0, 2), SpecialError)))
    {
        Cost = SpecialCost,
        Beyond = (a, _) => a.Value > 1 ? NormalTail(a.Value * WideMath.Sqrt(2)) * (Wide)2 : WideMath.Erfc(a.Value),
        Slope = x => -ErfSlope(x),
        Centre = f => f[0],
        Direction = -1,
        SignOf = _ => 1,
        Inverse = (y, _) => Probit(y / 2) / -WideMath.Sqrt(2),
        Lower = (b, a) => b.Erfc(a[0]),
    };

    public static readonly Function NormalCdf = new(
        "normcdf",
        WideMath.NormalCdf,
        a => Positive(Increasing(WideMath.NormalCdf, a, Interval.Entire, Interval.Probability, SpecialError)))
    {
        Cost = SpecialCost,
        Beyond = (a, _) => a.Value < -1 ? NormalTail(-a.Value) : WideMath.NormalCdf(a.Value),
        Slope = NormalDensity,
        Centre = f => f[0],
        Direction = 1,
        SignOf = _ => 1,
        Inverse = (y, _) => Probit(y),
        Integral = x => (x * Gaussian(x)) + NormalDensity(x),
        Lower = (b, a) => b.NormalCdf(a[0]),
    };

    public static readonly Function NormalQuantile = new(
        "norminv",
        WideMath.NormalQuantile,
        a => Increasing(WideMath.NormalQuantile, a, Interval.Probability, Interval.Entire, SpecialError))
    {
        Cost = 3 * SpecialCost,
        Intended = (a, _) => WideMath.NormalQuantile(OntoUnit(a)),
        Simplify = a => a[0].As(NormalCdf)?[0],
        Derive = (f, d) => d[0] * RootOfTwoPi * Exponential(0.5 * Square(f)),
        Domain = f => NoneNegative(f[0], 1 - f[0]),
        Breaks = f => [new(f[0], BreakKind.Pole), new(1 - f[0], BreakKind.Pole)],
        Direction = 1,
        SignOf = f => f[0] - 0.5,
        Inverse = (y, _) => NormalCdf.Of(y),
        Lower = (b, a) => b.NormalQuantile(a[0]),
    };

    /// <summary>The derivatives of lgamma: the order, which is a constant, and the argument.</summary>
    public static readonly Function Polygamma = new(
        "polygamma", (n, a) => WideMath.Polygamma((int)(double)n, a), (n, a) => IntervalGamma.Polygamma((int)(double)n.Low, a))
    {
        Cost = SpecialCost,
        Derive = (f, d) => d[1] * f.Function.Of(f[0] + 1, f[1]),
        Breaks = f => [GammaPoles(f[1])],
    };

    public static readonly Function Gamma = new("gamma", WideMath.Gamma, IntervalGamma.Gamma)
    {
        Cost = SpecialCost,
        Intended = (a, _) => WideMath.Gamma(Rounding.Snap(a)),
        Beyond = (a, _) => a.Sign > 0 ? Extended.FromLog(1, WideMath.LogGamma(a.Value)) : WideMath.Gamma(a.Value),
        Derive = (f, d) => d[0] * f * Digamma(f[0]),
        Breaks = f => [GammaPoles(f[0])],
        PositiveGiven = f => [f[0]],
        Lower = (b, a) => b.Gamma(a[0]),
    };

    public static readonly Function LogGamma = new("lgamma", WideMath.LogGamma, IntervalGamma.LogGamma)
    {
        Cost = SpecialCost,
        TermSize = _ => 1,
        Slope = Digamma,
        Breaks = f => [GammaPoles(f[0])],
        Lower = (b, a) => b.LogGamma(a[0]),
    };

    public static readonly Function Beta = new("beta", WideMath.Beta, IntervalGamma.Beta)
    {
        Cost = 3 * SpecialCost,
        Derive = (f, d) => f * (Chain(d[0], Digamma(f[0])) + Chain(d[1], Digamma(f[1])) - Chain(d[0] + d[1], Digamma(f[0] + f[1]))),
        Domain = f => NoneNegative(f[0], f[1]),
        Breaks = f => [new(f[0], BreakKind.Pole), new(f[1], BreakKind.Pole)],
        SignOf = _ => 1,
        Lower = (b, a) => b.Exp(b.LogGamma(a[0]) + b.LogGamma(a[1]) - b.LogGamma(a[0] + a[1])),
    };

    public static readonly Function Choose = new(
        "choose", (n, k) => WideMath.Choose(Rounding.Snap(n), Rounding.Snap(k)), IntervalGamma.Choose)
    {
        Cost = 3 * SpecialCost,
        Beyond = (n, k) => k.Sign >= 0 && k.Value <= n.Value
            ? Extended.FromLog(1, LogChoose(n.Value, k.Value))
            : WideMath.Choose(n.Value, k.Value),
        Derive = (f, d) =>
            f * (Chain(d[0], Digamma(f[0] + 1)) - Chain(d[1], Digamma(f[1] + 1)) - Chain(d[0] - d[1], Digamma(f[0] - f[1] + 1))),
        Breaks = f => [GammaPoles(f[0] + 1)],
        PositiveGiven = f => [f[0] + 1, f[1] + 1, f[0] - f[1] + 1],
        KeepsWhole = true,
        Lower = (b, a) => b.Choose(a[0], a[1]),
    };

    public static readonly Function GammaLower = new("gammainc", WideMath.GammaLower, IntervalGamma.Lower)
    {
        Cost = 4 * SpecialCost,
        Derive = (f, d) => d[0].Is(0) ? d[1] * GammaDensity(f[0], f[1]) : Wide.NaN,
        Domain = f => NoneNegative(f[0], f[1]),
        Breaks = f => [new(f[1], BreakKind.Kink)],
        Centre = f => f[1] - f[0],
        SignOf = f => f[1],
    };

    /// <summary>What 1 - gammainc(a, x) becomes, so that it keeps its digits.</summary>
    public static readonly Function GammaUpper = new("gammaincc", WideMath.GammaUpper, IntervalGamma.Upper)
    {
        Cost = 4 * SpecialCost,
        Derive = (f, d) => d[0].Is(0) ? -d[1] * GammaDensity(f[0], f[1]) : Wide.NaN,
        Domain = f => NoneNegative(f[0], f[1]),
        Breaks = f => [new(f[1], BreakKind.Kink)],
        Centre = f => f[1] - f[0],
        SignOf = _ => 1,
    };

    public static readonly Function BetaRegularized = new(
        "betainc", 3, (a, b, x) => WideMath.BetaRegularized(a, b, x > 1 ? OntoUnit(x) : x), IntervalGamma.BetaRegularized)
    {
        Cost = 8 * SpecialCost,
        Derive = (f, d) => d[0].Is(0) && d[1].Is(0)
            ? d[2] * Raise(f[2], f[0] - 1) * Raise(Cancellation.Complement(f[2]), f[1] - 1) / Beta.Of(f[0], f[1])
            : Wide.NaN,
        Domain = f => NoneNegative(f[0], f[1], f[2], 1 - f[2]),
        Breaks = f => [new(f[2], BreakKind.Kink), new(1 - f[2], BreakKind.Kink)],
        Centre = f => f[2] - (f[0] / (f[0] + f[1])),
        SignOf = f => f[2],
    };

    private static Wide RootOfTwoPi => WideMath.Sqrt(2 * WideMath.Pi);

    private static Expr Exponential(Expr x) => Exp.Of(x);

    private static Expr Gaussian(Expr x) => NormalCdf.Of(x);

    private static Expr NormalDensity(Expr x) => Exp.Of(-0.5 * Square(x)) / RootOfTwoPi;

    private static Expr Probit(Expr p) => NormalQuantile.Of(p);

    private static Expr Digamma(Expr x) => Polygamma.Of(0, x);

    private static Expr ErfSlope(Expr x) => 2 / WideMath.Sqrt(WideMath.Pi) * Exp.Of(-Square(x));

    private static Expr GammaDensity(Expr shape, Expr x) => Raise(x, shape - 1) * Exp.Of(-x) / Gamma.Of(shape);

    private static Wide LogChoose(Wide n, Wide k) => WideMath.LogGamma(n + 1) - WideMath.LogGamma(k + 1) - WideMath.LogGamma(n - k + 1);

    private static Break GammaPoles(Expr x) => new(x, BreakKind.Pole, Periodic: true, Greatest: 0);

    private static Expr NoneNegative(params Expr[] values) => values.Select(value => AtMost(0, value)).Aggregate((a, b) => And.Of(a, b));

    // The first term of Mills's ratio, which is exact to rounding where the tail itself underflows.
    private static Extended NormalTail(Wide z) => Extended.FromLog(1, (-0.5 * z * z) - WideMath.Log(z * RootOfTwoPi));
}
