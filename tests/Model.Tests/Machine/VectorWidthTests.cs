using System.Globalization;

namespace Variates.Model.Tests.Machine;

public class VectorWidthTests
{
    private static readonly Lazy<string[]> Widest = new(() => Child.Run(nameof(Fingerprints)));

    [Theory]
    [InlineData("DOTNET_EnableAVX512", 256)]
    [InlineData("DOTNET_EnableAVX2", 128)]
    [InlineData("DOTNET_EnableHWIntrinsic", 0)]
    public void Fill_equals_Sample_allocates_nothing_and_gives_the_same_bits_at_every_width(string disabled, int width)
    {
        string[] narrowed = Child.Run(nameof(Fingerprints), (disabled, "0"));
        Assert.InRange(int.Parse(narrowed[0], CultureInfo.InvariantCulture), 0, width);
        Assert.NotEmpty(narrowed[1..]);
        Assert.Equal(Widest.Value[1..], narrowed[1..]);
    }
}
