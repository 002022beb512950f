using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>Lets a step that may be given up spend only a part of a model's budget.</summary>
internal static class Allowances
{
    /// <summary>The first items, for as long as the work done on them stays within <paramref name="allowance"/>.</summary>
    public static IEnumerable<T> WhileWithin<T>(this Budget budget, long allowance, IEnumerable<T> items)
    {
        long start = budget.Spent;
        return items.TakeWhile(_ => budget.Spent - start <= allowance);
    }

    /// <summary>Returns what the step returns, or null if it would take more than <paramref name="allowance"/>.</summary>
    public static T? Within<T>(this Budget budget, long allowance, Func<T> step)
        where T : class
    {
        long outer = budget.Limit;
        budget.Limit = budget.Spent + Math.Min(allowance, outer - budget.Spent);
        try
        {
            return step();
        }
        catch (FaultException) when (budget.IsSpent && budget.Spent <= outer)
        {
            return null;
        }
        finally
        {
            budget.Limit = outer;
        }
    }
}
