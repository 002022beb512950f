using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Sums;

/// <summary>A formula as shift + scale * core, where the core is exp(exponent * x) or x^exponent.</summary>
internal sealed record FormulaShape(Wide Shift, Wide Scale, Wide Exponent)
{
    /// <summary>Returns null unless the formula is a shifted and scaled exp(c x + d), or such a power of a positive number.</summary>
    public static FormulaShape? AsExponential(Expr formula) => Match(formula, core =>
    {
        Expr? logarithm = core.As(Exp)?.Arguments is [var argument] ? argument
            : core.As(Power)?.Arguments is [Number { Value.Sign: > 0 } radix, var exponent] ? WideMath.Log(radix.Value) * exponent
            : null;
        return logarithm is not null && Algebra.Coefficients(logarithm, 0, 1) is [Number offset, Number rate]
            ? new(0, WideMath.Exp(offset.Value), rate.Value)
            : null;
    });

    /// <summary>Returns null unless the formula is a shifted and scaled x^c, sqrt(x) or 1 / x.</summary>
    public static FormulaShape? AsPower(Expr formula) => Match(formula, core =>
        core.As(Power)?.Arguments is [Variable, Number exponent] ? new(0, 1, exponent.Value)
        : core.As(Sqrt)?.Arguments is [Variable] ? new(0, 1, 0.5)
        : core is Variable ? new(0, 1, 1)
        : null);

    /// <summary>The moments of the formula, given those of its core.</summary>
    public Moments? Around(Moments? core) =>
        core is var (mean, variance) ? new(Shift + (Scale * mean), Scale * Scale * variance) : null;

    /// <summary>Peels off the arithmetic with constants, and gives what is left to <paramref name="matchCore"/>.</summary>
    private static FormulaShape? Match(Expr formula, Func<Expr, FormulaShape?> matchCore)
    {
        FormulaShape? Inner(Expr inner, Wide scale, Wide shift) => Match(inner, matchCore) is { } shape
            ? shape with { Shift = shift + (scale * shape.Shift), Scale = scale * shape.Scale }
            : null;
        FormulaShape? Reciprocal(Wide numerator, Expr inner) => Match(inner, matchCore) is { Shift.IsZero: true } shape
            ? new(0, numerator / shape.Scale, -shape.Exponent)
            : null;

        return formula switch
        {
            _ when formula.As(Add)?.Arguments is [Number left, var right] => Inner(right, 1, left.Value),
            _ when formula.As(Add)?.Arguments is [var left, Number right] => Inner(left, 1, right.Value),
            _ when formula.As(Subtract)?.Arguments is [Number left, var right] => Inner(right, -1, left.Value),
            _ when formula.As(Subtract)?.Arguments is [var left, Number right] => Inner(left, 1, -right.Value),
            _ when formula.As(Multiply)?.Arguments is [Number left, var right] => Inner(right, left.Value, 0),
            _ when formula.As(Multiply)?.Arguments is [var left, Number right] => Inner(left, right.Value, 0),
            _ when formula.As(Divide)?.Arguments is [Number left, var right] => Reciprocal(left.Value, right),
            _ when formula.As(Divide)?.Arguments is [var left, Number right] => Inner(left, 1 / right.Value, 0),
            _ when formula.As(Negate)?.Arguments is [var operand] => Inner(operand, -1, 0),
            _ => matchCore(formula),
        };
    }
}
