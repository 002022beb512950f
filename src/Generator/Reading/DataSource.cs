using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Variates.Compiler.Specs;

namespace Variates.Generator.Reading;

/// <summary>The additional files that a path in an attribute may mean. The host replaces a file's object when it is edited.</summary>
internal sealed record DataSource(string Path, EquatableArray<AdditionalText> Matches)
{
    /// <summary>Undoes the escapes of Compiler.targets. Without that file there is only ProjectDir, which Roslyn cuts at # or ;.</summary>
    public static string? ProjectFolder(AnalyzerConfigOptionsProvider options)
    {
        if (options.GlobalOptions.TryGetValue("build_property.VariatesProjectFolder", out string? escaped) && escaped.Length > 0)
        {
            return escaped.Replace("|2", ";").Replace("|1", "#").Replace("|0", "|");
        }

        return options.GlobalOptions.TryGetValue("build_property.ProjectDir", out string? folder) ? folder : null;
    }

    /// <summary>
    /// Adds to a graph the files that it names and no others, so that editing a file rebuilds only the models that read it.
    /// </summary>
    public static ModelGraph Attach(ModelGraph graph, IReadOnlyList<AdditionalText> files, string? projectFolder) => graph with
    {
        Files = graph.Declarations.SelectMany(declaration => declaration.Data).Select(request => request.Options.Path).Distinct()
            .Select(path => new DataSource(path, Find(path, files, projectFolder)))
            .ToArray(),
    };

    /// <summary>
    /// Takes the path from the project's folder if it leads to a file; else as the end of a path; else in any letter case.
    /// </summary>
    private static AdditionalText[] Find(string path, IReadOnlyList<AdditionalText> files, string? projectFolder)
    {
        string ending = Normalize(path);
        string whole = Normalize($"{projectFolder}/{path}");
        Func<string, bool>[] tests =
        [
            file => file == whole,
            file => file.EndsWith(ending, StringComparison.Ordinal),
            file => file.EndsWith(ending, StringComparison.OrdinalIgnoreCase),
        ];
        IGrouping<string, AdditionalText>[] byPath = [.. files.GroupBy(file => Normalize(file.Path))];
        return tests
            .Select(test => byPath.Where(same => test(same.Key)).Select(same => same.First()).ToArray())
            .FirstOrDefault(matches => matches.Length > 0) ?? [];
    }

    /// <summary>Resolves <c>.</c> and <c>..</c>, and puts a slash before every step.</summary>
    private static string Normalize(string path)
    {
        var steps = new List<string>();
        foreach (string step in path.Split('/', '\\').Where(step => step is not ("" or ".")))
        {
            if (step != "..")
            {
                steps.Add(step);
            }
            else if (steps.Count > 0)
            {
                steps.RemoveAt(steps.Count - 1);
            }
        }

        return "/" + string.Join("/", steps);
    }
}
