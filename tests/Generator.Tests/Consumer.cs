using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.Loader;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace Variates.Generator.Tests;

/// <summary>
/// A strict user's project, built in memory: checked arithmetic, nullable on, doc comments parsed and every warning wave.
/// </summary>
internal sealed class Consumer(params string[] sources)
{
    public const string Usings =
        "using System;\nusing System.Collections.Generic;\nusing System.Linq;\nusing System.Threading;\nusing Variates;\n";

    public static readonly ImmutableArray<MetadataReference> Libraries =
    [
        .. Net100.References.All,
        .. new[] { typeof(AtomAttribute), typeof(Uniform), typeof(MathNet.Numerics.SpecialFunctions) }.Select(
            type => MetadataReference.CreateFromFile(type.Assembly.Location)),
    ];

    public static readonly ImmutableArray<DiagnosticAnalyzer> Analyzers = [.. Every<DiagnosticAnalyzer>()];

    private (GeneratorDriver Driver, Compilation Output)? generated;
    private byte[]? image;

    public string Name { get; } = "Consumer" + Guid.NewGuid().ToString("N");

    public LanguageVersion Language { get; init; } = LanguageVersion.Latest;

    public ImmutableArray<AdditionalText> Files { get; init; } = [];

    public Consumer[] References { get; init; } = [];

    public Dictionary<string, ReportDiagnostic> Severities { get; init; } = [];

    /// <summary>True for a build that runs no analyzers, and says so as the package's targets do.</summary>
    public bool SkipsAnalyzers { get; init; }

    public CSharpParseOptions ParseOptions => new CSharpParseOptions(Language, DocumentationMode.Diagnose)
        .WithFeatures(SkipsAnalyzers ? [new(InvalidModelReporter.AnalyzersSkipped, "true")] : []);

    public GeneratorDriver Driver => Generate().Driver;

    public Compilation Output => Generate().Output;

    /// <summary>The file of members that was generated for the first model.</summary>
    public string Members => Driver.GetRunResult().GeneratedTrees[0].ToString();

    private byte[] Image => image ??= Emit();

    /// <summary>Returns a project with some models and a method <c>Probe.Run</c> of the given body.</summary>
    public static Consumer Running(string models, string body, params Consumer[] references)
    {
        const string Source = "var rng = new Xoshiro256PlusPlus(1); rng.NextUInt64();";
        string probe = $"internal static class Probe {{ public static object Run() {{ {Source} {body} }} }}";
        return new(models, probe) { References = references };
    }

    public static AdditionalText File(string path, string text) => new MemoryFile(path, SourceText.From(text));

    public static string TextAt(Diagnostic diagnostic) =>
        diagnostic.Location.SourceTree!.GetText().ToString(diagnostic.Location.SourceSpan);

    public static void AssertNone(Diagnostic[] found) =>
        Assert.True(
            found.Length == 0,
            string.Join(
                "\n", found.Select(diagnostic => $"{diagnostic} at '{(diagnostic.Location.IsInSource ? TextAt(diagnostic) : "")}'")));

    public CSharpCompilation Input()
    {
        SyntaxTree[] trees =
            [.. sources.Select((source, index) => CSharpSyntaxTree.ParseText(Usings + source, ParseOptions, $"File{index}.cs"))];
        bool program = trees.Any(tree => tree.GetRoot().ChildNodes().Any(node => node.IsKind(SyntaxKind.GlobalStatement)));
        var options = new CSharpCompilationOptions(
            program ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
            checkOverflow: true,
            warningLevel: 9999,
            nullableContextOptions: NullableContextOptions.Enable,
            specificDiagnosticOptions: Severities);
        return CSharpCompilation.Create(
            Name, trees, [.. Libraries, .. References.Select(other => MetadataReference.CreateFromImage(other.Image))], options);
    }

    /// <summary>
    /// Every warning and error, except that the user's own code lacks comments, and that the runtime is newer than a library's.
    /// </summary>
    public Diagnostic[] Diagnostics() =>
    [
        .. (SkipsAnalyzers ? Output.GetDiagnostics() : Analyze())
            .Concat(Driver.GetRunResult().Diagnostics)
            .Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning && diagnostic.Id != "CS1701")
            .Where(
                diagnostic => diagnostic.Id != "CS1591" || !diagnostic.Location.SourceTree!.FilePath.StartsWith(
                    "File", StringComparison.Ordinal)),
    ];

    public void AssertClean() => AssertNone(Diagnostics());

    /// <summary>Builds without a warning, and returns what <c>Probe.Run</c> does.</summary>
    public object? Run()
    {
        AssertClean();
        var context = new AssemblyLoadContext(Name);
        Assembly[] loaded = [.. References.Append(this).Select(project => context.LoadFromStream(new MemoryStream(project.Image)))];
        return loaded[^1].GetType("Probe")!.GetMethod("Run")!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null);
    }

    /// <summary>Finds the package's generators or analyzers, as a compiler does.</summary>
    private static IEnumerable<T> Every<T>() =>
        typeof(ModelGenerator).Assembly.ExportedTypes
            .Where(type => type.IsAssignableTo(typeof(T)))
            .Select(type => (T)Activator.CreateInstance(type)!);

    private (GeneratorDriver Driver, Compilation Output) Generate()
    {
        if (generated is null)
        {
            IEnumerable<ISourceGenerator> generators = Every<IIncrementalGenerator>().Select(generator => generator.AsSourceGenerator());
            GeneratorDriver driver = CSharpGeneratorDriver.Create(
                generators, Files, ParseOptions, driverOptions: new(default, trackIncrementalGeneratorSteps: true));
            generated = (driver.RunGeneratorsAndUpdateCompilation(Input(), out Compilation output, out _), output);
        }

        return generated.Value;
    }

    public ImmutableArray<Diagnostic> Analyze() =>
        Output.WithAnalyzers(Analyzers, new AnalyzerOptions(Files)).GetAllDiagnosticsAsync().GetAwaiter().GetResult();

    private byte[] Emit()
    {
        using var stream = new MemoryStream();
        Assert.Empty(
            Output.Emit(stream).Diagnostics
                .Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
                .Select(diagnostic => diagnostic.ToString())
                .ToArray());
        return stream.ToArray();
    }

    private sealed class MemoryFile(string path, SourceText text) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) => text;
    }
}
