using MathNet.Numerics.Distributions;

namespace Variates.Model.Tests;

public partial class ProbabilityVectorTests
{
    private const int Vectors = 50_000;

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(10)]
    public void Exponential_components_follow_equation_11(int n) => Fit.AssertKolmogorovSmirnov(
        Draw(ComponentLaws.Exponential, n).Select(vector => vector[^1]),
        u => 1 - Math.Pow(1 - u, n - 1),
        u => 1 - Math.Pow(1 - u, 1.05 * (n - 1)));

    // The first of each pair of figures comes from an independent simulation, the second from the paper's table 1.
    [Theory]
    [InlineData(3, 0.820, 0.8291, 0.728, 0.7328, 0.796, 0.8167)]
    [InlineData(5, 0.893, 0.9068, 0.793, 0.8024, 0.869, 0.8991)]
    [InlineData(8, 0.930, 0.9332, 0.827, 0.8292, 0.905, 0.9150)]
    [InlineData(10, 0.941, 0.9395, 0.838, 0.8390, 0.917, 0.9233)]
    public void Dividing_by_the_sum_narrows_the_components_as_in_table_1(
        int n, double wide, double widePrinted, double narrow, double narrowPrinted, double triangular, double triangularPrinted)
    {
        double sigma = 0.2 / n;
        Check(ComponentLaws.TruncatedNormal(n, sigma, 3), wide, widePrinted);
        Check(ComponentLaws.TruncatedNormal(n, sigma, 2), narrow, narrowPrinted);
        Check(ComponentLaws.Triangular(n, sigma), triangular, triangularPrinted);

        void Check(IDistribution<double> law, double simulated, double printed)
        {
            double ratio = Math.Sqrt(Moments.Of([.. Draw(law, n).SelectMany(vector => vector)]).Variance) / sigma;
            Assert.Equal(simulated, ratio, 0.005);
            Assert.InRange(printed / ratio, 0.99, 1.04);
        }
    }

    [Fact]
    public void Wide_components_are_cut_off_at_zero()
    {
        static Func<double, double> Cut(Func<double, double> cdf, double to) => x => (cdf(x) - cdf(0)) / (cdf(to) - cdf(0));

        Fit.AssertKolmogorovSmirnov(Fit.Draw(ComponentLaws.TruncatedNormal(5, 0.2, 2)),
            Cut(x => Normal.CDF(0.2, 0.2, x), 0.6), Cut(x => Normal.CDF(0.2, 0.2, x), 0.62));
        Fit.AssertKolmogorovSmirnov(
            Fit.Draw(ComponentLaws.Triangular(5, 0.2)),
            Cut(x => Triangular.CDF(-0.271, 0.671, 0.2, x), 1),
            Cut(x => Triangular.CDF(-0.271, 0.69, 0.2, x), 1));
    }

    // Each rate gives the exponential law on [0, 1] the mean 1/n (equation 10).
    [Theory]
    [InlineData(5, 4.8010)]
    [InlineData(8, 7.9781)]
    [InlineData(10, 9.9954)]
    public void Corrected_components_are_nearer_to_exponential(int n, double rate)
    {
        double Distance(IDistribution<double> law)
        {
            double[] components = [.. Draw(law, n).SelectMany(vector => vector)];
            return Enumerable.Range(1, 9).Max(tenth =>
                Math.Abs((components.Count(u => u < tenth / 10.0) / (double)components.Length)
                    - (Exponential.CDF(rate, tenth / 10.0) / Exponential.CDF(rate, 1))));
        }

        Assert.InRange(Distance(ComponentLaws.CorrectedExponential(n)), 0, Distance(ComponentLaws.Exponential) / 2);
    }

    [Fact]
    public void In_the_uniform_scheme_two_random_states_share_the_rest()
    {
        var rng = new Xoshiro256PlusPlus(seed: 1);
        double[][] rows = [.. Enumerable.Range(0, Vectors / 4).SelectMany(_ =>
        {
            double[] matrix = new double[16];
            ProbabilityVector.FillUniformMatrix(ref rng, 0.1, matrix);
            return matrix.Chunk(4);
        })];

        Assert.True(rows.All(row => row.Count(p => p == 0.1) == 2 && Math.Abs(row.Sum() - 1) < 1e-15));
        Fit.AssertKolmogorovSmirnov(
            rows.Select(row => row[0]).Where(p => p != 0.1),
            p => ContinuousUniform.CDF(0.1, 0.7, p),
            p => ContinuousUniform.CDF(0.1, 0.72, p));

        static double Pair(int mask) => int.PopCount(mask) == 2 ? 1 / 6.0 : 0;
        Fit.AssertChiSquare(rows.Select(row => row.Select((p, state) => p == 0.1 ? 0 : 1 << state).Sum()),
            16, Pair, mask => Pair(mask) * (mask % 2 == 0 ? 1.04 : 0.96));
        Assert.Throws<ArgumentOutOfRangeException>(() => ProbabilityVector.FillUniform(ref rng, 0.26, new double[4]));
    }

    [Fact]
    public void Any_model_fills_a_transition_matrix_without_allocating()
    {
        double[] matrix = new double[49];
        Assert.Equal(0, Allocation.OfRepeating(() =>
        {
            var rng = new Xoshiro256PlusPlus(seed: 2);
            ProbabilityVector.FillMatrix(ref rng, Skewed.Law, matrix);
        }));
        Assert.All(matrix.Chunk(7), row => Assert.Equal(1, row.Sum(), 1e-15));
    }

    [Fact]
    public void Zeros_and_overflow_are_survived_and_a_bad_law_is_named()
    {
        Assert.True(Draw(Sparse.Law, 2).All(vector => vector is [0, 1] or [1, 0] or [0.5, 0.5]));

        var rng = new Xoshiro256PlusPlus(seed: 3);
        Assert.Contains("non-negative", Assert.Throws<ArgumentException>(() => Draw(Gauss.Law, 5)).Message);
        Assert.Contains("nothing but zeros", Assert.Throws<ArgumentException>(() => Draw(Zero.Law, 2)).Message);
        Assert.Throws<ArgumentException>(() => ProbabilityVector.FillMatrix(ref rng, Skewed.Law, new double[8]));
    }

    private static double[][] Draw(IDistribution<double> law, int states)
    {
        var rng = new Xoshiro256PlusPlus(seed: 1972);
        double[][] vectors = new double[Vectors][];
        foreach (ref double[] vector in vectors.AsSpan())
        {
            ProbabilityVector.Fill(ref rng, law, vector = new double[states]);
        }

        return vectors;
    }

    [Atom(0.0, 0.5), Atom(1e308, 0.5)]
    private static partial class Sparse;

    [Atom(0.0, 1)]
    private static partial class Zero;
}
