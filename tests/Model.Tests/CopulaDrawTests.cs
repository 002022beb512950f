using MathNet.Numerics.Distributions;

namespace Variates.Model.Tests;

/// <summary>Declared copulas, as a user draws them. The compiler's tests check each conditional CDF and the tails.</summary>
public class CopulaDrawTests
{
    private const int Draws = 40_000;

    [Fact]
    public void The_second_part_keeps_its_law_and_the_pair_has_the_copulas_tau()
    {
        AssertTied(StudentPair.Law, tau: -0.3);
        AssertTied(ClaytonPair.Law, tau: 0.5);
        AssertTied(FrankPair.Law, tau: 0.4567);
    }

    [Fact]
    public void Joining_at_run_time_gives_the_declared_bits()
    {
        AssertSameBits(GaussianPair.Law, Sampler.Join<double>("gaussian", new[,] { { 1, 0.6 }, { 0.6, 1 } }, Gauss.Law, Example31.Law));
        AssertSameBits(GumbelPair.Law, Sampler.Join<double>("gumbel(1.5)", null, Gauss.Law, Example31.Law));
        AssertSameBits(FrankPair.Law, Sampler.Join<double>("frank(5)", null, Gauss.Law, Gauss.Law));
    }

    private static (double First, double Second)[] Draw(IDistribution<(double, double)> law, int count)
    {
        var rng = new Xoshiro256PlusPlus(seed: 1);
        var draws = new (double, double)[count];
        law.Fill(ref rng, draws);
        return draws;
    }

    private static void AssertTied(IDistribution<(double, double)> law, double tau)
    {
        (double First, double Second)[] draws = Draw(law, Draws);
        Fit.AssertKolmogorovSmirnov(draws.Select(draw => draw.Second), x => Normal.CDF(0, 1, x), x => Normal.CDF(0.05, 1, x));

        // Each pair of draws gives a sign of variance at most 1, so the margin is four standard errors.
        double concordance = draws.Chunk(2).Average(two => Math.Sign((two[0].First - two[1].First) * (two[0].Second - two[1].Second)));
        Assert.Equal(tau, concordance, 4 / Math.Sqrt(Draws / 2));
    }

    private static void AssertSameBits(IDistribution<(double, double)> declared, VectorSampler<double> joined)
    {
        const int Count = 1003;
        var rng = new Xoshiro256PlusPlus(seed: 1);
        double[] flat = new double[2 * Count];
        joined.Fill(ref rng, flat);
        Assert.Equal(Draw(declared, Count).SelectMany(draw => new[] { draw.First, draw.Second }), flat);
    }
}
