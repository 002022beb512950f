using Variates.Compiler.Models;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Tests.Expressions;

/// <summary>Compiles law expressions for the tests.</summary>
internal static class LawExpression
{
    /// <summary>Compiles a text that must draw neither an error nor a warning.</summary>
    public static (CompiledModel Model, LawQueries Queries) Build(string text)
    {
        ModelSpec spec = LawTextSpec.Of(text);
        CompiledModel model = ModelCompiler.Compile(spec, CancellationToken.None);
        Assert.True(model.Findings.Count == 0, $"{text}: {string.Concat(model.Findings.Select(finding => finding.Message))}");
        return (model, new LawQueries(spec));
    }

    /// <summary>Asserts that a text is refused, with the characters between « and » underlined.</summary>
    public static void AssertRefused(string marked, Fault fault, string message)
    {
        string text = marked.Replace("«", "", StringComparison.Ordinal).Replace("»", "", StringComparison.Ordinal);
        Finding finding = Assert.Single(ModelCompiler.Compile(LawTextSpec.Of(text), CancellationToken.None).Findings);
        string underlined = text.Insert(finding.Site.Start + finding.Site.Length, "»").Insert(finding.Site.Start, "«");
        Assert.Equal((fault, marked), (finding.Fault, underlined));
        Assert.Contains(message, finding.Message, StringComparison.Ordinal);
    }
}
