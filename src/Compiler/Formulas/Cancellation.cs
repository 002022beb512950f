namespace Variates.Compiler.Formulas;

/// <summary>Rewrites the sums in which terms cancel exactly, such as (1 + x) - x, and leaves all else as it is written.</summary>
internal sealed class Cancellation
{
    // The cancellation that the rules of differentiation cause is local, so that larger sums and further work gain nothing.
    private const int LargestSum = 1500;
    private const int MostWork = 100_000;

    private readonly Factoring factoring = new();
    private readonly Dictionary<Expr, Expr> done = [];

    public static Expr Remove(Expr formula) => new Cancellation().Visit(formula);

    /// <summary>1 - p, in a form that keeps its digits where p is a fraction near 1.</summary>
    public static Expr Complement(Expr p) => Remove(1 - p);

    private Expr Visit(Expr formula)
    {
        if (formula is not Call call)
        {
            return formula;
        }

        if (!done.TryGetValue(call, out Expr? result))
        {
            result = call.Map(Visit);
            if (Algebra.IsSum(result) && result.Size <= LargestSum && factoring.Work < MostWork)
            {
                // The x * sign(x) in the derivative of x / (1 + abs(x)) cancels only as abs(x).
                Expr signless = result.Rewrite(node => node.As(Functions.Sign) is { } sign ? Functions.Abs.Of(sign[0]) / sign[0] : null);
                result = factoring.Cancels(result) ? factoring.Factor(result).ToExpr()
                    : Algebra.IsSum(signless) && factoring.Cancels(signless) ? factoring.Factor(signless).ToExpr()
                    : result;
            }

            done[call] = result;
        }

        return result;
    }
}
