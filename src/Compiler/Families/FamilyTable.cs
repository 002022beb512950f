using Variates.Compiler.Formulas;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Families;

/// <summary>Turns <c>Family = "gamma(2.5, scale: 3)"</c> into formulas, so that it is a piece like any other.</summary>
internal static class FamilyTable
{
    public static IReadOnlyList<Family> All { get; } = [.. ContinuousFamilies.All, .. DiscreteFamilies.All];

    /// <exception cref="FaultException">A name is unknown, or an argument is missing or outside its range.</exception>
    public static FamilyPiece Resolve(string text, Site site, Scope scope)
    {
        NamedCall call = FormulaParser.ParseCall(text, site, scope);
        if (IsAmong(call.Name, Categorical.Name))
        {
            return Categorical.Resolve(call);
        }

        Family family = All.FirstOrDefault(row => IsAmong(call.Name, row.Names)) ?? throw Unknown(call);
        var requirements = new Requirements();
        Scope names = Binding.Bind(family, call, requirements).With(family.Discrete ? "k" : "x", new Variable(0));
        Expr[] arguments = [.. family.Parameters.Select(parameter => names.Find(parameter.Name)!)];
        Collapse? collapse = family.Collapse is var (when, at) ? new(Parse(when), Parse(at)) : null;
        foreach ((string name, string formula) in family.Where)
        {
            names = names.With(name, Parse(formula));
        }

        Expr? cdf = family.Cdf is null ? null : Parse(family.Cdf);
        return new(family.Name, family.Discrete, Parse(family.From), Parse(family.To), Parse(family.Shape), cdf, family.Normalized, requirements.Open)
        {
            Arguments = arguments,
            Collapse = collapse is { When: Number { Value.IsZero: true } } ? null : collapse,
        };

        Expr Parse(string formula) => Binding.ParseOwn(formula, site, names);
    }

    /// <summary>Whether a name is in a list with spaces between, letter case and underscores aside.</summary>
    public static bool IsAmong(string name, string names) => names.Split(' ').Contains(name.Replace("_", ""), StringComparer.OrdinalIgnoreCase);

    private static FaultException Unknown(NamedCall call)
    {
        string[] names = [.. All.SelectMany(family => family.Names.Split(' ')), Categorical.Name];

        // R and SciPy cut names short: norm, expon, binom, lognorm.
        const int ShortestAbbreviation = 3;
        string? meant = names.FirstOrDefault(name => call.Name.Length >= ShortestAbbreviation && name.StartsWith(call.Name, StringComparison.OrdinalIgnoreCase))
            ?? Spelling.Nearest(call.Name, names);
        string known = string.Join(", ", All.Select(family => family.Name).Append(Categorical.Name).OrderBy(name => name, StringComparer.Ordinal));
        return meant is null
            ? new(Fault.Syntax, call.Site, $"There is no family '{call.Name}'. The families are {known}.")
            : new(Fault.Syntax, call.Site, $"There is no family '{call.Name}'. Did you mean '{meant}'?", new RenameRemedy(meant));
    }
}
