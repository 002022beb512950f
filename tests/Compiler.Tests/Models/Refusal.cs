using Variates.Compiler.Specs;

namespace Variates.Compiler.Tests.Models;

internal static class Refusal
{
    /// <summary>Asserts that the law gets one finding, of this id and with the witness in its message.</summary>
    public static void Expect(string law, int diagnostic, string witness)
    {
        Finding finding = Assert.Single(Written.Compile(law).Findings);

        Assert.Equal(diagnostic, (int)finding.Fault);
        Assert.Contains(witness, finding.Message, StringComparison.Ordinal);
    }
}
