using Variates.Compiler.Models;
using Variates.Compiler.Tests.Models;

namespace Variates.Compiler.Tests.Reference;

internal static class ValidLaw
{
    /// <summary>Compiles a law, written as its attributes, that must draw neither an error nor a warning.</summary>
    public static (CompiledModel Model, LawQueries Queries) Build(string text)
    {
        CompiledModel model = Written.Compile(text);
        Assert.True(model.Findings.Count == 0, string.Concat(model.Findings.Select(finding => $"{finding.Fault}: {finding.Message}")));
        return (model, new LawQueries(Written.Spec(text)));
    }
}
