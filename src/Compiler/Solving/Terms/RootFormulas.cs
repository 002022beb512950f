using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Solving;

/// <summary>
/// Solves an equation for the variable on all its branches at once, whatever the inputs are. A formula may be no root at some inputs,
/// or have no value there. That does no harm, since a needless mark only costs time.
/// </summary>
internal static class RootFormulas
{
    /// <summary>
    /// Formulas among which are all the x with <paramref name="formula"/> = <paramref name="target"/>; null if algebra finds none.
    /// </summary>
    public static List<Expr>? Solve(Expr formula, Expr target)
    {
        if (formula is not Call call || !call.Uses(0))
        {
            return formula.Uses(0) ? [target] : [];
        }

        if (target.Is(0) && call.Function.SignOf is { } signOf)
        {
            return Solve(signOf(call), target);
        }

        int[] varying = [.. Enumerable.Range(0, call.Arguments.Count).Where(i => call[i].Uses(0))];
        if (varying.Length > 1)
        {
            return OfPolynomial(call, target);
        }

        List<Expr>? roots = null;
        foreach (Expr value in Preimages(call, varying[0], target))
        {
            if (Solve(call[varying[0]], value) is not { } more)
            {
                return null;
            }

            roots = [.. roots ?? [], .. more];
        }

        return roots;
    }

    /// <summary>The values of one argument at which a call equals y; none if the function has no inverse.</summary>
    private static Expr[] Preimages(Call call, int argument, Expr y)
    {
        Function f = call.Function;
        bool isFirst = argument == 0;
        Expr other = call[isFirst ? call.Arguments.Count - 1 : 0];
        if (y.Is(0) && (f == Multiply || f == Abs || (isFirst && (f == Divide || f == Power))))
        {
            return [y];
        }

        if (f == Power && isFirst)
        {
            Expr size = Power.Of(Abs.Of(y), 1 / other);
            return other is Number exponent && !Rounding.IsWhole(exponent.Value) ? [size] : [size, -size];
        }

        return f == Add ? [y - other]
            : f == Subtract ? [isFirst ? y + other : other - y]
            : f == Multiply ? [y / other]
            : f == Divide ? [isFirst ? y * other : other / y]
            : f == Power ? [Log.Of(y) / Log.Of(other)]
            : f == Abs || f == Cosh ? [f.Inverse!(y, Wide.One), f.Inverse!(y, -Wide.One)]
            : f == Negate || (f.Direction != 0 && f.Inverse is not null) ? [f.Inverse!(y, Wide.One)]
            : [];
    }

    private static List<Expr>? OfPolynomial(Expr formula, Expr target)
    {
        // The target may read slot 0 as the level of a lattice, so it stays out of the expansion.
        Expr[]? coefficients = Algebra.Coefficients(formula, 0, maxDegree: 2);
        if (coefficients is null or { Length: 1 })
        {
            return coefficients is null ? null : [];
        }

        Expr c = coefficients[0] - target, b = coefficients[1];
        if (coefficients.Length == 2)
        {
            return [-c / b];
        }

        // This form of the roots does not cancel, and gives the one root that is left where the leading coefficient is 0.
        Expr a = coefficients[2], spread = Sqrt.Of(Square(b) - (4 * a * c));
        Expr q = -0.5 * (b + Conditional.Of(Less.Of(b, 0), -spread, spread));
        return [q / a, c / q];
    }
}
