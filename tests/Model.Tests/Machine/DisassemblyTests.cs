using System.Text.RegularExpressions;

namespace Variates.Model.Tests.Machine;

public partial class DisassemblyTests
{
    private const string Heading = "; Assembly listing for method";

    private static readonly Lazy<string[]> Listing = new(
        () => Child.Run(nameof(Probes), ("DOTNET_TieredCompilation", "0"), ("DOTNET_JitDisasm", "*Probes:Of*")));

    [Theory]
    [InlineData(nameof(Probes.OfNormal))]
    [InlineData(nameof(Probes.OfExample31))]
    [InlineData(nameof(Probes.OfDie))]
    [InlineData(nameof(Probes.OfPoisson))]
    [InlineData(nameof(Probes.OfIon))]
    [InlineData(nameof(Probes.OfBeam))]
    [InlineData(nameof(Probes.OfCorrelatedNormals))]
    [InlineData(nameof(Probes.OfGaussianCopula))]
    [InlineData(nameof(Probes.OfGumbelCopula))]
    public void Sample_has_no_jump_and_no_call(string probe) => Assert.Empty(Transfers(probe));

    [Fact]
    public void A_rejection_loop_is_noticed() => Assert.NotEmpty(Transfers(nameof(Probes.OfRejection)));

    private static string[] Transfers(string probe)
    {
        string[] method =
        [
            .. Listing.Value
                .SkipWhile(
                    line => !(line.StartsWith(Heading, StringComparison.Ordinal) && line.Contains($":{probe}(", StringComparison.Ordinal)))
                .Skip(1)
                .TakeWhile(line => !line.StartsWith(Heading, StringComparison.Ordinal)),
        ];
        Assert.Contains(method, line => line.Contains("FullOpts", StringComparison.Ordinal));
        return [.. method.Where(line => Transfer().IsMatch(line))];
    }

    // Every jump and call of x64, then of Arm64.
    [GeneratedRegex(@"^\s+((tail\.|rex\.)?j[a-z]+|call|b|bl|blr|br|b(eq|ne|hs|lo|mi|pl|vs|vc|hi|ls|ge|lt|gt|le)|[ct]bn?z)\s")]
    private static partial Regex Transfer();
}
