namespace Variates.Compiler.Conditionals;

/// <summary>Puts clauses and names together for messages.</summary>
internal static class Sentences
{
    public static string Capitalized(string clause) => char.ToUpperInvariant(clause[0]) + clause.Substring(1);

    public static string Size(int bytes) => bytes >= 1 << 20 ? $"{bytes >> 20} MB" : $"{bytes >> 10} KB";

    public static string Uncapitalized(string sentence) => char.ToLowerInvariant(sentence[0]) + sentence.Substring(1);

    /// <summary>A whole sentence or several as a clause: with no capital at the start and no full stop at the end.</summary>
    public static string AsClause(string sentence) => Uncapitalized(sentence).TrimEnd('.');

    /// <summary>The names of some inputs, as "'a', 'b' and 'c'".</summary>
    public static string Names(IEnumerable<Axis> axes)
    {
        string[] names = [.. axes.Select(axis => $"'{axis.Name}'")];
        return names.Length == 1 ? names[0] : $"{string.Join(", ", names.Take(names.Length - 1))} and {names[names.Length - 1]}";
    }
}
