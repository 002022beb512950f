using Variates.Compiler.Conditionals;
using Variates.Compiler.Numerics;
using Variates.Compiler.Routines;

namespace Variates.Compiler.Tests.Routines;

public class StableLawTests
{
    private static readonly FamilyLaw Stable = FamilyLaws.Find("stable")!;

    /// <summary>With alpha 1/2 and full skew the law is Lévy's, whose reciprocal has a gamma law.</summary>
    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e-3)]
    [InlineData(0.7)]
    [InlineData(1e6)]
    [InlineData(1e200)]
    public void Both_tails_of_the_law_of_Levy_are_right_in_their_logarithms(double x)
    {
        // The integral is held to 2e-16 in each of some thirty panels.
        const double Tolerance = 1e-14;
        Tail tail = Stable.TailAt(x, new(0.5, 1, 1, 0));
        double logLower = (double)WideMath.Log(WideMath.GammaUpper(0.5, 0.5 / (Wide)x));
        double logUpper = (double)WideMath.Log(WideMath.GammaLower(0.5, 0.5 / (Wide)x));
        Assert.Equal(logLower, tail.LogLower, Tolerance * (1 - logLower));
        Assert.Equal(logUpper, tail.LogUpper, Tolerance * (1 - logUpper));
    }

    /// <summary>
    /// Near alpha 1 the integrand is a step. A tail that missed it would also spoil the density, which is its slope there.
    /// </summary>
    [Fact]
    public void The_density_is_that_in_wide_numbers_also_next_to_the_special_arguments()
    {
        foreach (RandomArguments random in Enumerable.Range(0, 200).Select(seed => new RandomArguments(seed, decades: 12)))
        {
            double[] shapes = random.For("stable")[..2];
            var args = new FamilyArguments(shapes[0], shapes[1], 1, 0);
            double x = Math.Clamp(Stable.Quantile(random.Level(), args), -1e300, 1e300);
            double expected = (double)WideMath.Log(StableDensity.At(x, args.A, args.B));
            double actual = Stable.LogDensity(x, args);
            Assert.True(expected == actual || Math.Abs(expected - actual) <= FamilyPrograms.Tolerance, $"{args} at {x}: {actual}");
        }
    }
}
