using MathNet.Numerics.Distributions;
using Variates.Compiler.Models;
using Variates.Compiler.Tests.Reference;

namespace Variates.Compiler.Tests.Families;

public class FamilyLawTests
{
    private static readonly double[] Uniforms = [0.001, 0.11, 0.43, 0.77, 0.999];

    [Theory]
    [MemberData(nameof(FamilyTableTests.MathNetCalls), MemberType = typeof(FamilyTableTests))]
    public void Draws_invert_the_cdf_of_MathNet(string call)
    {
        (CompiledModel model, LawQueries queries) = ValidLaw.Build($"[Piecewise(Family = '{call}')]");
        foreach (double u in Uniforms)
        {
            double x = model.Components[0].Sampler!.Evaluate(u);
            if (MathNetLaws.All[call] is IDiscreteDistribution counts)
            {
                double below = Enumerable.Range(counts.Minimum, (int)x - counts.Minimum).Sum(counts.Probability);
                Assert.InRange(u, below, below + counts.Probability((int)x));
                Assert.Equal(counts.Probability((int)x), queries.Probability(x, []), 1e-10);
            }
            else
            {
                var law = (IContinuousDistribution)MathNetLaws.All[call];
                Assert.Equal(u, law.CumulativeDistribution(x), 1e-9);
                Assert.Equal(1, queries.Density(x, []) / law.Density(x), 1e-9);
            }
        }
    }

    [Theory]
    [InlineData("lognormal(1, 0.5)", 0, 0)]
    [InlineData("inversegamma(3, 2)", 0, 0)]
    [InlineData("inversegaussian(2, 3)", 0, 0)]
    [InlineData("gev(1, 2, 0.25)", -7, 0)]
    [InlineData("gamma(1, 2)", 0, 2)]
    [InlineData("gamma(0.5, 2)", 0, double.PositiveInfinity)]
    [InlineData("gumbel", -1e300, 0)]
    public void Density_at_an_end_is_its_limit(string call, double x, double expected) =>
        Assert.Equal(expected, ValidLaw.Build($"[Piecewise(Family = '{call}')]").Queries.Density(x, []), 1e-12);
}
