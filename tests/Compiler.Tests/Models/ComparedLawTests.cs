using Variates.Compiler.Models;

namespace Variates.Compiler.Tests.Models;

/// <summary>A law with a spread of 0 is a point, so it matters whether a comparison with that very point is strict.</summary>
public class ComparedLawTests
{
    [Theory]
    [InlineData("normal(0, s) < 0", 0)]
    [InlineData("normal(0, s) <= 0", 1)]
    [InlineData("normal(0, s) > 0", 0)]
    [InlineData("normal(0, s) >= 0", 1)]
    public void A_point_on_the_level_meets_only_the_weak_comparisons(string law, double expected)
    {
        CompiledModel model = Written.Compile($"[ConditionalOn('s', 0, 1)] [Piecewise(Family = '{law}')]");
        Assert.DoesNotContain(model.Findings, finding => finding.IsError);

        Assert.All([0.1, 0.9], u => Assert.Equal(expected, model.Components[0].Draw(u, 0)));
        Assert.Equal([0, 1], [model.Components[0].Draw(0.49, 0.5), model.Components[0].Draw(0.51, 0.5)]);
    }
}
