using Variates.Compiler.Formulas;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Families;

/// <summary>Matches the arguments of a call with the parameters of a family, by position or by name.</summary>
internal static class ArgumentMatching
{
    /// <summary>Returns a scope of the parameters alone, so that no name of the user's can change the family's formulas.</summary>
    public static Scope Bind(Family family, NamedCall call, Requirements requirements)
    {
        Match?[] matches = MatchAll(family, call);

        // With positional arguments, a short list is likelier to follow another library's order than to mean the defaults.
        bool defaults = call.Arguments.All(argument => argument.Label is not null);
        Scope scope = Scope.Empty;
        for (int i = 0; i < matches.Length; i++)
        {
            Parameter parameter = family.Parameters[i];
            Match match = matches[i] ?? ((defaults || parameter.IsOptional) && parameter.Default is double standard
                ? new Match(i, parameter, null, standard, call.Site)
                : throw Missing(family, call, matches, defaults));
            requirements.Add($"In {family.Signature}, {match.Given.Name}", match.Value, match.Given.Range, match.Site, scope);
            scope = scope.With(parameter.Name, Converted(match));
        }

        return scope;
    }

    /// <summary>Whether an argument gives a parameter of the family, by its position or under one of its names.</summary>
    public static bool IsParameter(Family family, CallArgument argument) => argument.Label is not { } label || family.Parameters
        .SelectMany(parameter => parameter.Alternatives.Select(alternative => alternative.Given).Append(parameter))
        .Any(parameter => FamilyTable.IsAmong(label, parameter.Names));

    /// <summary>The value of each parameter that a call gives, or null. A range that needs other parameters is not checked.</summary>
    public static Expr?[] Given(Family family, NamedCall call, Requirements requirements)
    {
        Expr ValueOf(Match match)
        {
            bool needsOthers = family.Parameters.Any(other => match.Given.Range.Words.Split(' ').Contains(other.Name));
            ParameterRange range = needsOthers ? ParameterRange.Real : match.Given.Range;
            requirements.Add($"In {family.Signature}, {match.Given.Name}", match.Value, range, match.Site, Scope.Empty);
            return Converted(match);
        }

        return [.. MatchAll(family, call).Select(match => match is null ? null : ValueOf(match))];
    }

    /// <summary>Parses a formula of the table. It can fail only by a limit, which then points at the user's text, not into ours.</summary>
    public static Expr ParseOwn(string formula, Site site, Scope scope)
    {
        try
        {
            return FormulaParser.Parse(formula, site, scope);
        }
        catch (FaultException fault)
        {
            throw new FaultException(fault.Finding with { Site = site });
        }
    }

    /// <summary>The value of the parameter itself, where the call gave another quantity in its place.</summary>
    private static Expr Converted(Match match) =>
        match.Conversion is null ? match.Value : ParseOwn(match.Conversion, match.Site, Scope.Empty.With(match.Given.Name, match.Value));

    private static Match?[] MatchAll(Family family, NamedCall call)
    {
        var matches = new Match?[family.Parameters.Length];
        for (int position = 0; position < call.Arguments.Count; position++)
        {
            CallArgument argument = call.Arguments[position];
            Match match = Find(family, argument, position);
            if (matches[match.Index] is { } earlier)
            {
                (string before, string now) = (earlier.Given.Name, match.Given.Name);
                string twice = before == now ? $"{now} twice" : $"both {before} and {now}";
                throw new FaultException(Fault.Malformed, argument.LabelSite, $"{family.Signature} is given {twice}. Leave one out.");
            }

            matches[match.Index] = match;
        }

        return matches;
    }

    private static Match Find(Family family, CallArgument argument, int position)
    {
        if (argument.Label is not string label)
        {
            return position < family.Parameters.Length
                ? new Match(position, family.Parameters[position], null, argument.Value, argument.Site)
                : throw new FaultException(
                    Fault.Malformed,
                    argument.Site,
                    $"{family.Signature} has no parameter for this argument. Write a decimal with a point, as in 0.5.");
        }

        Match[] candidates =
        [
            .. family.Parameters.SelectMany((parameter, i) => parameter.Alternatives
                .Select(alternative => new Match(i, alternative.Given, alternative.Conversion, argument.Value, argument.Site))
                .Prepend(new Match(i, parameter, null, argument.Value, argument.Site))),
        ];
        if (Array.Find(candidates, candidate => FamilyTable.IsAmong(label, candidate.Given.Names)) is { } found)
        {
            return found;
        }

        string[] facts = family.Discrete ? [] : ["mean", "stddev", "median", "mode"];
        string? meant = Spelling.Nearest(label, candidates.SelectMany(candidate => candidate.Given.Names.Split(' ')).Concat(facts));
        string names = string.Join(", ", candidates.Select(candidate => candidate.Given.Name));
        string fitted = family.Discrete ? "" : ", or can be fitted to its mean, stddev, median, mode or percentiles such as p95";
        string advice = meant is null ? $"It takes {names}{fitted}." : $"Did you mean '{meant}'?";
        string message = $"The family {family.Name} has no parameter '{label}'. {advice}";
        throw new FaultException(Fault.Syntax, argument.LabelSite, message, meant is null ? null : new RenameRemedy(meant));
    }

    private static FaultException Missing(Family family, NamedCall call, Match?[] matches, bool defaults)
    {
        bool IsMissing(Parameter parameter, int i) =>
            matches[i] is null && !parameter.IsOptional && !(defaults && parameter.Default.HasValue);
        string missing = string.Join(" and ", family.Parameters.Where(IsMissing).Select(parameter => parameter.Name));
        IEnumerable<Parameter> withDefaults = family.Parameters.Where(parameter => parameter is { Default: not null, IsOptional: false });
        string[] optional = [.. withDefaults.Select(parameter => parameter.Name)];
        string advice = defaults || optional.Length == 0 ? "" : $" To leave out {string.Join(" or ", optional)}, name every argument.";
        return new(Fault.Malformed, call.Site, $"{family.Signature} lacks an argument for {missing}.{advice}");
    }

    /// <summary>An argument for the parameter at <paramref name="Index"/>, given as that or as one of its alternatives.</summary>
    private sealed record Match(int Index, Parameter Given, string? Conversion, Expr Value, Site Site);
}
