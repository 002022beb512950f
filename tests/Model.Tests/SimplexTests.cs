using MathNet.Numerics.Distributions;

namespace Variates.Model.Tests;

public partial class SimplexTests
{
    private const int Draws = 20_000;

    // P(1e-100 < v < 1/2) for v of the law beta(1e-4, 3e-4), by mpmath.
    private const double MiddleOfSparseComponent = 0.0170721;

    [Fact]
    public void Each_Dirichlet_component_inverts_its_conditional_law()
    {
        double[] v = new double[3];
        Sampler.Dirichlet([2, 3, 4]).Transform([0.21, 0.63], v);
        Assert.Equal(0.21, Beta.CDF(2, 7, v[0]), 1e-11);
        Assert.Equal(0.63, Beta.CDF(3, 4, v[1] / (1 - v[0])), 1e-11);
        Assert.Equal(1, v.Sum(), 1e-15);
    }

    [Fact]
    public void The_last_Dirichlet_component_has_its_beta_law()
    {
        IEnumerable<double> last = Fill(Sampler.Dirichlet([0.02, 3000, 0, 40]), Draws).Select(v => v[3]);
        Fit.AssertKolmogorovSmirnov(last, x => Beta.CDF(40, 3000.02, x), x => Beta.CDF(40.5, 3000.02, x));
    }

    [Fact]
    public void Tiny_concentrations_are_right_in_the_Dirichlet_and_in_draws_divided_by_their_sum()
    {
        const int Many = 100_000;
        var rng = new Xoshiro256PlusPlus(seed: 1);
        double[][] divided = [.. Enumerable.Range(0, Many).Select(_ => new double[4])];
        Array.ForEach(divided, vector => ProbabilityVector.Fill(ref rng, TinyGamma.Law, vector));

        // Dividing the underflowed draws gave 0.0146, which is six standard errors too low.
        double allowed = 3.5 * Math.Sqrt(MiddleOfSparseComponent / Many);
        foreach (double[][] vectors in new[] { divided, Fill(Sampler.Dirichlet([1e-4, 1e-4, 1e-4, 1e-4]), Many) })
        {
            Assert.Equal(MiddleOfSparseComponent, vectors.Count(v => v[0] is > 1e-100 and < 0.5) / (double)Many, allowed);
            Assert.Equal(MiddleOfSparseComponent, vectors.Count(v => v[3] is > 1e-100 and < 0.5) / (double)Many, allowed);
            Assert.True(vectors.All(v => Math.Abs(v.Sum() - 1) < 1e-15));
        }
    }

    [Fact]
    public void A_law_whose_underflow_cannot_be_continued_says_so()
    {
        var rng = new Xoshiro256PlusPlus(seed: 1);
        var error = Assert.Throws<ArgumentException>(() => ProbabilityVector.FillMatrix(ref rng, Ragged.Law, new double[100 * 100]));
        Assert.Contains("is not a power of x", error.Message);
    }

    [Fact]
    public void An_atom_at_zero_is_not_taken_for_underflow()
    {
        const int States = 4;
        var rng = new Xoshiro256PlusPlus(seed: 1);
        double[] rows = new double[States * Draws];
        for (int start = 0; start < rows.Length; start += States)
        {
            ProbabilityVector.Fill(ref rng, MostlyZero.Law, rows.AsSpan(start, States));
        }

        // A vector of nothing but zeros is drawn again. The margin is four standard errors of one component's share.
        double expected = (0.7 - Math.Pow(0.7, States)) / (1 - Math.Pow(0.7, States));
        Assert.Equal(expected, rows.Chunk(States).Count(v => v[0] == 0) / (double)Draws, 2 / Math.Sqrt(Draws));
    }

    [Fact]
    public void Multinomial_counts_sum_to_n_and_each_is_binomial()
    {
        int[][] counts = Fill(Sampler.Multinomial(30, [0.2, 0, 0.7, 0.1, 0]), Draws);
        Assert.True(counts.All(draw => draw.Sum() == 30 && draw is [_, 0, _, _, 0]));
        Fit.AssertChiSquare(counts.Select(draw => draw[2]), 31, k => Binomial.PMF(0.7, 30, k), k => Binomial.PMF(0.71, 30, k));
        Fit.AssertChiSquare(counts.Select(draw => draw[3]), 31, k => Binomial.PMF(0.1, 30, k), k => Binomial.PMF(0.105, 30, k));
    }

    [Fact]
    public void A_rare_last_outcome_keeps_its_probability()
    {
        // With 2e9 trials it occurs with probability 2e-9, although 1 - 1e-18 rounds to 1.
        int[] counts = new int[4];
        Sampler.Multinomial(2_000_000_000, [1, 1e-18]).Transform([1.99e-9, 2.01e-9], counts);
        Assert.Equal([1_999_999_999, 1, 2_000_000_000, 0], counts);
    }

    [Fact]
    public void Fill_gives_the_draws_of_Sample_and_allocates_nothing()
    {
        AssertFillAgrees(Sampler.Dirichlet([0.01, 2, 5000, 0.7]));
        AssertFillAgrees(Sampler.Multinomial(9000, [0.5, 0.001, 0.4, 0.099]));
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        Assert.Contains("alpha[1] is -1", Assert.Throws<ArgumentException>(() => Sampler.Dirichlet([1, -1])).Message);
        Assert.Contains("at least two", Assert.Throws<ArgumentException>(() => Sampler.Dirichlet([1])).Message);
        Assert.Contains("total 0", Assert.Throws<ArgumentException>(() => Sampler.Dirichlet([0, 0])).Message);
        Assert.Contains("p[0] is NaN", Assert.Throws<ArgumentException>(() => Sampler.Multinomial(5, [double.NaN, 1])).Message);
        Assert.Contains("total 3, not 1", Assert.Throws<ArgumentException>(() => Sampler.Multinomial(5, [1, 2])).Message);
        Assert.Throws<ArgumentOutOfRangeException>(() => Sampler.Multinomial(-1, [0.5, 0.5]));
    }

    private static T[][] Fill<T>(VectorSampler<T> law, int count) where T : unmanaged
    {
        var rng = new Xoshiro256PlusPlus(seed: 1);
        var flat = new T[count * law.Length];
        law.Fill(ref rng, flat);
        return [.. flat.Chunk(law.Length)];
    }

    private static void AssertFillAgrees<T>(VectorSampler<T> law) where T : unmanaged
    {
        var rng = new Xoshiro256PlusPlus(seed: 1);
        var one = new T[law.Length];
        foreach (T[] filled in Fill(law, 1003))
        {
            law.Sample(ref rng, one);
            Assert.Equal(filled, one);
        }

        var many = new T[300 * law.Length];
        Assert.Equal(0, Allocation.OfRepeating(() =>
        {
            rng = new(seed: 2);
            law.Fill(ref rng, many);
        }));
    }

    [Piecewise(Family = "gamma(1e-4, 1)")]
    private static partial class TinyGamma;

    [Atom(0, 0.7), Piecewise(Family = "gamma(0.051, 1)", Weight = 0.3)]
    private static partial class MostlyZero;

    // Two powers of x, of which neither dies out before the doubles do.
    [Piecewise(0, 1e-10, Family = "gamma(1e-4, 1)", Weight = 0.5)]
    [Piecewise(0, 1e-10, Family = "gamma(3e-3, 1)", Weight = 0.5)]
    private static partial class Ragged;
}
