using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>Tells the user why the methods gave no plan, or none that is branch-free.</summary>
internal static class Explanations
{
    /// <summary>The finding for a law that has no sampler.</summary>
    /// <param name="search">The search that failed.</param>
    /// <param name="couldLoop">Whether the law was held to be branch-free, and a method that loops would serve.</param>
    public static Finding Refused(Search search, bool couldLoop)
    {
        string opening = couldLoop ? "The law has no branch-free sampler." : "No method can invert the law to its tolerance.";
        string loop = couldLoop ? " Without BranchFree = true, it gets a sampler that loops." : "";
        return new(Fault.Limit, Site.Model, $"{opening}{Reasons(search)}{Advice(search.Refusals.Select(each => each.Refusal))}{loop}");
    }

    /// <summary>The note on a sampler that loops.</summary>
    public static Finding Looping(Search search, ConditionalLaw law)
    {
        // For some families no table was tried at all, so the search holds no reason.
        Refusal? obstacle = law.LoneFamily is { } piece ? NamedFamilies.ObstacleToTables(piece, law) : null;
        Refusal[] refusals = obstacle is null ? [.. search.Refusals.Select(each => each.Refusal)] : [obstacle];
        string reasons = obstacle is null ? Reasons(search) : $" No closed form holds for all its arguments, and {obstacle.Reason}.";
        string further = refusals.Any(refusal => refusal.IsOverLimit) ? " [Distribution(BranchFree = true)] searches further." : "";
        string opening = $"The sampler is not branch-free: it is drawn by {search.Plan!.Description.Words}, which loops.";
        return new(Fault.Loops, Site.Model, $"{opening}{reasons}{Advice(refusals)}{further}");
    }

    /// <summary>One sentence for each method that was meant for the law, with the reason of its last attempt.</summary>
    private static string Reasons(Search search) => string.Concat(search.Refusals
        .Where(each => each.Refusal.IsRelevant)
        .GroupBy(each => each.Method.Name)
        .Select(attempts => $" {Sentences.Capitalized(attempts.Key)} fails: {attempts.Last().Refusal.Reason}."));

    private static string Advice(IEnumerable<Refusal> refusals) =>
        string.Concat(refusals.Select(refusal => refusal.Advice).OfType<string>().Distinct().Select(advice => " " + advice));
}
