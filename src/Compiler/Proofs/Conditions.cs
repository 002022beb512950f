using Variates.Compiler.Formulas;

namespace Variates.Compiler.Proofs;

/// <summary>Reads what a condition says from its form alone.</summary>
internal static class Conditions
{
    /// <summary>The parts of a condition that must all hold.</summary>
    public static IEnumerable<Expr> Conjuncts(this Expr condition) =>
        condition.As(Functions.And) is { } both ? both[0].Conjuncts().Concat(both[1].Conjuncts()) : [condition];

    /// <summary>Whether every part of a claim stands among the parts of a condition, as it is or in a stricter form.</summary>
    public static bool States(Expr condition, Expr claim)
    {
        HashSet<Expr> given = [.. condition.Conjuncts()];
        bool IsGivenStrictly(Expr part) =>
            part.As(Functions.LessOrEqual) is { } test && given.Contains(Functions.Less.Of(test[0], test[1]));
        return claim.Conjuncts().All(part => given.Contains(part) || IsGivenStrictly(part));
    }

    /// <summary>The sign of the difference in each inequality that ties several slots. A box already shows the others.</summary>
    public static IEnumerable<Fact> FactsOf(Expr condition) =>
        from test in condition.Conjuncts().OfType<Call>()
        where test.UsesSeveral && (test.Function == Functions.Less || test.Function == Functions.LessOrEqual)
        where !test.Nodes().Any(node => node is Number { Value.IsFinite: false })
        select new Fact(test[1] - test[0], test.Function == Functions.Less ? Signs.Positive : Signs.NotNegative);
}
