using Variates.Compiler.Families;
using Variates.Compiler.Formulas;

namespace Variates.Compiler.Conditionals;

/// <summary>A family's variable, or its logarithm, as shift + scale * Y, where the law of Y depends on the shapes alone.</summary>
internal sealed record FamilyScaling(Expr Shift, Expr Scale, bool Logarithmic, IReadOnlyList<Expr> Shapes)
{
    /// <summary>
    /// Returns null for a family that has no location or scale. So it does for one whose density can have a pole away from its
    /// location, because the rounding of the shift would move more probability there than the tolerance allows.
    /// </summary>
    public static FamilyScaling? Of(FamilyCall call)
    {
        IReadOnlyList<Expr> arguments = call.Arguments;
        FamilyScaling Scaled(int index, Expr scale) => new(0, scale, Logarithmic: false, [.. arguments.Where((_, i) => i != index)]);
        FamilyScaling Located(bool logarithmic) => new(arguments[0], arguments[1], logarithmic, [.. arguments.Skip(2)]);
        FamilyScaling? own = call.Name switch
        {
            "normal" or "cauchy" or "laplace" or "logistic" or "gumbel" or "studentt" or "skewnormal" => Located(logarithmic: false),
            "skewedgeneralizederror" or "skewedgeneralizedt" => Located(logarithmic: false),
            "stable" => new(arguments[3], arguments[2], Logarithmic: false, [arguments[0], arguments[1]]),
            "lognormal" when call.IsPlain => Located(logarithmic: true),
            "burr" or "halfcauchy" or "halfnormal" or "loglogistic" or "pareto" or "rayleigh" => Scaled(0, arguments[0]),
            "inversegamma" or "weibull" => Scaled(1, arguments[1]),
            "exponential" => Scaled(0, 1 / arguments[0]),
            "gamma" or "erlang" => Scaled(1, 1 / arguments[1]),
            _ => null,
        };
        return own is null ? null : own with { Shift = call.Shift + (call.Factor * own.Shift), Scale = call.Factor * own.Scale };
    }
}
