using Variates.Compiler.Formulas;
using Variates.Compiler.Programs;
using Variates.Compiler.Routines;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// The quantiles of whole families in run-time operations. The arguments x are in the order of each family's parameters.
/// </summary>
internal static class FamilyInverses
{
    /// <summary>Below this size a shape is taken as 0, since its products would underflow.</summary>
    private const double FlatShape = 1e-200;

    /// <summary>The inverse in closed form, which is branch-free; null for a family that has none.</summary>
    public static Node? Closed(string family, Node u, Node[] x)
    {
        ProgramBuilder b = u.Builder;
        Node Hazard() => -b.Log1p(-u);
        Node LogOdds() => b.Log(u / (1 - u));
        Node Score() => b.NormalQuantile(u);
        Node Gumbel() => -b.Log(-b.Log(u));
        return family switch
        {
            "bernoulli" => b.LessOrEqual(1 - u, x[0]),
            "burr" => TimesExp(x[0], LogOfExpm1(Hazard() / x[2]) / x[1]),
            "cauchy" => x[0] + (x[1] * (b.Sin(Math.PI * (u - 0.5)) / b.Sin(Math.PI * b.Min(u, 1 - u)))),
            "discreteuniform" => b.Min(x[0] + b.Floor(u * (x[1] - x[0] + 1)), x[1]),
            "exponential" => Hazard() / x[0],
            "generalizedpareto" => x[0] + Stretched(x[1], x[2], Hazard()),
            "geometric" => 1 + b.Floor(b.Log1p(-u) / b.Log1p(-x[0])),
            "gev" => x[0] + Stretched(x[1], x[2], Gumbel()),
            "gumbel" => x[0] + (x[1] * Gumbel()),
            "halfcauchy" => x[0] * (b.Sin(0.5 * Math.PI * u) / b.Sin(0.5 * Math.PI * (1 - u))),
            "halfnormal" => x[0] * HalfNormal(u),
            "laplace" => x[0] + (x[1] * b.Odd(u - 0.5, -b.Log(2 * b.Min(u, 1 - u)))),
            "logistic" => x[0] + (x[1] * LogOdds()),
            "loglogistic" => TimesExp(x[0], LogOdds() / x[1]),
            "lognormal" => ExpOfSum(x[0], x[1] * Score()),
            "loguniform" => CutPareto(u, x[0], x[1], b.Constant(0)),
            "normal" => x[0] + (x[1] * Score()),
            "pareto" => TimesExp(x[0], Hazard() / x[1]),
            "rayleigh" => x[0] * b.Sqrt(2 * Hazard()),
            "triangular" => ByHalves(u, Triangle(u, x[0], x[1], x[2]), -Triangle(1 - u, -x[1], -x[0], -x[2])),
            "truncatedpareto" => CutPareto(u, x[0], x[2], x[1]),
            "uniform" => Uniform(u, x[0], x[1]),
            "weibull" => TimesExp(x[1], b.Log(Hazard()) / x[0]),
            _ => null,
        };
    }

    /// <summary>The inverse by a quick routine, which is NaN where that does not reach; null for a family that has none.</summary>
    public static Node? Quick(string family, Node u, Node[] x)
    {
        ProgramBuilder b = u.Builder;
        Node Gamma(Node level, Node shape) => b.Call(Routine.QuickGamma, level, shape);
        Node Odds(Node first, Node second) => b.Call(Routine.QuickOdds, u, first, second);
        Node PertShape(Node from, Node to) => 1 + (x[3] * (HalfWidth(from, to) / HalfWidth(x[0], x[1])));
        return family switch
        {
            "beta" => Odds(x[0], x[1]) / (1 + Odds(x[0], x[1])),
            "betascaled" => Divided(x[2], x[2] + x[3], Odds(x[0], x[1])),
            "binomial" => b.Call(Routine.QuickBinomial, u, x[0], x[1]),
            "chi" => b.Sqrt(2 * Gamma(u, 0.5 * x[0])),
            "chisquared" => 2 * Gamma(u, 0.5 * x[0]),
            "erlang" or "gamma" => Gamma(u, x[0]) / x[1],
            "fishersnedecor" => Odds(0.5 * x[0], 0.5 * x[1]) * (x[1] / x[0]),
            "inversegamma" => x[1] / Gamma(1 - u, x[0]),
            "negativebinomial" => b.Call(Routine.QuickNegativeBinomial, u, x[0], x[1]),
            "pert" => Divided(x[0], x[1], Odds(PertShape(x[0], x[2]), PertShape(x[2], x[1]))),
            "poisson" => b.Call(Routine.QuickPoisson, u, x[0]),
            "studentt" => x[0] + (x[1] * b.QuickStudent(u, x[2])),
            _ => null,
        };
    }

    /// <summary>Takes each half of the law from a formula that is measured from its own end.</summary>
    private static Node ByHalves(Node u, Node lower, Node upper) =>
        u.Builder.Select(u.Builder.Less(u, u.Builder.Constant(0.5)), lower, upper);

    /// <summary>The whole width of an interval might overflow.</summary>
    private static Node HalfWidth(Node from, Node to) => (0.5 * to) - (0.5 * from);

    /// <summary>The point that divides an interval at the given odds.</summary>
    private static Node Divided(Node from, Node to, Node odds)
    {
        ProgramBuilder b = odds.Builder;
        Node half = HalfWidth(from, to) / (1 + odds);
        return b.Select(b.Less(odds, b.Constant(1)), from + (2 * odds * half), to - (2 * half));
    }

    private static Node Uniform(Node u, Node lower, Node upper)
    {
        Node half = HalfWidth(lower, upper);
        return ByHalves(u, lower + (2 * u * half), upper - (2 * (1 - u) * half));
    }

    /// <summary>The triangular quantile for a tail p of at most 1/2. A width of 0 makes the shares NaN, which Max turns into 0.</summary>
    private static Node Triangle(Node p, Node lower, Node upper, Node mode)
    {
        ProgramBuilder b = p.Builder;
        Node half = HalfWidth(lower, upper);
        Node rising = b.Max(HalfWidth(lower, mode) / half, b.Constant(0));
        Node falling = b.Max(HalfWidth(mode, upper) / half, b.Constant(0));
        Node pastMode = (rising + (p * falling)) / (1 + b.Sqrt((1 - p) * falling));
        Node halfOffset = half * b.Select(b.Less(p, rising), b.Sqrt(p * rising), pastMode);
        return lower + halfOffset + halfOffset;
    }

    /// <summary>Near 0 the series is used, since (1 - u) / 2 has lost the digits of u there.</summary>
    private static Node HalfNormal(Node u)
    {
        // The first term that is left out is below 1e-13 of the sum, and above this the rounding of 1 - u is too.
        const double SeriesReach = 0.005;
        ProgramBuilder b = u.Builder;
        Node leading = u * Math.Sqrt(0.5 * Math.PI);
        Node square = leading * leading;
        Node series = leading * (1 + (square * ((1.0 / 6) + (square * (7.0 / 120)))));
        return b.Select(b.Less(u, b.Constant(SeriesReach)), series, -b.NormalQuantile(0.5 * (1 - u)));
    }

    /// <summary>scale * exp(exponent), in two halves, since exp alone may overflow or underflow where the product does not.</summary>
    private static Node TimesExp(Node scale, Node exponent)
    {
        // A half that stays finite cannot turn a scale of 0 into NaN.
        const double GreatestHalf = 709;
        ProgramBuilder b = scale.Builder;
        Node half = b.Exp(b.Min(0.5 * exponent, b.Constant(GreatestHalf)));
        return scale * half * half;
    }

    /// <summary>exp(a + b), with the rounding of the sum put back, which would show beside a small b.</summary>
    private static Node ExpOfSum(Node a, Node b)
    {
        ProgramBuilder builder = a.Builder;
        Node sum = a + b;
        Node share = sum - a;
        Node lost = (a - (sum - share)) + (b - share);
        return builder.Exp(sum) * (1 + builder.Clamp(lost, -0.5, 0.5));
    }

    private static Node LogOfExpm1(Node x) => x + x.Builder.Log(-x.Builder.Expm1(-x));

    /// <summary>scale * (exp(shape y) - 1) / shape.</summary>
    private static Node Stretched(Node scale, Node shape, Node y)
    {
        // Beyond this, the 1 is lost in rounding, and exp may overflow where its product with a small scale does not.
        const double Large = 40;
        ProgramBuilder b = y.Builder;
        Node growth = shape * y;
        Node curved = b.Select(b.Less(b.Abs(shape), b.Constant(FlatShape)), y, b.Expm1(growth) / shape);
        return b.Select(b.Less(growth, b.Constant(Large)), scale * curved, TimesExp(scale / shape, growth));
    }

    /// <summary>The quantile of a density in proportion to x^(-1 - shape) between two positive ends.</summary>
    private static Node CutPareto(Node u, Node lower, Node upper, Node shape)
    {
        ProgramBuilder b = u.Builder;
        Node excess = (upper - lower) / lower;
        Node span = b.Select(b.Less(excess, b.Constant(double.MaxValue)), b.Log1p(excess), b.Log(upper) - b.Log(lower));
        Node flat = b.Less(shape, b.Constant(FlatShape));
        Node kept = -b.Expm1(-shape * span);
        Node beyond = b.Exp(-shape * span);
        Node fromLower = ByHalves(u, b.Log1p(-u * kept), b.Log(beyond + ((1 - u) * kept))) / -shape;
        Node fromUpper = b.Log1p((1 - u) * kept / beyond) / -shape;

        // The upper end is the better origin for the upper half, unless the law has all but died out before it.
        Node nearUpper = b.Less(b.Constant(0.5), u) * b.Select(flat, b.Constant(1), b.Less((1 - u) * kept, beyond));
        Node exponent = b.Select(nearUpper, b.Select(flat, (u - 1) * span, fromUpper), b.Select(flat, u * span, fromLower));
        return TimesExp(b.Select(nearUpper, upper, lower), exponent);
    }
}
