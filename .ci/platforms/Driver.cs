// Compiles the files given as Unity 6 would (Roslyn 4.3, C# 9, netstandard2.1), and runs the result on the package's
// netstandard2.1 libraries. Any warning is a failure.
using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

// Code fixes are for editors, and need assemblies that a compiler lacks.
Assembly[] assemblies = [.. File.ReadLines("analyzers.txt").Where(path => !path.EndsWith("CodeFixes.dll")).Select(Assembly.LoadFrom)];
Type[] extensions = [.. assemblies.SelectMany(assembly => assembly.ExportedTypes)];
IEnumerable<T> Create<T>() => extensions.Where(type => type.IsAssignableTo(typeof(T))).Select(type => (T)Activator.CreateInstance(type)!);

var language = new CSharpParseOptions(LanguageVersion.CSharp9);
var input = CSharpCompilation.Create(
    "Consumer",
    args.Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), language, path)),
    File.ReadLines("references.txt").Select(path => MetadataReference.CreateFromFile(path)),
    new(
        OutputKind.ConsoleApplication,
        optimizationLevel: OptimizationLevel.Release,
        specificDiagnosticOptions: [new("CS1701", ReportDiagnostic.Suppress)]));
CSharpGeneratorDriver.Create(Create<IIncrementalGenerator>().Select(generator => generator.AsSourceGenerator()), parseOptions: language)
    .RunGeneratorsAndUpdateCompilation(input, out Compilation output, out ImmutableArray<Diagnostic> generation);
ImmutableArray<Diagnostic> analysis = await output.WithAnalyzers(Create<DiagnosticAnalyzer>().ToImmutableArray()).GetAllDiagnosticsAsync();

using var image = new MemoryStream();
Diagnostic[] diagnostics = [.. generation, .. analysis, .. output.Emit(image).Diagnostics];
Diagnostic[] faults = [.. diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)];
if (faults.Length > 0)
{
    Console.Error.WriteLine(string.Join("\n", faults.AsEnumerable()));
    return 1;
}

var player = new AssemblyLoadContext("Player");
IEnumerable<string> libraries = File.ReadLines("libraries.txt").Where(path => Path.GetExtension(path) == ".dll");
foreach (string library in libraries.Where(path => !Path.GetFileName(path).StartsWith("System.")))
{
    player.LoadFromAssemblyPath(library);
}

image.Position = 0;
player.LoadFromStream(image).EntryPoint!.Invoke(null, null);
return 0;
