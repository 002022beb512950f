namespace Variates.Compiler.Conditionals;

/// <summary>The ways to invert a conditional law, in the order in which they are tried. A new method is one more entry.</summary>
internal static class MethodList
{
    private const string Cases = "a table for each case";
    private const string Split = "a sampler for each When case";
    private const string Rescaling = "a shift and scale";
    private const string Inverse = "a closed form";
    private const string Choice = "a choice by running total";
    private const string Family = "the family's quantile function";
    private const string Polynomials = "a table over the inputs";

    public static IReadOnlyList<Method> All { get; } =
    [
        // Laws that read no input, and laws with so few cases that nothing could be cheaper than a table for each.
        new("a table of another case", Effort.Formula, FixedTables.Reuse),
        new("a table", Effort.Formula, FixedTables.Tabulate) { TakesConditions = true },
        new(Cases, Effort.Table, CaseTables.OfFew) { TakesConditions = true, TabulatesAll = true },

        // A named family needs no search. Where no small table could replace its loop, none is looked for.
        new(Rescaling, Effort.Formula, NamedFamilies.Rescaled),
        new(Family, Effort.Formula, NamedFamilies.BranchFree),
        new(Family, Effort.Loop, NamedFamilies.WhereTablesAreLarge),

        // A count's table is little more than the list of its probabilities.
        new(Cases, Effort.Table, CaseTables.OfCounts) { TakesConditions = true, TabulatesAll = true },

        new(Split, Effort.Formula, WhenCases.Split) { TakesConditions = true },
        new(Rescaling, Effort.Formula, Rescalings.OfAllInputs),
        new(Inverse, Effort.Formula, ClosedFormInverses.Short),
        new(Choice, Effort.Formula, RunningTotal.OfElements),
        new(Choice, Effort.Formula, RunningTotal.OfBranches),

        new(Cases, Effort.Table, CaseTables.OfAny) { TakesConditions = true, TabulatesAll = true },
        new(Split, Effort.Table, WhenCases.Split) { TakesConditions = true },
        new(Choice, Effort.Table, RunningTotal.OfElements),
        new(Rescaling, Effort.Table, Rescalings.OfSomeInputs),
        new(Polynomials, Effort.Table, CommonArgument.Tabulate) { TakesConditions = true, TabulatesAll = true },
        new(Polynomials, Effort.Table, TensorTable.Of) { TakesConditions = true, TabulatesAll = true },
        new(Inverse, Effort.Formula, ClosedFormInverses.Long),

        new(Family, Effort.Loop, NamedFamilies.Looping),
        new(Split, Effort.Loop, WhenCases.Split) { TakesConditions = true },
        new(Choice, Effort.Loop, RunningTotal.OfElements),
        new("solving at each draw", Effort.Loop, SolvedDraws.Of) { TakesConditions = true },
    ];
}
