using Variates.Compiler.Numerics;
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

    /// <summary>The factors whose product is the formula: quotients, exponentials of sums and powers of products are split.</summary>
    public static IReadOnlyList<Expr> Factors(Expr formula)
    {
        if (formula is not Call call || call.Size > LargestSplit)
        {
            return [formula];
        }

        Function f = call.Function;
        return f == Multiply ? [.. Factors(call[0]), .. Factors(call[1])]
            : f == Divide ? [.. Factors(call[0]).Where(factor => !factor.Is(1)), .. Factors(call[1]).Select(Reciprocal)]
            : f == Negate ? [-1, .. Factors(call[0])]
            : f == Exp ? [.. DistributedTerms(call[0]).Select(term => Exp.Of(term))]
            : f == Abs ? [.. Factors(call[0]).Select(factor => Abs.Of(factor))]
            : f == Sqrt ? FactorsOfPower(call[0], 0.5)
            : f == Power ? FactorsOfPower(call[0], call[1])
            : [formula];
    }

    /// <summary>A root of the slot that makes the formula equal to the target, on the branch through a point; or null.</summary>
    public static Expr? Solve(Expr f, int slot, Expr target, Wide[] near) => new Solver(slot, near).Solve(f, target);

    /// <summary>A formula whose derivative in the slot is the given one, or null if no rule finds one.</summary>
    public static Expr? Antiderivative(Expr formula, int slot) => new Integrator(slot).Integrate(formula);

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

    private static Expr Reciprocal(Expr factor) => factor.As(Exp) is { } exponential ? Exp.Of(-exponential[0]) : 1 / factor;

    /// <summary>The terms, with constant factors multiplied into brackets: -(x^2 + y^2) / 2 has two.</summary>
    private static IEnumerable<Expr> DistributedTerms(Expr formula) => Terms(formula).SelectMany(term => term switch
    {
        Call call when call.Function == Negate => DistributedTerms(call[0]).Select(part => -part),
        Call call when call.Function == Multiply && call[0] is Number => DistributedTerms(call[1]).Select(part => call[0] * part),
        Call call when (call.Function == Multiply || call.Function == Divide) && call[1] is Number =>
            DistributedTerms(call[0]).Select(part => call.Function.Of(part, call[1])),
        _ => [term],
    });

    private static Expr[] FactorsOfPower(Expr @base, Expr exponent)
    {
        if (@base is Number { Value.Sign: > 0 })
        {
            return [.. DistributedTerms(exponent).Select(term => Power.Of(@base, term))];
        }

        IReadOnlyList<Expr> factors = Factors(@base);
        bool isWhole = exponent is Number number && Rounding.IsWhole(number.Value);
        if (isWhole || factors.Count(MayBeNegative) <= 1)
        {
            return [.. factors.Select(factor => Power.Of(factor, exponent))];
        }

        // Under a root, two factors may both be negative, so each needs its absolute value.
        return exponent is Number ? [.. factors.Select(factor => Power.Of(Abs.Of(factor), exponent))] : [Power.Of(@base, exponent)];
    }

    private static bool MayBeNegative(Expr factor) =>
        factor is not Number { Value.Sign: > 0 } && factor.As(Exp) is null && factor.As(Abs) is null;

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
