using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Variates.Runtime.Tests.Sums;

/// <summary>Totals with mass closer to a point than a double can tell, and formulas of totals that are made of many small parts.</summary>
public class CrowdedTotalTests
{
    /// <summary>The Poisson counts here have less than 1e-30 beyond this.</summary>
    private const int MostCount = 40;

    [Fact]
    public void A_damage_ratio_that_crowds_against_1_times_an_exposure()
    {
        // Given the normal z inside it, the ratio is known, and the product is uniform. Its CDF is 1 up to one z, and 0 from another.
        static double Ratio(double z) => -SpecialFunctions.Expm1(-Math.Exp(z));
        static double NormalAt(double ratio) => ratio >= 1 ? 10 : Math.Log(-SpecialFunctions.Log1p(-ratio));
        static double Cdf(double x)
        {
            (double from, double to) = (NormalAt(x / 200), NormalAt(x / 100));
            double between = Integrate.GaussLegendre(z => Normal.PDF(0, 1, z) * ((x / Ratio(z)) - 100) / 100, from, to, order: 256);
            return Normal.CDF(0, 1, from) + between;
        }

        Accuracy.AssertInverts(Sampler.Parse("(1 - exp(-lognormal(0, 1))) * uniform(100, 200)"), Cdf);
    }

    [Fact]
    public void A_part_that_crowds_against_both_ends_plus_a_count()
    {
        static double Part(double x) => x <= 0 ? 0 : x >= 1 ? 1 : Normal.CDF(-1, 3, Normal.InvCDF(0, 1, x));
        Accuracy.AssertInverts(Sampler.Parse("bernoulli(0.5) + normcdf(normal(-1, 3))"), x => (Part(x) + Part(x - 1)) / 2);
    }

    [Fact]
    public void A_crowd_at_0_is_carried_to_each_value_of_a_count() => Accuracy.AssertInverts(
        Sampler.Parse("poisson(3) + lognormal(-10, 15)"), x => OverPoisson(3, k => LogNormal.CDF(-10, 15, x - k)));

    [Theory]
    [InlineData(2, 3)]
    [InlineData(0.5, 0.5)]
    public void A_formula_of_a_total_passes_over_the_parts_that_were_too_light_to_keep(double a, double b) => Accuracy.AssertInverts(
        Sampler.Parse(FormattableString.Invariant($"exp(beta({a}, {b}) - poisson(1.5))")),
        x => OverPoisson(1.5, k => Beta.CDF(a, b, Math.Log(x) + k)));

    [Fact]
    public void A_formula_may_squeeze_a_part_of_a_total_between_two_doubles()
    {
        static double Cdf(double x) => x < 0 ? 0 : x >= 1 ? 1 : OverPoisson(3, k => k == 0 ? 1 : Beta.CDF(0.5, 0.5, Math.Atanh(x) / k));
        Accuracy.AssertInverts(Sampler.Parse("tanh(beta(0.5, 0.5) * poisson(3))"), Cdf);
    }

    [Fact]
    public void A_law_that_is_too_sharp_to_integrate_is_not_said_to_diverge()
    {
        const string Law = "min(min(studentt(0, 1, 3), beta(0.5, 0.5)), tanh(studentt(0, 1, 3)))";
        LawException refusal = Assert.Throws<LawException>(() => Sampler.Parse(Law));
        Assert.Equal("VAR011", refusal.Id);
        Assert.Contains("too sharp", refusal.Message, StringComparison.Ordinal);
    }

    private static double OverPoisson(double mean, Func<int, double> given) =>
        Enumerable.Range(0, MostCount).Sum(k => Poisson.PMF(mean, k) * given(k));
}
