using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Variates.Generator.Tests;

/// <summary>
/// Builds the C# in the manual. The blocks of a page make one program. A block marked <c>wrong</c> is built alone, and
/// must draw a diagnostic of Variates: the one that its heading names, if it names one. A <c>csv NAME</c> block is a data file.
/// </summary>
public sealed partial class ManualTests
{
    public static string Folder { get; } = Path.Combine(AppContext.BaseDirectory, "Manual");

    public static TheoryData<string> Pages { get; } = [.. Directory.GetFiles(Folder, "*.md").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_examples_build(string page)
    {
        string text = File.ReadAllText(Path.Combine(Folder, page));
        ILookup<string, Match> blocks = Block().Matches(text).ToLookup(block => block.Groups["kind"].Value.Trim());
        IEnumerable<AdditionalText> files = blocks
            .Where(kind => kind.Key.StartsWith("csv ", StringComparison.Ordinal))
            .Select(kind => Consumer.File("/" + kind.Key[4..], kind.First().Groups["code"].Value));
        Consumer Project(IEnumerable<Match> code) => new(Join(code.Select(block => block.Groups["code"].Value)))
        {
            Files = [.. files],
        };

        // An example may show a value without using it.
        static Diagnostic[] Faults(Consumer project) =>
            [.. project.Diagnostics().Where(diagnostic => diagnostic.Id is not ("CS0219" or "CS8321"))];

        Consumer.AssertNone(Faults(Project(blocks["csharp"])));
        foreach (Match wrong in blocks["csharp wrong"])
        {
            string heading = Heading().Matches(text[..wrong.Index]).LastOrDefault()?.Groups["id"].Value ?? "";
            Diagnostic[] faults = Faults(Project([wrong]));
            Assert.True(
                faults.Length > 0
                    && faults.All(fault => fault.Id.StartsWith(heading.Length > 0 ? heading : "VAR", StringComparison.Ordinal)),
                $"{wrong.Value}\ngave: {string.Join("\n", faults.AsEnumerable())}");
        }
    }

    /// <summary>Puts the directives first, then the statements, then the types.</summary>
    private static string Join(IEnumerable<string> blocks)
    {
        CompilationUnitSyntax[] units = [.. blocks.Select(block => SyntaxFactory.ParseCompilationUnit(block))];
        IEnumerable<string> usings = units
            .SelectMany(unit => unit.Usings)
            .Select(directive => directive.ToString())
            .Except(Consumer.Usings.Split('\n'));
        IEnumerable<string> members = units
            .SelectMany(unit => unit.Members)
            .OrderBy(member => member is not GlobalStatementSyntax)
            .Select(member => member.ToFullString());
        return string.Join("\n", usings.Concat(members));
    }

    [GeneratedRegex(@"^ *```(?<kind>[^\n]*)\n(?<code>.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"^#+ (?<id>VAR\d+)?", RegexOptions.Multiline)]
    private static partial Regex Heading();
}
