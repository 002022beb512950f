using MathNet.Numerics.Distributions;

namespace Variates.Model.Tests;

public class MultivariateNormalTests
{
    private static readonly double[,] Covariance = { { 4, 1.2, -0.5 }, { 1.2, 1, 0 }, { -0.5, 0, 2.25 } };

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(10)]
    [InlineData(101)]
    public void The_sample_covariance_is_the_given_one(int n)
    {
        const int Draws = 20_000;
        double[] mean = [.. Enumerable.Range(0, n).Select(i => 100.0 * i)];
        double[,] covariance = Brownian(n);
        var moments = new JointMoments(n);
        Array.ForEach(Fit.Draw(new MultivariateNormal(mean, covariance), Draws), draw => moments.Add(draw));

        (double[] means, double[,] sample) = (moments.Means(), moments.Covariance());
        for (int i = 0; i < n; i++)
        {
            Assert.Equal(mean[i], means[i], 4 * Math.Sqrt(covariance[i, i] / Draws));
            for (int j = 0; j < n; j++)
            {
                Assert.Equal(covariance[i, j], sample[i, j],
                    4.5 * Math.Sqrt(((covariance[i, i] * covariance[j, j]) + Math.Pow(covariance[i, j], 2)) / Draws));
            }
        }
    }

    [Fact]
    public void A_combination_of_declared_components_is_normal() => Fit.AssertKolmogorovSmirnov(
        Fit.Draw(Returns.Law).Select(p => p.Stocks - (2 * p.Bonds) + p.Gold),
        x => Normal.CDF(0, Math.Sqrt(4.45), x),
        x => Normal.CDF(0, Math.Sqrt(4.7), x));

    [Fact]
    public void A_singular_covariance_keeps_its_relation() =>
        Assert.All(Fit.Draw(Singular.Law, 1000), p => Assert.Equal(p.A + p.B, p.Sum, 1e-13));

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(7)]
    [InlineData(150)]
    public void Fill_Sample_and_Transform_agree_and_allocate_nothing(int n)
    {
        var normal = new MultivariateNormal(new double[n], Brownian(n));
        Xoshiro256PlusPlusX8 filling = new(seed: 1), sampling = new(seed: 1), mapping = new(seed: 1);
        double[] filled = new double[523 * n], sampled = new double[filled.Length];
        double[] points = [.. filled.Select(_ => Uniform.FromBits(mapping.NextUInt64()))];
        normal.Transform(points, points);
        for (int start = 0; start < filled.Length; start += n)
        {
            normal.Sample(ref sampling, sampled.AsSpan(start, n));
        }

        Assert.Equal(0, Allocation.OfRepeating(() =>
        {
            filling = new(seed: 1);
            normal.Fill(ref filling, filled);
        }));
        Assert.True(filled.SequenceEqual(sampled) && filled.SequenceEqual(points));
        Assert.Equal(mapping.NextUInt64(), filling.NextUInt64());
    }

    [Fact]
    public void Every_member_of_a_declared_vector_gives_the_run_time_draws()
    {
        const int Count = 401;
        (double, double, double)[] expected =
            [.. Fit.Draw(new MultivariateNormal([7, 3, -1], Covariance), Count).Select(x => (x[0], x[1], x[2]))];
        Xoshiro256PlusPlusX8 rng = new(seed: 1981), words = new(seed: 1981);
        double[][] points = [.. Enumerable.Range(0, 3 * Count).Select(_ => Uniform.FromBits(words.NextUInt64())).Chunk(3)];
        double[][] u = [.. Enumerable.Range(0, 3).Select(j => points.Select(point => point[j]).ToArray())];
        double[] stocks = new double[Count], bonds = new double[Count], gold = new double[Count];
        var tuples = new (double, double, double)[Count];

        Assert.Equal(expected, Fit.Draw(Returns.Law, Count));
        Assert.Equal(expected, points.Select(point => Returns.Transform(point[0], point[1], point[2])));
        Returns.Fill(ref rng, stocks, bonds, gold);
        Assert.Equal(expected, stocks.Zip(bonds, gold));
        Returns.Transform(u[0], u[1], u[2], tuples);
        Assert.Equal(expected, tuples);
        Returns.Transform(u[0], u[1], u[2], u[0], u[1], u[2]);
        Assert.Equal(expected, u[0].Zip(u[1], u[2]));
        Assert.Equal(
            Fit.Draw(new MultivariateNormal(new double[12], Brownian(12)), Count).Select(x => x[11]),
            Fit.Draw(Walkers.Law, Count).Select(x => x.Item12));
        Assert.Throws<ArgumentOutOfRangeException>(() => Returns.Transform(0.5, double.NaN, 0.5));
        Assert.Throws<ArgumentException>(() => Returns.Fill(ref rng, stocks, bonds, new double[3]));
        ForcedWordTests.At(Walkers.Law, [.. Enumerable.Range(0, 12).Select(i => i % 2 == 0 ? 0 : ulong.MaxValue)]);
    }

    [Fact]
    public void Bad_arguments_name_their_cause()
    {
        static string Refusal(double[] mean, double[,] covariance) =>
            Assert.Throws<ArgumentException>(() => new MultivariateNormal(mean, covariance)).Message;

        Assert.Contains("not symmetric", Refusal([0, 0], new[,] { { 1, 0.5 }, { 0.4, 1 } }));
        Assert.Contains("not positive semidefinite", Refusal([0, 0], new[,] { { 1, 1.5 }, { 1.5, 1 } }));
        Assert.Contains("is 3 × 3", Refusal([0, 0], Covariance));
        Assert.Contains("Component 1 of the mean", Refusal([0, double.NaN, 0], Covariance));

        var rng = new Xoshiro256PlusPlus(seed: 1);
        Assert.Throws<ArgumentException>(() => new MultivariateNormal([0, 0, 0], Covariance).Fill(ref rng, new double[4]));
    }

    private static double[,] Brownian(int n)
    {
        double[,] covariance = new double[n, n];
        for (int index = 0; index < n * n; index++)
        {
            covariance[index / n, index % n] = Math.Min(index / n, index % n) + 1;
        }

        return covariance;
    }
}
