using Variates.Compiler.Copulas;
using Variates.Compiler.Specs;
using Variates.Generator.Reading;

namespace Variates.Generator.Planning;

/// <summary>Checks the parts of a <c>[Joint]</c>, names its components, and compiles its copula.</summary>
internal static class JointPlanner
{
    /// <summary>
    /// Some members take an argument for each component, and repeating a nested vector doubles their number at each level.
    /// </summary>
    private const int MostComponents = 1024;

    public static Model Plan(Model model, Link[] links, CancellationToken cancellation)
    {
        int components = links.Sum(link => link.Variables.Count);
        if (components > MostComponents && links.Any(link => link.IsVector))
        {
            string limit = FormattableString.Invariant($"A nested vector has at most {MostComponents} components, not {components}.");
            return model.Refused(new(Fault.Limit, Site.Model, limit + " Draw its parts in a loop."));
        }

        for (int index = 0; index < links.Length; index++)
        {
            Link link = links[index];
            string? problem = model.Declaration.Copula is null ? Misplaced(link, links.Take(index), links) : UnfitForCopula(link);
            model = model.Refused(link.Obstacle()).Refused(problem is null ? null : new(Fault.Dependency, link.Reference.Site, problem));
        }

        Part[] parts = [.. links.Select((link, index) => new Part(NameOf(links, index), link))];
        model = model.Inheriting(links) with { Parts = parts, Variables = parts.Length > 0 ? Components(parts) : [Variable.Unknown] };
        if (model is not { Failure: null, Declaration: { Copula: { } copula, IsExternal: false } })
        {
            return model;
        }

        try
        {
            CopulaPlan plan = CopulaCompiler.Compile(copula, law => ModelCache.Shared.Compile(law, cancellation), cancellation);
            return model with { Copula = plan };
        }
        catch (FaultException fault)
        {
            return model.Refused(fault.Finding);
        }
    }

    /// <summary>Returns the parts, with those nested in them.</summary>
    private static IEnumerable<Link> Drawn(IEnumerable<Link> links) =>
        links.SelectMany(link => Drawn((link.Model?.Parts ?? []).Select(part => part.Link)).Append(link));

    private static string? Misplaced(Link part, IEnumerable<Link> earlier, IEnumerable<Link> all)
    {
        static bool Among(IEnumerable<Link> links, Link link) => Drawn(links).Any(other => other.Reference.Name == link.Reference.Name);

        if (part.Model is not { } model)
        {
            return null;
        }

        if (model.IsChain)
        {
            return $"'{model.Name}' is a Markov chain, which has no state to start from here. Draw it with Walk or SampleGiven.";
        }

        IEnumerable<Link> parents = model.Inputs.Select(input => input.Parent).OfType<Link>();
        if (parents.FirstOrDefault(link => link.Model is { Failure: null } && !Among(earlier, link)) is not { } missing)
        {
            return null;
        }

        return Among(all, missing)
            ? $"'{model.Name}' comes before its parent '{missing.Model!.Name}'. List parents first."
            : $"'{model.Name}' depends on '{missing.Model!.Name}', which is not listed. Add it before '{model.Name}'.";
    }

    private static string? UnfitForCopula(Link part) => part.Model switch
    {
        { Declaration.IsVector: true } vector =>
            $"'{vector.Name}' is a vector, and a copula ties single variables. List its components instead.",
        { HasOnlyParameters: false } child =>
            $"'{child.Name}' depends on another variable, and a copula ties parts that have laws of their own. "
            + "Leave it out, and list this vector and it in a second [Joint].",
        _ => null,
    };

    private static string NameOf(Link[] links, int index)
    {
        bool IsSameClass(Link other) => other.Reference.Name == links[index].Reference.Name;

        string name = links[index].Model?.Name ?? "";
        return links.Count(IsSameClass) == 1 ? name : name + Numeral.Of(links.Take(index + 1).Count(IsSameClass));
    }

    /// <summary>A nested component keeps its name, unless another has it too. Then the name of its part goes before it.</summary>
    private static Variable[] Components(Part[] parts)
    {
        (Part Part, Variable Variable)[] all =
        [
            .. from part in parts
               from variable in part.Link.Variables
               select (part, part.Link.IsVector ? variable : variable with { Name = part.Name, Origin = part.Link }),
        ];
        ILookup<string, Variable> byName = all.ToLookup(pair => pair.Variable.Name, pair => pair.Variable);
        ILookup<string, Link> draws = Drawn(parts.Select(part => part.Link)).ToLookup(link => link.Reference.Name);
        return
        [
            .. all.Select(pair => pair.Variable with
            {
                Name = pair.Part.Link.IsVector && byName[pair.Variable.Name].Count() > 1
                    ? $"{pair.Part.Name}_{pair.Variable.Name}"
                    : pair.Variable.Name,
                Origin = pair.Variable.Origin is { } origin && draws[origin.Reference.Name].Count() == 1 ? origin : null,
            }),
        ];
    }
}
