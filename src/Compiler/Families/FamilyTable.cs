using Variates.Compiler.Formulas;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Families;

/// <summary>Turns <c>gamma(2.5, scale: 3)</c> into formulas, so that it is a piece like any other.</summary>
internal static class FamilyTable
{
    /// <summary>R and SciPy cut names short: norm, expon, binom, lognorm.</summary>
    private const int ShortestAbbreviation = 3;

    public static IReadOnlyList<Family> All { get; } = [.. ContinuousFamilies.All, .. DiscreteFamilies.All];

    private static readonly Dictionary<string, Family> ByName = All
        .SelectMany(family => family.Names.Split(' ').Select(name => (name, family)))
        .ToDictionary(each => each.name, each => each.family, StringComparer.OrdinalIgnoreCase);

    /// <summary>The usual names, in alphabetical order with commas between.</summary>
    public static string Listing =>
        string.Join(", ", All.Select(family => family.Name).Append(Categorical.Name).OrderBy(name => name, StringComparer.Ordinal));

    /// <summary>The row of a name, letter case and underscores aside.</summary>
    public static Family? Find(string name) => ByName.TryGetValue(name.Replace("_", ""), out Family? family) ? family : null;

    public static bool IsName(string name) => Find(name) is not null || IsAmong(name, Categorical.Name);

    public static bool IsDiscrete(string name) => Find(name)?.Discrete ?? IsAmong(name, Categorical.Name);

    /// <summary>Whether a name is in a list with spaces between, letter case and underscores aside.</summary>
    public static bool IsAmong(string name, string names) =>
        names.Split(' ').Contains(name.Replace("_", ""), StringComparer.OrdinalIgnoreCase);

    /// <summary>The family, or one of the <paramref name="others"/>, that an unknown name was probably meant to be.</summary>
    public static string? Suggest(string name, IEnumerable<string> others)
    {
        string[] names = [.. All.SelectMany(family => family.Names.Split(' ')), Categorical.Name, .. others];
        string? longer = Array.Find(names, known => known.StartsWith(name, StringComparison.OrdinalIgnoreCase));
        return longer is not null && name.Length >= ShortestAbbreviation ? longer : Spelling.Nearest(name, names);
    }

    /// <summary>Puts in the arguments of a call whose name <see cref="IsName"/>.</summary>
    /// <exception cref="FaultException">An argument is missing or outside its range.</exception>
    public static FamilyPiece Resolve(NamedCall call)
    {
        if (Find(call.Name) is not { } family)
        {
            return Categorical.Resolve(call);
        }

        var requirements = new Requirements();
        Scope parameters = ArgumentMatching.Bind(family, call, requirements);
        return Expand(family, parameters, call.Site) with { Requirements = requirements.Open };
    }

    /// <summary>The formulas of a family, given a scope of its parameters alone.</summary>
    public static FamilyPiece Expand(Family family, Scope parameters, Site site)
    {
        Scope names = parameters.With(family.Discrete ? "k" : "x", new Variable(0));
        Expr Parse(string formula) => ArgumentMatching.ParseOwn(formula, site, names);

        Expr[] arguments = [.. family.Parameters.Select(parameter => parameters.Find(parameter.Name)!)];
        Collapse? collapse = family.Collapse is var (when, at) ? new(Parse(when), Parse(at)) : null;
        foreach ((string name, string formula) in family.Where)
        {
            names = names.With(name, Parse(formula));
        }

        names = family.Computed is null ? names : names.With("computed", family.Computed(names));
        Expr? cdf = family.Cdf is null ? null : Parse(family.Cdf);
        return new(family.Name, family.Discrete, Parse(family.From), Parse(family.To), Parse(family.Shape), cdf, family.Normalized, [])
        {
            Arguments = arguments,
            Collapse = collapse is { When: Number { Value.IsZero: true } } ? null : collapse,
        };
    }

    /// <summary>The CDF of a family on its support, in special functions if need be, or null if it has no such form.</summary>
    public static Expr? CdfOf(FamilyCall call, Site site)
    {
        if (Find(call.Name) is not { } family || (family.Cdf ?? family.SpecialCdf) is not { } cdf)
        {
            return null;
        }

        return Expand(family with { Cdf = cdf }, family.ScopeOf(call.Arguments), site).Cdf;
    }
}
