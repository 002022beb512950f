using Variates.Compiler.Families;
using Variates.Compiler.Formulas;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Fitting;

/// <summary>Refuses the facts that could fit no law at all, and a number of them that cannot fix a member of the family.</summary>
internal static class FactChecks
{
    /// <summary>An optional parameter in <paramref name="given"/> gets its default, unless there is a fact to fit it to.</summary>
    public static void Check(Family family, Fact[] facts, Expr?[] given, Site site, Requirements requirements)
    {
        for (int i = 0; i < given.Length; i++)
        {
            if (family.Parameters[i] is { IsOptional: true, Default: { } usual } && given.Count(value => value is null) > facts.Length)
            {
                given[i] ??= usual;
            }
        }

        string[] open = [.. family.Parameters.Where((_, i) => given[i] is null).Select(parameter => parameter.Name)];
        if (open.Length != facts.Length)
        {
            string listed = open.Length > 1 ? $"{string.Join(", ", open.Take(open.Length - 1))} and {open.Last()}" : string.Concat(open);
            string needed = open.Length == 0 ? "Every parameter is given, so it takes no fact"
                : FormattableString.Invariant($"To fit {listed}, it takes {open.Length} of {Fact.Listing}");
            throw new FaultException(Fault.Malformed, site, FormattableString.Invariant(
                $"{family.Signature} is fitted to as many facts as it has parameters left open. {needed}, and it has {facts.Length}."));
        }

        Fact? previous = null;
        foreach (Fact fact in facts.OrderBy(fact => fact.Statistic).ThenBy(fact => fact.Level))
        {
            ParameterRange range = fact.Statistic == Statistic.Deviation ? ParameterRange.NonNegative : ParameterRange.Real;
            requirements.Add($"In {family.Name}, {fact.Argument.Label}", fact.Argument.Value, range, fact.Argument.Site, Scope.Empty);
            if (previous is not null && previous.Statistic == fact.Statistic)
            {
                CheckOrder(family, previous, fact, requirements);
            }

            previous = fact;
        }
    }

    private static void CheckOrder(Family family, Fact lower, Fact upper, Requirements requirements)
    {
        if (lower.Level == upper.Level)
        {
            string message = $"In {family.Name}, {lower.Argument.Label} and {upper.Argument.Label} state the same fact. Leave one out.";
            throw new FaultException(Fault.Malformed, upper.Argument.LabelSite, message);
        }

        var range = new ParameterRange("value >= lower", $"at least {lower.Argument.Label}");
        Scope scope = Scope.Empty.With("lower", lower.Value);
        requirements.Add($"In {family.Name}, {upper.Argument.Label}", upper.Value, range, upper.Argument.Site, scope);
    }
}
