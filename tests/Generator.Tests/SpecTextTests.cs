using Variates.Compiler.Specs;

namespace Variates.Generator.Tests;

public sealed class SpecTextTests
{
    private static readonly Support Support =
        new(ValueKind.Long, new[] { Extent.Point(-0.1), new Extent(0, double.PositiveInfinity, 5e-324, 40, true) });

    private static readonly ModelSpec Small = new()
    {
        Pieces = new[] { new PieceSpec(0, "0", "1") { Cdf = "x" } },
        Inputs = new InputSpec[] { new ParameterSpec(1, "a", "0", "1") },
    };

    [Fact]
    public void Every_field_of_a_spec_survives()
    {
        double[] values = [1.5, -2, 1e300], weights = [3, 3, 3];
        string[] texts = ["1;2", "", "π\n"];
        int[] shared = [-1, 0];
        ParameterSpec typed = ParameterSpec.WithoutRange(10, "d") with { Kind = ValueKind.Enum, Members = values };
        var spec = new ModelSpec
        {
            Atoms = new[] { new AtomSpec(0, texts, ValueKind.Enum, "p") { When = "w" } },
            Pieces =
                new[]
                {
                    new PieceSpec(1, "a", null)
                    {
                        Cdf = "c", Density = "d", Mass = "m", Quantile = "q", Family = "f", Weight = "w", When = "h"
                    }
                },
            Percentiles = new[] { new PercentileSpec(2, "50", "v") },
            Data = new[] { new DataSpec(3, values, weights, true, "w"), new DataSpec(4, default, default, false) },
            Regions = new[] { new RegionSpec(5, "f", true, texts) },
            Inputs =
                new InputSpec[]
                {
                    new ParentSpec(6, "A", Support) { Link = new(new() { Normalize = true }, shared) }, new ParameterSpec(7, "b", "0", "1"),
                    new PreviousSpec(8, "c"), typed
                },
            Constants = new[] { new ConstantSpec("n", "2") },
            Requirements = new[] { new RequirementSpec(11, "b < d") },
            Lookups = new[] { new LookupSpec(12, "l", texts) },
            Normalize = true,
            BranchFree = true,
            Tolerance = 1e-7,
            ValueType = ValueKind.Float,
            SettingsAttribute = 9,
        };
        Assert.Equal(spec, SpecText.ReadSpec(SpecText.Write(spec)));
    }

    [Fact]
    public void The_layout_changes_only_with_the_version() =>
        Assert.Equal(
            "2;0;1;0;1;0;1;1;1;x;-1;-1;-1;-1;-1;-1;0;0;0;1;9;parameter;1;1;a;1;0;1;1;1;0;0;0;;0;0;0;0;;-1;-1;0;0;0;",
            SpecText.Write(Small));

    [Fact]
    public void Version_1_is_still_read() => Assert.Equal(
        Small, SpecText.ReadSpec("1;0;1;0;1;0;1;1;1;x;-1;-1;-1;-1;-1;-1;0;0;0;1;9;parameter;1;1;a;1;0;1;1;0;0;1;12;u73X2d982z0=;-1;-1;"));

    [Fact]
    public void A_stated_tolerance_stays_stated_even_if_it_is_the_default() => Assert.Equal(
        ModelSpec.DefaultTolerance,
        SpecText.ReadSpec(SpecText.Write(Small with { Tolerance = ModelSpec.DefaultTolerance })).StatedTolerance);

    [Fact]
    public void A_later_version_is_refused() =>
        Assert.Throws<FormatException>(() => SpecText.ReadSupports("3" + SpecText.Write([Support])[1..]));
}
