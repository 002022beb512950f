using Microsoft.CodeAnalysis.CSharp;
using Variates.Generator.Reading;

namespace Variates.Generator.Planning;

/// <summary>Hands out the identifiers of one method. The user's names are taken first, so that it is ours that give way.</summary>
internal sealed class NameScope
{
    private readonly HashSet<string> taken = ["TRng"];

    /// <summary>Lowers the leading capitals: Energy to energy, HPLoss to hpLoss.</summary>
    public static string CamelCase(string name)
    {
        int capitals = name.TakeWhile(char.IsUpper).Count();
        int lowered = capitals > 1 && capitals < name.Length && char.IsLower(name[capitals]) ? capitals - 1 : capitals;
        return name.Substring(0, lowered).ToLowerInvariant() + name.Substring(lowered);
    }

    /// <summary>Returns the first of the names that is free, or else the first with a number after it.</summary>
    public string Take(params string[] names)
    {
        string[] valid = [.. names.Where(SyntaxFacts.IsValidIdentifier).DefaultIfEmpty("value")];
        IEnumerable<string> numbered = Enumerable.Range(2, int.MaxValue - 2).Select(number => valid[0] + Numeral.Of(number));
        return TypeShape.Escape(valid.Concat(numbered).First(taken.Add));
    }

    /// <summary>Names the givens in camel case. Of <c>N</c> and <c>n</c>, each keeps its own spelling.</summary>
    public string[] TakeAll(IReadOnlyList<Given> givens)
    {
        bool HasLowerCaseTwin(string name) => givens.Any(other => other.Name != name && other.Name == CamelCase(name));

        return [.. givens.Select(given => given.Name).Select(name => HasLowerCaseTwin(name) ? Take(name) : Take(CamelCase(name), name))];
    }
}
