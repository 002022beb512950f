using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Variates.Benchmarks;

/// <summary>What a hundred fixed laws cost a user's build, with the working tree and the release taking turns.</summary>
internal sealed partial class RebuildGroup : Group
{
    private const int LawCount = 100;
    private const int Edits = 3;

    // The families take turns, each with an argument that is its law's own.
    private static readonly string[] Families = ["gamma({0}, 1)", "normal(1, {0})", "beta({0}, 5)", "weibull({0}, 1)", "poisson(10 * {0})"];

    public override string Name => "rebuild";

    public override string Measure()
    {
        Project[] projects = [new("rebuild-tree", PerformancePage.Root), new("rebuild-release", Release.Sources())];

        // The compiler server remembers laws, so each run of this program needs ones that it has not seen.
        int edition = Random.Shared.Next(1_000_000);
        Array.ForEach(projects, project => project.Prepare(Laws(edition)));
        string laws = Laws(edition + 1);
        Timing[] BuildBoth(string source) => Array.ConvertAll(projects, project => project.Build(source));
        List<Timing[]> changed = [BuildBoth(laws)];
        List<Timing[]> edited = [.. Enumerable.Range(0, Edits).Select(edit => BuildBoth($"{laws}\ninternal sealed class Edit{edit};"))];

        return Table(
            [$"A project of {LawCount} fixed laws", "This tree", "The release", "Ratio"],
            [
                Row("`dotnet build` after an edit to other code, ms", edited, timing => timing.Build),
                Row("Of that, the C# compiler with the generator, ms", edited, timing => timing.Compiler),
                Row("`dotnet build` after a change to every law, ms", changed, timing => timing.Build),
                Row("Of that, the C# compiler with the generator, ms", changed, timing => timing.Compiler),
                Row("The assembly, KB", [projects], project => project.Kilobytes),
            ]);
    }

    private static string[] Row<T>(string name, List<T[]> rounds, Func<T, double> figure)
    {
        double tree = Workload.Median(rounds.Select(round => figure(round[0])));
        double release = Workload.Median(rounds.Select(round => figure(round[1])));
        double ratio = Workload.Median(rounds.Select(round => figure(round[0]) / figure(round[1])));
        return [name, $"{tree:N0}", $"{release:N0}", $"{ratio:F2}"];
    }

    private static string Laws(int edition)
    {
        string Law(int index)
        {
            double argument = 1.5 + (index / 40.0) + (edition * 1e-9);
            string family = string.Format(CultureInfo.InvariantCulture, Families[index % Families.Length], argument);
            return $"[Variates.Piecewise(Family = \"{family}\")] public static partial class Law{index};";
        }

        return string.Join('\n', Enumerable.Range(0, LawCount).Select(Law));
    }

    [GeneratedRegex(@"(\d+) ms\s+Csc\s")]
    private static partial Regex CompilerTime();

    /// <summary>Milliseconds.</summary>
    private readonly record struct Timing(double Build, double Compiler);

    private sealed class Project(string name, string root)
    {
        private readonly string folder = Release.WriteProject(name, root, items: string.Empty);

        public double Kilobytes => new FileInfo(Release.Output(folder)).Length / 1024.0;

        /// <summary>Restores the project, builds what it refers to, and warms the compiler server up.</summary>
        public void Prepare(string source) => Run(source, []);

        public Timing Build(string source)
        {
            long start = Stopwatch.GetTimestamp();
            string log = Run(source, ["--no-restore", "--no-dependencies", "-clp:PerformanceSummary"]);
            double milliseconds = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
            return new(milliseconds, double.Parse(CompilerTime().Match(log).Groups[1].Value, CultureInfo.InvariantCulture));
        }

        private string Run(string source, string[] options)
        {
            File.WriteAllText(Path.Combine(folder, "Laws.cs"), source);
            return Child.Run("dotnet", ["build", folder, "-c", "Release", "-v:q", "-tl:off", .. options]);
        }
    }
}
