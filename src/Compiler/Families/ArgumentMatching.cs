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
        var matches = new Match?[family.Parameters.Length];
        for (int position = 0; position < call.Arguments.Count; position++)
        {
            CallArgument argument = call.Arguments[position];
            Match match = Find(family, argument, position);
            if (matches[match.Index] is { } earlier)
            {
                string twice = earlier.Given == match.Given ? $"{match.Given.Name} twice" : $"both {earlier.Given.Name} and {match.Given.Name}";
                throw new FaultException(Fault.Malformed, argument.LabelSite, $"{family.Signature} is given {twice}. Leave one out.");
            }

            matches[match.Index] = match;
        }

        // With positional arguments, a short list is likelier to follow another library's order than to mean the defaults.
        bool defaults = call.Arguments.All(argument => argument.Label is not null);
        Scope scope = Scope.Empty;
        for (int i = 0; i < matches.Length; i++)
        {
            Parameter parameter = family.Parameters[i];
            Match match = matches[i] ?? (defaults && parameter.Default is double standard
                ? new Match(i, parameter, null, standard, call.Site)
                : throw Missing(family, call, matches, defaults));
            requirements.Add($"In {family.Signature}, {match.Given.Name}", match.Value, match.Given.Range, match.Site, scope);
            Expr value = match.Conversion is null ? match.Value : ParseOwn(match.Conversion, match.Site, scope.With(match.Given.Name, match.Value));
            scope = scope.With(parameter.Name, value);
        }

        return scope;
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

    private static Match Find(Family family, CallArgument argument, int position)
    {
        if (argument.Label is not string label)
        {
            return position < family.Parameters.Length
                ? new Match(position, family.Parameters[position], null, argument.Value, argument.Site)
                : throw new FaultException(Fault.Malformed, argument.Site, $"{family.Signature} has no parameter for this argument. Write a decimal with a point, as in 0.5.");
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

        string? meant = Spelling.Nearest(label, candidates.SelectMany(candidate => candidate.Given.Names.Split(' ')));
        string advice = meant is null ? $"It takes {string.Join(", ", candidates.Select(candidate => candidate.Given.Name))}." : $"Did you mean '{meant}'?";
        throw new FaultException(Fault.Syntax, argument.LabelSite, $"The family {family.Name} has no parameter '{label}'. {advice}", meant is null ? null : new RenameRemedy(meant));
    }

    private static FaultException Missing(Family family, NamedCall call, Match?[] matches, bool defaults)
    {
        Parameter[] missing = [.. family.Parameters.Where((parameter, i) => matches[i] is null && !(defaults && parameter.Default is not null))];
        string[] optional = [.. family.Parameters.Where(parameter => parameter.Default is not null).Select(parameter => parameter.Name)];
        string advice = defaults || optional.Length == 0 ? "" : $" To leave out {string.Join(" or ", optional)}, name every argument.";
        return new(Fault.Malformed, call.Site, $"{family.Signature} lacks an argument for {string.Join(" and ", missing.Select(parameter => parameter.Name))}.{advice}");
    }

    /// <summary>An argument for the parameter at <paramref name="Index"/>, given as that or as one of its alternatives.</summary>
    private sealed record Match(int Index, Parameter Given, string? Conversion, Expr Value, Site Site);
}
