using Variates.Compiler.Numerics;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Formulas;

/// <summary>
/// Rewrites a formula for the points at which a sum in it cancels to rounding, as 1/k - 1/(k + 1) does far out and
/// x - sin(x) near 0. The result is for evaluation only: it switches between forms, and is defined in more places.
/// </summary>
internal sealed class Stabilization
{
    private const int LargestFormula = 2000;

    // A series or a quadrature stands in for a sum where its own relative error is below this.
    private const double Accuracy = 1e-20;

    // Simpson's rule errs by the fourth power of the relative change in what it integrates.
    private const double SimpsonRange = 1e-5;

    // The orders of a series: enough for a zero of order 4, with six more.
    private const int HighestOrder = 10;
    private const int MostNodes = 1500;

    private static readonly Variable X = new(0);

    private readonly Factoring factoring = new();

    public static Expr Of(Expr formula) =>
        formula.Size > LargestFormula ? formula : new Stabilization().Visit(Cancellation.Remove(formula));

    private static Expr IsWithin(Expr error, Expr size, double fraction) => LessOrEqual.Of(Abs.Of(error), fraction * Abs.Of(size));

    // log(x + 1) was simplified to log1p(x), which no longer looks like the log(x) beside it.
    private static Expr AsWritten(Expr formula) => formula.As(Log1p) is { } log ? new Call(Log, new[] { log[0] + 1 }) : formula;

    /// <summary>
    /// F(u) - F(v) as the integral of the derivative from v to u, where they are close; or null if the two differ in form.
    /// </summary>
    private static Expr? Difference(Expr first, Expr second)
    {
        if (AsWritten(first) is not Call { Function: { ShortCircuits: false } f } a || AsWritten(second).As(f) is not { } b)
        {
            return null;
        }

        if (f.Slope is null && f.Derive is null)
        {
            return null;
        }

        Expr[] steps = [.. a.Arguments.Select((u, i) => Step(u, b[i]))];
        Expr Change(Call at) => f.Derive?.Invoke(at, steps) ?? steps[0] * f.Slope!(at[0]);
        if (Algebra.IsSum(a) || f == Negate)
        {
            return Change(a);
        }

        // Simpson's rule, along the straight line from the arguments of b to those of a.
        var halfWay = new Call(f, b.Arguments.Select((v, i) => v + (0.5 * steps[i])).ToArray());
        Expr start = Change(b), middle = Change(halfWay), end = Change(a);
        Expr integral = (start + (4 * middle) + end) / 6;
        Expr applies = And.Of(IsWithin(end - start, middle, SimpsonRange), IsWithin(integral - (first - second), first, Accuracy));
        return Conditional.Of(applies, integral, first - second);
    }

    /// <summary>u - v, in a form that keeps its digits.</summary>
    private static Expr Step(Expr u, Expr v)
    {
        if (u == v)
        {
            return Expr.Zero;
        }

        Expr plain = Cancellation.Remove(u - v);
        return plain is Number ? plain : Difference(u, v) ?? plain;
    }

    /// <summary>Whether a factor is a sum that reads no input, and has x in several places, so that its terms may cancel.</summary>
    private static bool MayCancel(Factor factor) =>
        Algebra.IsSum(factor.Base) && factor.Base.SlotMask == X.SlotMask && Algebra.Occurrences(factor.Base, 0) > 1;

    /// <summary>A sum with a multiple zero at 0 as its Taylor series, where the last terms of that are negligible; or null.</summary>
    private static (Expr Applies, Expr Sum)? Series(Expr sum)
    {
        var terms = new List<Expr>();
        Expr derivative = sum;
        Wide factorial = 1;
        for (int order = 0; order <= HighestOrder && derivative.Nodes().Count() <= MostNodes; factorial *= ++order)
        {
            if (derivative.Substitute(_ => Expr.Zero) is not Number { Value: { IsFinite: true } value } || (order < 2 && !value.IsZero))
            {
                return null;
            }

            terms.AddRange(value.IsZero ? [] : [value / factorial * Power.Of(X, order)]);
            derivative = Differentiation.Plain(derivative, 0);
        }

        return terms.Count < 3 ? null : (IsWithin(terms[terms.Count - 1], terms[0], Accuracy), Algebra.Sum(terms));
    }

    private Expr Visit(Expr formula) =>
        formula.Rewrite(node => Algebra.IsSum(node) && Algebra.Occurrences(node, 0) > 1 ? Mend((Call)node) : null);

    private Expr? Mend(Call sum)
    {
        Product product = factoring.Factor(sum);
        foreach (Factor factor in product.Factors.Where(MayCancel))
        {
            if (Series(factor.Base) is var (applies, series))
            {
                Expr others = (product / Product.Of(factor.Base, factor.Exponent)).ToExpr();
                return Conditional.Of(applies, others * Power.Of(series, factor.Exponent), sum);
            }
        }

        // Factoring alone may remove the sum: 2f - 2f * normcdf(x) becomes 2f * normcdf(-x).
        return Array.TrueForAll(product.Factors, factor => !MayCancel(factor)) && sum.SlotMask == X.SlotMask
            ? product.ToExpr()
            : Difference(sum[0], sum.Function == Add ? -sum[1] : sum[1]);
    }
}
