using MathNet.Numerics.Distributions;

namespace Variates.Runtime.Tests.Samplers;

public class VectorSamplerTests
{
    private static readonly Sampler<double>[] Parts = [Sampler.Parse("normal"), Sampler.Parse("normal(0, 2)"), Sampler.Parse("poisson(4)")];
    private static readonly double[,] Matrix = { { 1, 0.6, 0 }, { 0.6, 1, -0.3 }, { 0, -0.3, 1 } };

    [Fact]
    public void A_gaussian_copula_of_normals_is_a_normal_vector()
    {
        double[] draw = new double[3];
        Sampler.Join("gaussian", Matrix, Parts).Transform([0.21, 0.911, 0.5], draw);
        Assert.Equal(Parts[0].Transform(0.21), draw[0]);
        Assert.Equal(2 * ((0.6 * Normal.InvCDF(0, 1, 0.21)) + (0.8 * Normal.InvCDF(0, 1, 0.911))), draw[1], 1e-8);
    }

    [Theory]
    [InlineData("gaussian")]
    [InlineData("t(4)")]
    [InlineData("clayton(2)")]
    [InlineData("gumbel(1.5)")]
    [InlineData("frank(5)")]
    [InlineData("gumbel(1)")]
    public void Each_part_keeps_its_law_and_Fill_gives_the_bits_of_Sample(string copula)
    {
        const int Draws = 20_003;
        VectorSampler<double> law = Sampler.Join(copula, copula is "gaussian" or "t(4)" ? Matrix : null, Parts);
        double[] filled = new double[3 * Draws], sampled = new double[3 * 300];
        long allocated = Allocation.OfRepeating(() =>
        {
            Xoshiro256PlusPlus one = new(1), many = new(1);
            law.Fill(ref many, filled);
            for (int start = 0; start < sampled.Length; start += 3)
            {
                law.Sample(ref one, sampled.AsSpan(start, 3));
            }
        });

        Assert.Equal(0, allocated);
        Assert.Equal(sampled, filled[..sampled.Length]);
        foreach ((int part, double p) in Enumerable.Range(0, 3).SelectMany(part => new[] { (part, 0.03), (part, 0.5), (part, 0.97) }))
        {
            double x = Parts[part].Quantile(p), expected = Parts[part].Cdf(x);
            double share = filled.Chunk(3).Count(draw => draw[part] <= x) / (double)Draws;
            Assert.Equal(expected, share, 4 * Math.Sqrt(expected * (1 - expected) / Draws));
        }
    }

    [Fact]
    public void Many_parts_keep_their_correlation()
    {
        const int Count = 40;
        double[,] matrix = new double[Count, Count];
        for (int index = 0; index < Count * Count; index++)
        {
            matrix[index / Count, index % Count] = index / Count == index % Count ? 1 : 0.4;
        }

        VectorSampler<double> law = Sampler.Join("gaussian", matrix, [.. Enumerable.Repeat(Parts[0], Count)]);
        Estimate product = MonteCarlo.Expectation(law, draw => draw[17] * draw[39], draws: 20_000, seed: 2);
        Assert.Equal(0.4, product.Value, 4 * product.StandardError);
    }

    /// <summary>The example is from Higham's paper of 2002.</summary>
    [Fact]
    public void The_nearest_matrix_is_valid_and_a_valid_one_is_kept()
    {
        double[,] impossible = { { 1, 1, 0 }, { 1, 1, 1 }, { 0, 1, 1 } };
        double[,] nearest = Correlations.Nearest(impossible);
        Assert.Equal(0.7607, nearest[0, 1], 5e-5);
        Assert.Equal(0.1573, nearest[0, 2], 5e-5);
        Assert.Equal(3, Sampler.Join("gaussian", nearest, Parts).Length);
        Assert.Equal("VAR003", Assert.Throws<LawException>(() => Sampler.Join("gaussian", impossible, Parts)).Id);
        Assert.Equal(Matrix, Correlations.Nearest(Matrix));
    }

    [Fact]
    public void Wrong_shapes_are_refused()
    {
        VectorSampler<double> law = Sampler.Join("clayton(1)", null, Parts);
        double[] room = new double[9];
        Assert.Throws<ArgumentException>(() => law.Transform(new double[3], new double[4]));
        Assert.Throws<ArgumentException>(() => law.Transform(new double[2], new double[3]));
        Assert.Throws<ArgumentException>(() => law.Transform(room.AsSpan(0, 6), room.AsSpan(3)));
        Assert.Throws<ArgumentOutOfRangeException>(() => law.Transform([0.5, 2, 0.5], new double[3]));
        Assert.Throws<ArgumentException>(() => Sampler.Join("gaussian", new double[3, 2], Parts));
        Assert.Throws<ArgumentException>(() => Correlations.Nearest(new[,] { { 1, double.NaN }, { 0, 1 } }));
        Assert.Throws<LawException>(() => Sampler.Join("clayton(1)", Matrix, Parts));
    }
}
