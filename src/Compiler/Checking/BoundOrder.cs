using Variates.Compiler.Formulas;

namespace Variates.Compiler.Checking;

/// <summary>States that two bounds are in order, in a form that is easy to prove and to read.</summary>
internal static class BoundOrder
{
    /// <summary>
    /// A truncated piece runs from the greatest of several bounds to the least of several. The result compares each of the former
    /// with each of the latter, and leaves out those that are infinite.
    /// </summary>
    public static Expr Of(Expr lower, Expr upper, Function comparison)
    {
        IEnumerable<Expr> tests =
            from low in Operands(lower, Functions.Max)
            from high in Operands(upper, Functions.Min)
            where !low.Is(double.NegativeInfinity) && !high.Is(double.PositiveInfinity)
            select comparison.Of(low, high);
        return tests.Aggregate(Expr.One, (all, test) => Functions.And.Of(all, test));
    }

    private static IEnumerable<Expr> Operands(Expr formula, Function function) =>
        formula.As(function) is { } call ? call.Arguments.SelectMany(argument => Operands(argument, function)) : [formula];
}
