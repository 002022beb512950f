using Variates.Compiler.Numerics;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Formulas;

/// <summary>The standard integrals.</summary>
internal static class IntegralTable
{
    /// <summary>Reads a formula as h(g), and gives g with the integral of h at g.</summary>
    public static (Expr Inner, Expr Integral)? Outer(Expr f, int slot)
    {
        if (AsPower(f) is var (@base, exponent))
        {
            if (exponent.Uses(slot))
            {
                return @base.Uses(slot) ? null : (exponent, f / Log.Of(@base));
            }

            return exponent.Is(-2) && @base.As(Cosh) is { } cosh ? (cosh[0], Tanh.Of(cosh[0]))
                : exponent.Is(-2) && @base.As(Cos) is { } cos ? (cos[0], Tan.Of(cos[0]))
                : exponent.Is(-1) && @base.As(Cosh) is { } hyperbolic ? (hyperbolic[0], 2 * Atan.Of(Exp.Of(hyperbolic[0])))
                : (@base, exponent.Is(-1) ? Log.Of(Abs.Of(@base)) : Power.Of(@base, exponent + 1) / (exponent + 1));
        }

        return f is Call { Function.Integral: { } integral } call ? (call[0], integral(call[0])) : null;
    }

    /// <summary>Integrates the exponential of a quadratic, or a whole or half power of one, by completing the square.</summary>
    public static Expr? OfQuadratic(Expr f, Variable x)
    {
        (Expr Base, Expr Exponent)? power = AsPower(f);
        if ((f.As(Exp)?[0] ?? power?.Base) is not { } quadratic || Algebra.Coefficients(quadratic, x.Slot, 2) is not [var c, var b, var a])
        {
            return null;
        }

        // The quadratic is a t^2 + vertex.
        Expr shift = b.Is(0) ? b : b / (2 * a);
        Expr t = x + shift;
        Expr vertex = Cancellation.Remove(c - (b * shift / 2));
        bool rising = a is Number { Value.Sign: > 0 }, falling = a is Number { Value.Sign: < 0 };
        if (power is not { Exponent: var exponent })
        {
            return rising ? null : Exp.Of(vertex) * Sqrt.Of(WideMath.Pi / -a) * NormalCdf.Of(Sqrt.Of(-2 * a) * t);
        }

        if (vertex is Number { Value.Sign: <= 0 })
        {
            return null;
        }

        Expr OfInverseRoot() => falling
            ? Asin.Of(t * Sqrt.Of(-a / vertex)) / Sqrt.Of(-a)
            : Asinh.Of(t * Sqrt.Of(a / vertex)) / Sqrt.Of(a);
        Expr OfReciprocal() => falling
            ? Atanh.Of(t * Sqrt.Of(-a / vertex)) / Sqrt.Of(-a * vertex)
            : Atan.Of(t * Sqrt.Of(a / vertex)) / Sqrt.Of(a * vertex);

        // The derivative of t q^p is (2p + 1) q^p - 2p vertex q^(p - 1), which leads from any power to those two.
        Expr Reduced(Wide p) =>
            p == -1 ? OfReciprocal()
            : p == -0.5 ? OfInverseRoot()
            : p > 0 ? ((t * Power.Of(quadratic, p)) + (2 * p * vertex * Reduced(p - 1))) / ((2 * p) + 1)
            : ((p == -1.5 ? Expr.Zero : ((2 * p) + 3) * Reduced(p + 1)) - (t * Power.Of(quadratic, p + 1))) / (2 * (p + 1) * vertex);

        // Each step of the reduction adds a term. A whole positive power is left to the rule for polynomials.
        const int HighestPower = 8;
        if (exponent is not Number { Value: var n } || (n.IsInteger && n >= 0))
        {
            return null;
        }

        return (2 * n).IsInteger && Wide.Abs(n) <= HighestPower ? Reduced(n) : null;
    }

    /// <summary>Integrates an exponential times a sine or cosine, or rewrites a product of two of those as a sum.</summary>
    public static (Expr Formula, bool IsIntegral)? OfWaves(List<Expr> factors, Variable x)
    {
        List<Expr> flat = [.. factors.SelectMany(RepeatWave)];
        Call[] waves = [.. flat.Where(IsWave).Cast<Call>().OrderBy(wave => wave.Function == Cos)];
        if (waves is [var first, var second, ..])
        {
            flat.Remove(first);
            flat.Remove(second);
            Expr sum = first[0] + second[0], difference = first[0] - second[0];
            Expr expanded = first.Function != second.Function ? Sin.Of(sum) + Sin.Of(difference)
                : first.Function == Cos ? Cos.Of(difference) + Cos.Of(sum) : Cos.Of(difference) - Cos.Of(sum);
            return (0.5 * expanded * Algebra.Product(flat), false);
        }

        if (waves is not [var wave] || flat.Count != 2 || flat.Find(factor => factor != wave)?.As(Exp) is not { } growth)
        {
            return null;
        }

        if (Algebra.Coefficients(growth[0], x.Slot, 1) is not [_, var rate]
            || Algebra.Coefficients(wave[0], x.Slot, 1) is not [_, var frequency])
        {
            return null;
        }

        Expr oscillation = (rate * wave) - (frequency * wave.Function.Slope!(wave[0]));
        return (growth * oscillation / (Square(rate) + Square(frequency)), true);
    }

    /// <summary>Writes a small whole power of a sine or cosine as that many factors.</summary>
    private static IEnumerable<Expr> RepeatWave(Expr factor)
    {
        // Each factor doubles the terms of the expansion.
        const int HighestPower = 6;
        if (factor.As(Power) is { } power && IsWave(power[0])
            && power[1] is Number { Value: { IsInteger: true, Sign: > 0 } n } && n <= HighestPower)
        {
            return Enumerable.Repeat(power[0], (int)(double)n);
        }

        return [factor];
    }

    private static bool IsWave(Expr f) => f.As(Sin) is not null || f.As(Cos) is not null;

    private static (Expr Base, Expr Exponent)? AsPower(Expr f) =>
        f.As(Power) is { } power ? (power[0], power[1])
        : f.As(Sqrt) is { } root ? (root[0], 0.5)
        : f.As(Divide) is { } ratio && ratio[0].Is(1) ? AsReciprocal(ratio[1])
        : null;

    private static (Expr Base, Expr Exponent) AsReciprocal(Expr denominator) =>
        AsPower(denominator) is var (@base, exponent) ? (@base, -exponent) : (denominator, -1);
}
