using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Variates.Runtime.Tests.Sums;

/// <summary>Totals whose laws are known in closed form.</summary>
public class ExactTotalTests
{
    [Theory]
    [InlineData("normal(1, 3) - normal(2, 4)", "normal(-1, 5)")]
    [InlineData("sum(7, exponential(2)) + gamma(0.5, 2)", "gamma(7.5, 2)")]
    [InlineData("poisson(2) + sum(3, poisson(1.5))", "poisson(6.5)")]
    [InlineData("lognormal(1, 0.3) / lognormal(2, 0.4)", "lognormal(-1, 0.5)")]
    [InlineData("exponential(1) - exponential(1)", "laplace(0, 1)")]
    [InlineData("uniform + uniform", "triangular(0, 2, 1)")]
    [InlineData("normal + normal * normal + normal + 0 * poisson(1)", "normal(0, sqrt(2)) + normal * normal")]
    [InlineData("uniform + uniform + uniform + uniform + uniform", "sum(5, uniform)")]
    [InlineData("normal^2 + normal^2", "exponential(0.5)")]
    [InlineData("normal * normal + normal * normal", "laplace(0, 1)")]
    [InlineData("uniform * uniform * uniform", "exp(-gamma(3, 1))")]
    [InlineData("normal / normal", "cauchy(0, 1)")]
    [InlineData("normal / sqrt(chisquared(3) / 3)", "studentt(0, 1, 3)")]
    [InlineData("beta(0.05, 0.1) * gamma(0.15, 1)", "gamma(0.05, 1)")]
    [InlineData("sum(4, inversegamma(0.5, 1))", "inversegamma(0.5, 16)")]
    [InlineData("sqrt(normal^2 + normal^2)", "rayleigh(1)")]
    [InlineData("sum(geometric(0.1), exponential(1))", "exponential(0.1)")]
    [InlineData("sum(poisson(10), bernoulli(0.3))", "poisson(3)")]
    [InlineData("sum(binomial(0.4, 1003), bernoulli(0.5))", "binomial(0.2, 1003)")]
    [InlineData("sum(negativebinomial(2.5, 0.002), bernoulli(0.5))", "negativebinomial(2.5, 0.002 / 0.501)")]
    [InlineData("sum(floor(exponential(0.003)) + 1, exponential(1))", "exponential(1 - exp(-0.003))")]
    [InlineData("sum(3, floor(exponential(0.0001)))", "negativebinomial(3, 1 - exp(-0.0001))")]
    [InlineData("discreteuniform(1, 1000000) + uniform", "uniform(1, 1000001)")]
    [InlineData("bernoulli(0.5) * floor(lognormal(4, 1))", "mixture(0.5: 0, 0.5: floor(lognormal(4, 1)))")]
    [InlineData("sum(0, cauchy(0, 1))", "0")]
    [InlineData("min(pareto(1, 0.6), pareto(1, 0.6))", "pareto(1, 1.2)")]
    [InlineData("max(lognormal(0, 6), -uniform)", "lognormal(0, 6)")]
    [InlineData("order(3, 7, uniform)", "beta(3, 5)")]
    [InlineData("order(1, 1e15, exponential(1))", "exponential(1e15)")]
    [InlineData("order(1, 100, geometric(1e-6))", "geometric(1 - (1 - 1e-6)^100)")]
    [InlineData("mixture(0.3: 5, 0.7: uniform + uniform)", "mixture(0.3: 5, 0.7: triangular(0, 2, 1))")]
    public void A_total_has_the_law_that_theory_gives(string total, string known) => AssertSameLaw(total, known);

    /// <summary>A cut scales up whatever error lies inside it: in a tail, in a valley, or where a count's values were left out.</summary>
    [Theory]
    [InlineData("exponential(1) - exponential(1)", "laplace(0, 1)", "25, inf")]
    [InlineData("20 * bernoulli(0.5) + logistic(0, 0.3)", "mixture(0.5: logistic(0, 0.3), 0.5: logistic(20, 0.3))", "7, 13")]
    [InlineData("sum(negativebinomial(1.5, 0.01), 1)", "negativebinomial(1.5, 0.01)", "2700, inf")]
    [InlineData("abs(sum(negativebinomial(1.5, 0.01), -1))", "negativebinomial(1.5, 0.01)", "2700, inf")]
    public void A_cut_that_keeps_little_of_a_total_is_as_accurate(string total, string known, string bounds) =>
        AssertSameLaw($"truncate({total}, {bounds})", $"truncate({known}, {bounds})");

    [Fact]
    public void Twelve_uniforms_follow_the_formula_of_Irwin_and_Hall()
    {
        static double Term(int k, double x) => (k % 2 == 0 ? 1 : -1) * SpecialFunctions.Binomial(12, k) * Math.Pow(Math.Max(0, x - k), 12);
        static double Cdf(double x) =>
            x > 6 ? 1 - Cdf(12 - x) : Enumerable.Range(0, 7).Sum(k => Term(k, x)) / SpecialFunctions.Factorial(12);

        Accuracy.AssertInverts(Sampler.Parse("sum(12, uniform)"), Cdf);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1)]
    [InlineData(1e3)]
    public void A_normal_of_any_scale_blurs_a_uniform(double sigma)
    {
        double Ramp(double x) => (x * Normal.CDF(0, sigma, x)) + (sigma * sigma * Normal.PDF(0, sigma, x));
        Sampler<double> law = Sampler.Parse("uniform + normal(0, sigma)", ("sigma", sigma));

        Accuracy.AssertInverts(law, x => Ramp(x) - Ramp(x - 1));
    }

    /// <summary>With a deviation of 0.01 the law is a comb, which is computed peak by peak.</summary>
    [Theory]
    [InlineData(2)]
    [InlineData(0.01)]
    public void A_Poisson_sum_of_normals_is_their_mixture(double sigma)
    {
        double Given(int k, double x) => k == 0 ? (x >= 0 ? 1 : 0) : Normal.CDF(k, sigma * Math.Sqrt(k), x);
        Sampler<double> law = Sampler.Parse("sum(poisson(12), normal(1, sigma))", ("sigma", sigma));

        Accuracy.AssertInverts(law, x => Enumerable.Range(0, 80).Sum(k => Poisson.PMF(12, k) * Given(k, x)));
        Assert.Equal(1, law.Probability(0) / Math.Exp(-12), 1e-12);
    }

    [Fact]
    public void A_wide_count_times_a_smooth_law_is_the_mixture_over_its_values()
    {
        static double Given(int k, double x) => 0.001 * Math.Pow(0.999, k - 1) * LogNormal.CDF(0, 1, x / k);

        Accuracy.AssertInverts(Sampler.Parse("geometric(0.001) * lognormal(0, 1)"), x => Enumerable.Range(1, 30_000).Sum(k => Given(k, x)));
    }

    [Fact]
    public void A_heavy_count_times_a_law_with_jumps_is_the_mixture_over_its_values()
    {
        // The count is at least k with the probability k^-2. Beyond the last value summed, x / k adds less than 1e-10.
        static double Given(double k, double x) => ((1 / (k * k)) - (1 / ((k + 1) * (k + 1)))) * Math.Min(1, x / k);
        Sampler<double> law = Sampler.Parse("floor(pareto(1, 2)) * uniform");

        Accuracy.AssertInverts(law, x => Enumerable.Range(1, 100_000).Sum(k => Given(k, x)));
    }

    [Fact]
    public void Whole_claims_with_a_heavy_tail_follow_Panjer_s_recursion()
    {
        const int Last = 3000;
        const double Claims = 3;
        double[] size = [.. Enumerable.Range(0, Last + 1).Select(k => k == 0 ? 0 : Math.Pow(k, -1.5) - Math.Pow(k + 1, -1.5))];
        List<double> masses = [Math.Exp(-Claims)];
        for (int n = 1; n <= Last; n++)
        {
            masses.Add(Claims / n * Enumerable.Range(1, n).Sum(k => k * size[k] * masses[n - k]));
        }

        Sampler<double> law = Sampler.Parse("sum(poisson(3), floor(pareto(1, 1.5)))");

        Assert.All([0, 1, 10, 70, 150, 700, Last], n => Assert.Equal(masses.Take(n + 1).Sum(), law.Cdf(n), Accuracy.Promised));
    }

    [Fact]
    public void The_annual_loss_has_Shevchenko_s_published_quantile()
    {
        Sampler<double> loss = Sampler.Parse("sum(poisson(100), lognormal(0, 2))");

        // The published figure has one decimal.
        Assert.Equal(5853.1, loss.Transform(0.999), 0.05);
        Accuracy.AssertMoment(100 * Math.Exp(2), loss.Mean);
        Accuracy.AssertMoment(100 * Math.Exp(8), loss.Variance);
    }

    [Fact]
    public void Three_dice_are_whole_and_exact()
    {
        int[] ways = [1, 3, 6, 10, 15, 21, 25, 27, 27, 25, 21, 15, 10, 6, 3, 1];
        Sampler<int> dice = Sampler.Parse<int>("sum(3, discreteuniform(1, 6))");

        Assert.Equal((3.0, 18.0), (dice.Minimum, dice.Maximum));
        Assert.All(Enumerable.Range(3, ways.Length), k => Assert.Equal(ways[k - 3] / 216.0, dice.Probability(k), 1e-15));
    }

    [Fact]
    public void Decimal_atoms_meet_where_their_decimals_do()
    {
        Sampler<double> law = Sampler.Parse("mixture(0.5: 0.1, 0.5: 0.3) + mixture(0.5: 0, 0.5: 0.2)");

        Assert.Equal(0.5, law.Probability(0.3), 1e-15);
    }

    [Fact]
    public void The_check_of_accuracy_sees_a_law_that_is_off_by_a_millionth() =>
        Assert.True(Accuracy.ErrorOf(Sampler.Parse("uniform + uniform(0, 1.000001)"), x => Triangular.CDF(0, 2, 1, x)) > Accuracy.Promised);

    private static void AssertSameLaw(string total, string known)
    {
        Sampler<double> law = Sampler.Parse(total), expected = Sampler.Parse(known);

        Accuracy.AssertInverts(law, expected.Cdf);
        Accuracy.AssertInverts(expected, law.Cdf);
        Accuracy.AssertMoment(expected.Mean, law.Mean);
        Accuracy.AssertMoment(expected.Variance, law.Variance);
        Assert.Equal((expected.Minimum, expected.Maximum), (law.Minimum, law.Maximum));
    }
}
