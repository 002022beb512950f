using Variates.Compiler.Declarations;
using Variates.Compiler.Laws;
using Variates.Compiler.Laws.Images;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>The entry to this stage: the law of a combination, a sum of copies or an order statistic. Identities come first.</summary>
internal static class DerivedMeasure
{
    /// <summary>The work allowed for a model in which laws combine, which is about twenty seconds'.</summary>
    private const long Work = 1_000_000_000;

    /// <summary>Returns a measure of total 1. Unless <paramref name="maySpread"/> is set, a count is listed value by value.</summary>
    public static Measure Of(Derivation derivation, Precision precision, bool maySpread, Budget budget)
    {
        // What is spent here is not taken from the rest of the model's allowance.
        (long limit, long spent) = (budget.Limit, budget.Spent);
        budget.Limit = Math.Max(limit, Work);
        try
        {
            var effort = new Effort(derivation.Tolerance, derivation.Site, budget) { Kept = derivation.Kept, Growth = derivation.Growth };
            Measure measure = Evaluate(derivation, effort).ToMeasure(precision);
            effort.Ledger.Conclude(derivation.Growth);
            return maySpread ? measure : SpreadCounts.Listed(measure, precision, derivation.Site, budget);
        }
        finally
        {
            budget.Limit = limit < Work ? limit + (budget.Spent - spent) : limit;
        }
    }

    private static Variate Evaluate(Derivation derivation, Effort effort) => derivation switch
    {
        Combination { Combiner: Combiner.Add } sum => AddAll(Terms(sum), effort),
        Combination each => Combine(each.Combiner, Operand(each.Left, effort), Operand(each.Right, effort), effort),
        RepeatedSum sum => Repeat(sum, effort),
        OrderStatistic order => Order(order, effort),
        _ => throw new ArgumentException("Only a derivation from several laws is evaluated here.", nameof(derivation)),
    };

    /// <summary>An operand that is itself a whole total stays in the form in which it was computed.</summary>
    private static Variate Operand(Declaration declaration, Effort effort) =>
        declaration.WholeTotal is { } inner ? Evaluate(inner, effort with { Site = inner.Site }) : Variate.Of(declaration, effort);

    /// <summary>The terms of a chain such as a + b + c. One in brackets on the right stays one term.</summary>
    private static List<Declaration> Terms(Combination sum)
    {
        List<Declaration> terms = [sum.Right];
        while (sum.Left.WholeTotal is Combination { Combiner: Combiner.Add } left)
        {
            sum = left;
            terms.Add(sum.Right);
        }

        terms.Add(sum.Left);
        terms.Reverse();
        return terms;
    }

    /// <summary>Takes the identities first, wherever their terms stand, and adds the rest by halves, which is cheaper.</summary>
    private static Variate AddAll(List<Declaration> terms, Effort effort)
    {
        List<Variate> parts = [];
        foreach (Variate term in terms.Select(each => Operand(each, effort)))
        {
            int like = parts.FindIndex(part => NamedLaw.Combine(Combiner.Add, part.Named, term.Named) is not null);
            if (like < 0)
            {
                parts.Add(term);
            }
            else
            {
                parts[like] = Combine(Combiner.Add, parts[like], term, effort);
            }
        }

        Variate Between(int first, int end)
        {
            int middle = (first + end + 1) / 2;
            return middle == end ? parts[first] : Combine(Combiner.Add, Between(first, middle), Between(middle, end), effort);
        }

        return Between(0, parts.Count);
    }

    private static Variate Combine(Combiner combiner, Variate left, Variate right, Effort effort)
    {
        if (NamedLaw.Combine(combiner, left.Named, right.Named) is { } named)
        {
            return Variate.Of(named, effort);
        }

        if (combiner is Combiner.Min or Combiner.Max)
        {
            return Extremes.OfTwo(left, right, greatest: combiner == Combiner.Max, effort);
        }

        FittedMeasure result = combiner switch
        {
            Combiner.Add => Superposition.Add(left.Fitted, right.Fitted, effort),
            Combiner.Subtract => Superposition.Add(left.Fitted, right.Fitted.Mirrored(), effort),
            _ => Products.Of(left.Fitted, right.Fitted, divides: combiner == Combiner.Divide, effort),
        };
        Moments? moments = combiner switch
        {
            Combiner.Add => MomentRules.Sum(left.Moments, right.Moments),
            Combiner.Subtract => MomentRules.Sum(left.Moments, MomentRules.Negated(right.Moments)),
            Combiner.Multiply => MomentRules.Product(left.Moments, right.Moments),
            _ => MomentRules.Product(left.Moments, MomentRules.Reciprocal(right.Law, effort)),
        };
        return Variate.Of(result, effort, moments);
    }

    private static Variate Repeat(RepeatedSum sum, Effort effort)
    {
        Variate count = Operand(sum.Count, effort);
        RequireCount(count, sum.CountSite);

        // The error of a sum of n copies is about √n times that of one.
        effort = effort with { Growth = effort.Growth * Math.Sqrt(1 + count.Law.Quantile(0.5)) };
        Variate term = Operand(sum.Term, effort);
        bool isFixed = count.Law.Minimum == count.Law.Maximum;
        Wide copies = count.Law.Minimum;
        if (isFixed && copies.Sign > 0 && term.Named?.Repeated(copies) is { } named)
        {
            return Variate.Of(named, effort);
        }

        FittedMeasure total = isFixed ? Copies.Sum(copies, term.Fitted, effort) : RandomSums.Of(count, term.Fitted, effort);
        return Variate.Of(total, effort, MomentRules.RandomSum(count.Moments, term.Moments));
    }

    private static Variate Order(OrderStatistic order, Effort effort)
    {
        double growth = Extremes.Magnification(order.Rank, order.Copies);

        // The k-th of n copies lies where the operand has a tail of about k / n.
        double tail = (double)Math.Min(order.Rank, order.Copies - order.Rank + 1) / order.Copies;
        Variate operand = Operand(order.Operand, effort with { Growth = effort.Growth * growth, Kept = effort.Kept * tail });
        return Extremes.OfCopies(order.Rank, order.Copies, operand, effort);
    }

    private static void RequireCount(Variate count, Site site)
    {
        Law law = count.Law;
        if (count.IsWhole && law.Minimum >= 0)
        {
            return;
        }

        string fault = law.Minimum == law.Maximum ? $"is {(Wide)law.Minimum}"
            : count.IsWhole ? $"takes values down to {(Wide)law.Minimum}"
            : "takes values that are not whole";
        const string Rule = "In sum(n, law), n must be a whole number, at least 0, or the law of one, such as poisson(3)";
        throw new FaultException(Fault.Malformed, site, $"{Rule}. This one {fault}.");
    }
}
