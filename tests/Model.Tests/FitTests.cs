using MathNet.Numerics.Distributions;

namespace Variates.Model.Tests;

public class FitTests
{
    [Fact]
    public void Normal_by_its_density() =>
        Fit.AssertKolmogorovSmirnov(Fit.Draw(Gauss.Law), x => Normal.CDF(0, 1, x), x => Normal.CDF(0, 1.03, x));

    [Fact]
    public void Exponential_by_its_CDF() =>
        Fit.AssertKolmogorovSmirnov(Fit.Draw(Waiting.Law), x => Exponential.CDF(0.3, x), x => Exponential.CDF(0.306, x));

    [Fact]
    public void Weibull_by_its_CDF() =>
        Fit.AssertKolmogorovSmirnov(Fit.Draw(Wear.Law), x => Weibull.CDF(2, Math.Sqrt(20), x), x => Weibull.CDF(2.06, Math.Sqrt(20), x));

    [Fact]
    public void Cauchy_with_heavy_tails() =>
        Fit.AssertKolmogorovSmirnov(Fit.Draw(Lorentz.Law), x => Cauchy.CDF(0, 1, x), x => Cauchy.CDF(0, 1.05, x));

    [Fact]
    public void Arcsine_with_two_poles() =>
        Fit.AssertKolmogorovSmirnov(Fit.Draw(Arcsine.Law), x => Beta.CDF(0.5, 0.5, x), x => Beta.CDF(0.515, 0.5, x));

    [Fact]
    public void Gamma_by_its_name() =>
        Fit.AssertKolmogorovSmirnov(Fit.Draw(Skewed.Law), x => Gamma.CDF(2.5, 1, x), x => Gamma.CDF(2.53, 1, x));

    [Fact]
    public void Example_3_1_in_its_atom_and_its_tail()
    {
        double[] draws = Fit.Draw(Example31.Law);
        Fit.AssertChiSquare(draws.Select(x => x == -1 ? 1 : 0), 2, k => Bernoulli.PMF(0.5, k), k => Bernoulli.PMF(0.507, k));
        Fit.AssertKolmogorovSmirnov(draws.Where(x => x != -1), x => Exponential.CDF(1, x), x => Exponential.CDF(1.03, x));
    }

    [Fact]
    public void Die_by_its_mass() =>
        Fit.AssertChiSquare(
            Fit.Draw(Die.Law), 7, k => DiscreteUniform.PMF(1, 6, k), k => DiscreteUniform.PMF(1, 6, k) * (1 + (0.01 * (k - 3.5))));

    [Fact]
    public void Poisson_by_its_mass() =>
        Fit.AssertChiSquare(Fit.Draw(Arrivals.Law), 100, k => Poisson.PMF(30, k), k => Poisson.PMF(30.15, k));

    [Fact]
    public void Enum_atoms() =>
        Fit.AssertChiSquare(
            Fit.Draw(Loot.Law).Select(item => (int)item),
            3,
            new Categorical([0.7, 0.2, 0.1]).Probability,
            new Categorical([0.7, 0.195, 0.105]).Probability);

    [Fact]
    public void Accept_reject_from_a_Cauchy_proposal_gives_a_normal()
    {
        var rng = new Xoshiro256PlusPlus(seed: 1);
        double[] draws = new double[20_000];

        // The least bound, met at x = ±1.
        double bound = 2 * Math.PI / Math.Sqrt(Math.E);
        AcceptReject.FromDensity(Lorentz.Law, x => Math.Exp(-x * x / 2), bound).Fill(ref rng, draws);
        Fit.AssertKolmogorovSmirnov(draws, x => Normal.CDF(0, 1, x), x => Normal.CDF(0, 1.1, x));
        Assert.Throws<InvalidOperationException>(
            () => AcceptReject.FromDensity(Lorentz.Law, x => Math.Exp(-x * x / 2), 0.99 * bound).Fill(ref rng, draws));
    }

    [Fact]
    public void Accept_reject_drops_the_proposals_atom()
    {
        var rng = new Xoshiro256PlusPlus(seed: 2);
        double[] draws = new double[10_000];
        AcceptReject.FromDensity(Example31.Law, x => Math.Exp(-2 * x), bound: 2).Fill(ref rng, draws);
        Fit.AssertKolmogorovSmirnov(draws, x => Exponential.CDF(2, x), x => Exponential.CDF(2.2, x));
    }
}
