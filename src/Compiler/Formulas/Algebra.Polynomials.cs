using Variates.Compiler.Numerics;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Formulas;

// Formulas as polynomials in one slot.
internal static partial class Algebra
{
    private const int LargestPolynomial = 10_000;

    /// <summary>The coefficients, from the constant one up to the last that is not 0, or null if it is no such polynomial.</summary>
    public static Expr[]? Coefficients(Expr formula, int slot, int maxDegree)
    {
        if (!formula.Uses(slot))
        {
            return [formula];
        }

        if (formula is not Call call)
        {
            return maxDegree >= 1 ? [Expr.Zero, Expr.One] : null;
        }

        Function f = call.Function;
        bool polynomial = IsSum(call) || f == Multiply || f == Negate || (f == Divide && !call[1].Uses(slot))
            || (f == Power && call[1] is Number { Value: { IsInteger: true, Sign: > 0 } degree } && degree <= maxDegree);
        if (!polynomial || call.Size > LargestPolynomial || Coefficients(call[0], slot, maxDegree) is not { } a)
        {
            return null;
        }

        Expr[]? result = f == Negate ? Array.ConvertAll(a, c => -c)
            : f == Divide ? Array.ConvertAll(a, c => c.Is(0) ? c : c / call[1])
            : f == Power ? RaisePolynomial(a, (int)(double)((Number)call[1]).Value, maxDegree)
            : Coefficients(call[1], slot, maxDegree) is not { } b ? null
            : f == Multiply ? Convolve(a, b, maxDegree)
            : TermByTerm(f, a, b);
        return result?.Take(Math.Max(1, Array.FindLastIndex(result, c => !c.Is(0)) + 1)).ToArray();
    }

    /// <summary>If the formula is slope * (x - root) in the slot, with constants for both, those two.</summary>
    public static (Wide Slope, Wide Root)? Line(Expr formula, int slot) =>
        Coefficients(formula, slot, 1) is [Number { Value.IsNaN: false } intercept, Number { Value.IsFinite: true } slope]
            ? (slope.Value, Rounding.Tidy(-intercept.Value / slope.Value))
            : null;

    /// <summary>How often the slot is written in the formula.</summary>
    public static int Occurrences(Expr formula, int slot) =>
        !formula.Uses(slot) ? 0
        : formula is not Call call ? 1
        : call.Size > LargestPolynomial ? LargestPolynomial
        : call.Arguments.Sum(argument => Occurrences(argument, slot));

    private static Expr[] TermByTerm(Function f, Expr[] a, Expr[] b) =>
        [.. Enumerable.Range(0, Math.Max(a.Length, b.Length)).Select(i => f.Of(i < a.Length ? a[i] : 0, i < b.Length ? b[i] : 0))];

    private static Expr[]? RaisePolynomial(Expr[] coefficients, int exponent, int maxDegree)
    {
        Expr[]? power = [Expr.One];
        for (int i = 0; i < exponent; i++)
        {
            power = Convolve(power, coefficients, maxDegree);
        }

        return power;
    }

    private static Expr[]? Convolve(Expr[]? a, Expr[] b, int maxDegree)
    {
        if (a is null || a.Length + b.Length - 2 > maxDegree)
        {
            return null;
        }

        Expr[] product = [.. Enumerable.Repeat(Expr.Zero, a.Length + b.Length - 1)];
        for (int i = 0; i < a.Length; i++)
        {
            for (int j = 0; j < b.Length; j++)
            {
                product[i + j] += a[i].Is(0) || b[j].Is(0) ? Expr.Zero : a[i] * b[j];
            }
        }

        return product;
    }
}
