using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Formulas;

/// <summary>Takes formulas apart into terms and factors, and puts them together.</summary>
internal static partial class Algebra
{
    // Shared subtrees could make a list exponentially long. A tree larger than any written formula is left whole.
    private const int LargestSplit = 1_000_000;

    public static bool IsSum(Expr formula) => formula is Call call && (call.Function == Add || call.Function == Subtract);

    /// <summary>The terms whose sum is the formula. Brackets under a factor are not multiplied out.</summary>
    public static IReadOnlyList<Expr> Terms(Expr formula)
    {
        var terms = new List<Expr>();
        AddTerms(formula, negated: false, terms);
        return terms;
    }

    public static Expr Sum(IReadOnlyList<Expr> terms) => terms.Count == 0 ? Expr.Zero : Balance(terms, Add);

    public static Expr Product(IReadOnlyList<Expr> factors) => factors.Count == 0 ? Expr.One : Balance(factors, Multiply);

    /// <summary>Joins operands by an associative function: from the left if they are few, and else as a shallow tree.</summary>
    public static Expr Balance(IReadOnlyList<Expr> operands, Function function)
    {
        const int LongestChain = 8;
        Expr Join(int from, int to) =>
            to - from == 1 ? operands[from]
            : to - from <= LongestChain ? function.Of(Join(from, to - 1), operands[to - 1])
            : function.Of(Join(from, (from + to) / 2), Join((from + to) / 2, to));
        return Join(0, operands.Count);
    }

    private static void AddTerms(Expr formula, bool negated, List<Expr> terms)
    {
        if (formula is Call call && call.Size <= LargestSplit && (IsSum(call) || call.Function == Negate))
        {
            AddTerms(call[0], negated ^ (call.Function == Negate), terms);
            if (call.Function != Negate)
            {
                AddTerms(call[1], negated ^ (call.Function == Subtract), terms);
            }
        }
        else
        {
            terms.Add(negated ? -formula : formula);
        }
    }
}
