using Variates.Compiler.Numerics;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Formulas;

/// <summary>
/// The rewriting that happens as a node is built; null means that no rule applies. A rule may save work or digits, but
/// never gives a value to a formula that has none.
/// </summary>
internal static class Simplification
{
    public static Expr? Sum(Expr a, Expr b) =>
        a.Is(0) ? b
        : b.Is(0) ? a
        : b.As(Negate) is { } subtrahend ? a - subtrahend[0]
        : a.As(Negate) is { } negated ? b - negated[0]
        : a is Number first ? Shifted(b, first.Value)
        : b is Number second ? Shifted(a, second.Value)
        : null;

    public static Expr? Difference(Expr a, Expr b) =>
        b.Is(0) ? a
        : a.Is(0) ? -b
        : b.As(Negate) is { } negated ? a + negated[0]
        : a == b && a.IsTotal() ? Expr.Zero
        : b is Number second ? Shifted(a, -second.Value)
        : a is Number first && Shifted(b, -first.Value) is { } opposite ? -opposite
        : null;

    public static Expr? Negation(Expr a) =>
        a.As(Negate) is { } negated ? negated[0]
        : a.As(Multiply) is { } product && product[0] is Number factor ? -factor.Value * product[1]
        : null;

    public static Expr? Product(Expr a, Expr b)
    {
        if (a is not Number { Value: var factor })
        {
            return b is Number ? b * a
                : a.As(Negate) is { } left ? -(left[0] * b)
                : b.As(Negate) is { } right ? -(a * right[0])
                : null;
        }

        return factor == 1 ? b
            : factor == -1 ? -b
            : factor.IsZero ? (b.IsTotal() ? a : null)
            : b.As(Negate) is { } negated ? -factor * negated[0]
            : b.As(Multiply) is { } product && product[0] is Number inner && factor.IsFinite ? factor * inner.Value * product[1]
            : null;
    }

    public static Expr? Quotient(Expr a, Expr b) => b.Is(1) ? a : b.Is(-1) ? -a : a.As(Negate) is { } negated ? -(negated[0] / b) : null;

    public static Expr? Power(Expr a, Expr b) =>
        b.Is(1) ? a
        : b.Is(0) ? (a.IsTotal() ? Expr.One : null)
        : b.Is(0.5) ? Sqrt.Of(a)
        : a is Number number && Rounding.AreClose(number.Value, WideMath.E) ? Exp.Of(b)
        : a.As(Exp) is { } exponential && b is Number ? Exp.Of(b * exponential[0])
        : b is Number exponent && Rounding.Snap(exponent.Value) is var whole && whole != exponent.Value ? Functions.Power.Of(a, whole)
        : null;

    public static Expr? Logarithm(Expr a) =>
        a.As(Exp) is { } exponential ? exponential[0]
        : a.As(Add) is { } sum ? (sum[0].Is(1) ? Log1p.Of(sum[1]) : sum[1].Is(1) ? Log1p.Of(sum[0]) : null)
        : a.As(Subtract) is { } difference && difference[0].Is(1) ? Log1p.Of(-difference[1])
        : null;

    /// <summary>A form of f + c that does not cancel, where f tends to -c.</summary>
    private static Expr? Shifted(Expr f, Wide c)
    {
        if (f is not Call call || !c.IsFinite)
        {
            return null;
        }

        Function function = call.Function;
        if (function == Multiply && call[0] is Number { Value: var factor } && Rounding.AreClose(Wide.Abs(factor), Wide.Abs(c)))
        {
            return Shifted(call[1], factor.Sign * c.Sign) is { } inner ? factor * inner : null;
        }

        if (function == Subtract && call[0] is Number minuend && Rounding.AreClose(minuend.Value, -c))
        {
            return -call[1];
        }

        if (function == Add && call[0] is Number addend && Rounding.AreClose(addend.Value, -c))
        {
            return call[1];
        }

        if (function == Negate)
        {
            return Shifted(call[0], -c) is { } inner ? -inner : null;
        }

        if (c == 1)
        {
            return function == Expm1 ? Exp.Of(call[0])
                : function == Erf ? Erfc.Of(-call[0])
                : function == Tanh ? 2 / (1 + Exp.Of(-2 * call[0]))
                : null;
        }

        return c != -1 ? null
            : function == Exp ? Expm1.Of(call[0])
            : function == Erf ? -Erfc.Of(call[0])
            : function == Tanh ? -2 / (1 + Exp.Of(2 * call[0]))
            : function == NormalCdf ? -NormalCdf.Of(-call[0])
            : function == GammaLower ? -GammaUpper.Of(call[0], call[1])
            : null;
    }
}
