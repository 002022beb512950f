using System.Formats.Tar;
using System.Reflection;
using System.Runtime.Loader;

namespace Variates.Benchmarks;

/// <summary>
/// Builds code against the released commit, which it takes from the checkout's history, to time it beside the working tree.
/// </summary>
internal static class Release
{
    public const string Commit = "2efdd85";

    // What the contests need. These files may use only what the release has.
    private static readonly string[] ContestFiles =
        ["Models/Contests.cs", "Models/Laws.cs", "Models/Crowd.cs", "Models/bins.csv", "Harness/Loops.cs"];

    /// <summary>A folder outside the checkout, where none of its build settings apply.</summary>
    public static string Scratch { get; } = Path.Combine(Path.GetTempPath(), "variates-benchmarks-" + Commit);

    /// <summary>Returns the root of the released sources.</summary>
    public static string Sources()
    {
        string root = Path.Combine(Scratch, "sources"), archive = root + ".tar";
        if (!Directory.Exists(root))
        {
            Directory.CreateDirectory(root + ".partial");
            Child.Run("git", ["-C", PerformancePage.Root, "archive", "--output", archive, Commit]);
            TarFile.ExtractToDirectory(archive, root + ".partial", overwriteFiles: true);
            Directory.Move(root + ".partial", root);
        }

        return root;
    }

    /// <summary>Writes a project that uses the Variates under <paramref name="root"/>, and returns its folder.</summary>
    public static string WriteProject(string name, string root, string items)
    {
        string folder = Directory.CreateDirectory(Path.Combine(Scratch, name)).FullName;
        File.WriteAllText(Path.Combine(folder, "Models.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <NuGetAudit>false</NuGetAudit>
                <CopyLocalLockFileAssemblies>true</CopyLocalLockFileAssemblies>
              </PropertyGroup>
              <ItemGroup>{items}</ItemGroup>
              <Import Project="{Path.Combine(root, "src", "Variates.targets")}" />
            </Project>
            """);
        return folder;
    }

    public static string Output(string project) => Path.Combine(project, "bin", "Release", "net10.0", "Models.dll");

    /// <summary>Returns <see cref="Contests.All"/> as the release compiles and runs it.</summary>
    public static (string Name, int Draws, Action Run)[] LoadContests()
    {
        string library = BuildContests();
        Type contests = new Isolated(Path.GetDirectoryName(library)!).LoadFromAssemblyPath(library).GetType(typeof(Contests).FullName!)!;
        return ((string, int, Action)[])contests.GetMethod(nameof(Contests.All))!.Invoke(null, null)!;
    }

    private static string BuildContests()
    {
        string[] files = [.. ContestFiles.Select(file => Path.Combine(PerformancePage.Root, "benchmarks", file))];
        static string Kind(string file) => file.EndsWith(".cs", StringComparison.Ordinal) ? "Compile" : "AdditionalFiles";
        static string Item(string file) => $"""<{Kind(file)} Include="{file}" />""";
        string library = Output(Path.Combine(Scratch, "contests"));
        string sources = string.Concat(files.Select(File.ReadAllText)), builtFrom = library + ".sources";
        if (!File.Exists(builtFrom) || File.ReadAllText(builtFrom) != sources)
        {
            Child.Run("dotnet", ["build", WriteProject("contests", Sources(), string.Concat(files.Select(Item))), "-c", "Release", "-v:q"]);
            File.WriteAllText(builtFrom, sources);
        }

        return library;
    }

    /// <summary>Loads the release's own libraries, which have the same names as the working tree's.</summary>
    private sealed class Isolated(string folder) : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName name) =>
            Path.Combine(folder, name.Name + ".dll") is var path && File.Exists(path) ? LoadFromAssemblyPath(path) : null;
    }
}
