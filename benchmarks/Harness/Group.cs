namespace Variates.Benchmarks;

/// <summary>Benchmarks that are run together, and make one table of docs/performance.md.</summary>
internal abstract class Group
{
    /// <summary>The name on the command line, and in the page's markers.</summary>
    public abstract string Name { get; }

    public static Group[] All() =>
    [
        .. typeof(Group).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Group)) && !type.IsAbstract)
            .Select(type => (Group)Activator.CreateInstance(type)!).OrderBy(group => group.Name, StringComparer.Ordinal),
    ];

    /// <summary>Runs the benchmarks and returns Markdown.</summary>
    public abstract string Measure();

    /// <summary>Returns a Markdown table whose first column is text and whose others are figures.</summary>
    protected static string Table(string[] header, IEnumerable<string[]> rows) => string.Concat(
        rows.Prepend([.. header.Select((_, column) => column == 0 ? "---" : "---:")]).Prepend(header)
            .Select(row => $"| {string.Join(" | ", row)} |\n"));
}
