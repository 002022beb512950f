using System.Text.Json;
using MathNet.Numerics.Distributions;

namespace Variates.Runtime.Tests.Samplers;

public class CodeLawTests
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>The default tolerance in u.</summary>
    private const double Tolerance = 1e-10;

    private static readonly double[] Uniforms = [1e-6, 0.01, 0.137, 0.513, 0.871, 0.99, 1 - 1e-6];

    [Fact]
    public void A_density_is_scaled_and_inverted()
    {
        AssertInverts(Sampler.FromDensity(x => 7 * x * Math.Exp(-x), 0, Infinity), x => Gamma.CDF(2, 1, x));
        AssertInverts(Sampler.FromDensity(x => 1 / (1 + (x * x)), -Infinity, Infinity), x => Cauchy.CDF(0, 1, x));
        AssertInverts(Sampler.FromDensity(x => Math.Pow(x, 50) * Math.Exp(-x), 0, Infinity), x => Gamma.CDF(51, 1, x));
    }

    [Fact]
    public void Poles_kinks_and_jumps_are_found_without_hints()
    {
        AssertInverts(Sampler.FromDensity(x => 1 / Math.Sqrt(x), 0, 1), Math.Sqrt);
        AssertInverts(Sampler.FromDensity(x => Math.Exp(-Math.Abs(x - 0.3)), -Infinity, Infinity), x => Laplace.CDF(0.3, 1, x));
        AssertInverts(Sampler.FromDensity(x => x < 0.3 ? 1 : 2, 0, 1), x => (x < 0.3 ? x : (2 * x) - 0.3) / 1.7);
    }

    [Fact]
    public void A_hint_shows_a_peak_that_lies_between_the_samples()
    {
        static double Spiked(double x) => 1 + Normal.PDF(0.7, 1e-7, x);
        Assert.Equal(0.35, Sampler.FromDensity(Spiked, 0, 1, 0.7).Cdf(0.7) - 0.25, Tolerance);

        static double Far(double x) => Normal.PDF(1e6, 1, x);
        Assert.Contains("hint", Assert.Throws<LawException>(() => Sampler.FromDensity(Far, 0, Infinity)).Message, StringComparison.Ordinal);
        Assert.Equal(1, Sampler.FromDensity(Far, 0, Infinity, 1e6).Variance, 1e-8);
    }

    [Fact]
    public void A_cdf_is_shifted_scaled_and_inverted()
    {
        AssertInverts(Sampler.FromCdf(x => x * x, 0, 1), x => x * x);
        AssertInverts(Sampler.FromCdf(Math.Atan, -Infinity, Infinity), x => Cauchy.CDF(0, 1, x));
        AssertInverts(Sampler.FromCdf(x => Normal.CDF(0, 1, x), 0, Infinity), x => (2 * Normal.CDF(0, 1, x)) - 1);
    }

    [Fact]
    public void A_jump_of_a_cdf_is_an_atom_even_at_the_lower_end()
    {
        Assert.Equal(0.5, Sampler.FromCdf(x => (x < 0.3 ? x : x + 1) / 2, 0, 1).Probability(0.3), Tolerance);
        Assert.Equal(0.3, Sampler.FromCdf(x => x < 0 ? 0 : 1 - (0.7 * Math.Exp(-x)), 0, Infinity).Probability(0), Tolerance);
        Assert.Equal(3.5, Sampler.FromCdf(x => Math.Floor(x) / 6, 1, 6).Mean, Tolerance);
    }

    [Fact]
    public void A_cdf_may_refuse_an_argument_below_its_range()
    {
        static double Guarded(double x) => x >= 1 ? x : throw new ArgumentOutOfRangeException(nameof(x));
        AssertInverts(Sampler.FromCdf(Guarded, 1, 2), x => x - 1);
    }

    [Fact]
    public void A_wrong_function_or_range_gets_its_diagnostic()
    {
        static string Id(Func<Sampler<double>> make) => Assert.Throws<LawException>(make).Id;
        Assert.Equal("VAR003", Id(() => Sampler.FromDensity(x => x - 0.5, 0, 1)));
        Assert.Equal("VAR005", Id(() => Sampler.FromDensity(_ => double.NaN, 0, 1)));
        Assert.Equal("VAR002", Id(() => Sampler.FromDensity(x => 1 / x, 0, 1)));
        Assert.Equal("VAR002", Id(() => Sampler.FromDensity(_ => 1, 0, Infinity)));
        Assert.Equal("VAR006", Id(() => Sampler.FromDensity(_ => 1, 1, 0)));
        Assert.Equal("VAR006", Id(() => Sampler.FromDensity(_ => 1, 0, 1, 2)));
        Assert.Equal("VAR001", Id(() => Sampler.FromCdf(Math.Sin, 0, 3)));
        Assert.Equal("VAR002", Id(() => Sampler.FromCdf(x => x, 0, Infinity)));

        var noise = new XoshiroRandom(1);
        Assert.Equal("VAR011", Id(() => Sampler.FromDensity(_ => noise.NextDouble(), 0, 1)));
        Assert.Throws<ArgumentNullException>(() => Sampler.FromCdf(null!, 0, 1));
        Assert.Throws<FileNotFoundException>(() => Sampler.FromDensity(_ => throw new FileNotFoundException(), 0, 1));
    }

    [Fact]
    public void A_wrong_value_that_was_not_sampled_is_refused_when_it_is_asked_for()
    {
        Sampler<double> law = Sampler.FromDensity(x => x == 0.123456 ? -1 : 1 + x, 0, 1);
        Assert.Equal(1, law.Density(0.5), 1e-12);
        Assert.Equal("VAR003", Assert.Throws<LawException>(() => law.Density(0.123456)).Id);
    }

    [Fact]
    public void A_law_from_code_cannot_be_stored() =>
        Assert.Throws<NotSupportedException>(() => JsonSerializer.Serialize(Sampler.FromCdf(x => x, 0, 1)));

    private static void AssertInverts(Sampler<double> law, Func<double, double> cdf)
    {
        foreach (double u in Uniforms)
        {
            Assert.Equal(u, cdf(law.Transform(u)), Tolerance);
            Assert.Equal(u, law.Cdf(law.Transform(u)), Tolerance);
        }
    }
}
