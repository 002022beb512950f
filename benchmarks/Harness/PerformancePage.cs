using System.Runtime.InteropServices;
using Variates.Kernels;

namespace Variates.Benchmarks;

/// <summary>Keeps the measured parts of docs/performance.md, each between a pair of comments that name it.</summary>
internal static class PerformancePage
{
    /// <summary>The checkout that this program was built in.</summary>
    public static string Root { get; } = FindRoot();

    public static string Machine() =>
        $"Measured on {Processor.Describe()}, {Environment.ProcessorCount} logical cores, {Dispatch.Widest}-bit vectors; "
        + $"{RuntimeInformation.OSDescription}; {RuntimeInformation.FrameworkDescription}.\n";

    public static void Write(string name, string markdown)
    {
        string path = Path.Combine(Root, "docs", "performance.md"), page = File.ReadAllText(path);
        string opening = $"<!-- {name} -->\n", closing = $"<!-- /{name} -->\n";
        int start = page.IndexOf(opening, StringComparison.Ordinal), end = page.IndexOf(closing, StringComparison.Ordinal);
        bool isMarked = start >= 0 && end > start;
        File.WriteAllText(
            path, isMarked ? page[..(start + opening.Length)] + markdown + page[end..] : $"{page}\n{opening}{markdown}{closing}");
    }

    private static string FindRoot()
    {
        var directory = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(directory.FullName, "Generators.sln")))
        {
            directory = directory.Parent
                ?? throw new InvalidOperationException("The benchmarks must run inside a checkout, to find docs/performance.md.");
        }

        return directory.FullName;
    }
}
