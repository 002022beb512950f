using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;

namespace Variates.Compiler.Formulas;

/// <summary>
/// The special functions in run-time operations, to about 1e-14: each is an elementary factor that carries its tails,
/// times a smooth function of a bounded variable, read from a table.
/// </summary>
internal static class SpecialForms
{
    // The tail of the normal law at z is exp(-z^2 / 2) times t times a function of t = Knee / (Knee + z), smooth on [0, 1].
    private const double Knee = 3;

    // Beyond this score the normal tail is 0 as a double.
    private const double FurthestScore = 40;

    // Below this, erf comes from its own table, since 1 - erfc would cancel.
    private const double SmallErf = 0.5;

    // The quantile's tails are tabulated in r = (-log p)^(-1/4), from the least double up to p = CentralTail.
    private const double CentralTail = 0.2;
    private const double LeastRoot = 0.19;
    private const double GreatestRoot = 0.89;

    // Stirling's series is tabulated from here up, and smaller arguments are shifted by as much.
    private const int Shift = 2;

    private static readonly Lazy<FittedTable> ScaledTail = new(() => new(0, 1, 32, t => ScaledNormalTail((Knee / t) - Knee) / t));

    private static readonly Lazy<FittedTable> ErfOverArgument = new(() => new(
        0, SmallErf * SmallErf, 2, s => WideMath.Erf(WideMath.Sqrt(s)) / WideMath.Sqrt(s)));

    private static readonly Lazy<FittedTable> CentralQuantile = new(() => new(
        0, (0.5 - CentralTail) * (0.5 - CentralTail), 16, s => WideMath.NormalQuantile(0.5 + WideMath.Sqrt(s)) / WideMath.Sqrt(s)));

    private static readonly Lazy<FittedTable> TailQuantile = new(() => new(
        LeastRoot, GreatestRoot, 32, r => -WideMath.NormalQuantile(WideMath.Exp(-WideMath.Pow(r, -4))) * r * r));

    private static readonly Lazy<FittedTable> StirlingRest = new(() => new(
        0, 1.0 / Shift, 16, t => WideMath.LogGamma(1 / t) + (((1 / t) - 0.5) * WideMath.Log(t)) + (1 / t)));

    public static Node NormalCdf(this ProgramBuilder b, Node x)
    {
        Node z = b.Min(b.Constant(FurthestScore), b.Abs(x)), tail = b.Gaussian(z, 0.5) * b.ScaledTailAt(z);
        return b.Select(b.IsNegative(x), tail, 1 - tail);
    }

    public static Node Erfc(this ProgramBuilder b, Node x)
    {
        Node tail = b.ErfcOfSize(x);
        return b.Select(b.IsNegative(x), 2 - tail, tail);
    }

    public static Node Erf(this ProgramBuilder b, Node x) =>
        b.Select(b.Less(b.Abs(x), b.Constant(SmallErf)), x * ErfOverArgument.Value.At(x * x), b.Odd(x, 1 - b.ErfcOfSize(x)));

    /// <summary>Finite at 0 and 1 too, since an argument comes there only by rounding, and a draw may not be infinite.</summary>
    public static Node NormalQuantile(this ProgramBuilder b, Node p)
    {
        Node upper = b.Max(b.Constant(ProgramBuilder.LeastTail / 2), 1 - p), lower = b.Max(b.Constant(double.Epsilon), p);
        Node offset = p - 0.5, tail = b.Min(upper, lower), depth = b.Sqrt(-b.Log(tail));
        Node outer = depth * TailQuantile.Value.At(b.Max(b.Constant(LeastRoot), 1 / b.Sqrt(depth)));
        return b.Select(b.Less(tail, b.Constant(CentralTail)), b.Odd(offset, outer), offset * CentralQuantile.Value.At(offset * offset));
    }

    /// <summary>For a positive argument, and NaN for a negative one. Near its zeros at 1 and 2 the error is absolute.</summary>
    public static Node LogGamma(this ProgramBuilder b, Node x)
    {
        Node small = b.Less(x, b.Constant(Shift)), y = b.Select(small, x + Shift, x);
        Node shifted = b.Select(b.IsNegative(x), b.Constant(-1), b.Select(small, x * (x + 1), b.Constant(1)));
        return ((y - 0.5) * b.Log(y)) - y + StirlingRest.Value.At(1 / y) - b.Log(shifted);
    }

    public static Node Gamma(this ProgramBuilder b, Node x) => b.Exp(b.LogGamma(x));

    /// <summary>For n above -1. It is 0 unless k lies strictly between -1 and n + 1, as it is for whole numbers.</summary>
    public static Node Choose(this ProgramBuilder b, Node n, Node k) => b.Select(
        b.Less(b.Constant(-1), b.Min(k, n - k)),
        b.Exp(b.LogGamma(n + 1) - b.LogGamma(k + 1) - b.LogGamma(n - k + 1)),
        b.Constant(0));

    private static Node ErfcOfSize(this ProgramBuilder b, Node x)
    {
        Node size = b.Min(b.Constant(FurthestScore), b.Abs(x));
        return 2 * b.Gaussian(size, 1) * b.ScaledTailAt(size * Math.Sqrt(2));
    }

    private static Node ScaledTailAt(this ProgramBuilder b, Node z)
    {
        Node t = Knee / (Knee + z);
        return t * ScaledTail.Value.At(t);
    }

    /// <summary>exp(-rate * z^2), with z cut into a short head whose square is exact and a rest, since exp magnifies rounding.</summary>
    private static Node Gaussian(this ProgramBuilder b, Node z, double rate)
    {
        const double Grid = 1 << 20;
        Node head = b.Floor(z * Grid) * (1 / Grid), rest = rate * (z - head) * (z + head);

        // The rest is below 1e-4, where four terms of the series of exp are exact.
        return b.Exp(-rate * head * head) * (1 - (rest * (1 - (rest * (0.5 - (rest * (1.0 / 6)))))));
    }

    private static Wide ScaledNormalTail(Wide z) => WideMath.NormalCdf(-z) * WideMath.Exp(0.5 * z * z);
}
