namespace Variates.Runtime.Tests.Estimation;

public class PointSetTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(1000)]
    [InlineData(1025)]
    public void A_Latin_hypercube_has_one_point_in_each_slice(int count)
    {
        double[][] points = Take(new LatinHypercubePoints(5, count, new Philox4x32(1)), 5, count);
        for (int j = 0; j < 5; j++)
        {
            Assert.Equal(Enumerable.Range(0, count), points.Select(point => (int)(point[j] * count)).Order());
        }
    }

    [Fact]
    public void The_coordinates_of_a_Latin_hypercube_are_as_uncorrelated_as_random_permutations()
    {
        Moments correlations = default;
        for (int seed = 0; seed < 1000; seed++)
        {
            var moments = new JointMoments(2);
            Array.ForEach(Take(new LatinHypercubePoints(2, 256, new Philox4x32(seed)), 2, 256), point => moments.Add(point));
            correlations += moments.Correlation()[0, 1];
        }

        Assert.InRange(correlations.Variance * 255, 0.85, 1.15);
    }

    [Fact]
    public void Scrambled_Sobol_points_are_a_net()
    {
        double[][] points = Take(new SobolPoints(256, 1024, new Philox4x32(2)), 256, 1024);
        for (int j = 0; j < 256; j++)
        {
            Assert.Equal(1024, points.DistinctBy(point => (int)(point[j] * 1024)).Count());
        }

        for (int columns = 1; columns <= 1024; columns *= 2)
        {
            Assert.Equal(1024, points.DistinctBy(point => ((int)(point[0] * columns), (int)(point[1] * (1024 / columns)))).Count());
        }

        Assert.Contains("LatinHypercube", Assert.Throws<ArgumentException>(() => new SobolPoints(257, 8, new Philox4x32(2))).Message);
    }

    // The expected numbers are m_20 from the recurrence on odd integers, where the code works on binary fractions.
    [Theory]
    [InlineData(0, 1ul)]
    [InlineData(1, 983055ul)]
    [InlineData(4, 908077ul)]
    [InlineData(12, 312137ul)]
    [InlineData(99, 37245ul)]
    [InlineData(255, 640151ul)]
    public void Direction_numbers_follow_their_recurrence(int coordinate, ulong twentieth)
    {
        ulong[] directions = new ulong[20];
        SobolDirections.Compute(coordinate, directions);
        Assert.Equal(twentieth, directions[19] >> 44);
    }

    [Fact]
    public void Antithetic_points_are_the_streams_uniforms_and_their_reflections()
    {
        var source = new Philox4x32(3);
        foreach (double[][] pair in Take(new AntitheticPoints(3, new Philox4x32(3)), 3, 20).Chunk(2))
        {
            Assert.All(pair[0], u => Assert.Equal(Uniform.FromBits(source.NextUInt64()), u));
            Assert.Equal(pair[0].Select(u => 1 - u), pair[1]);
        }
    }

    private static double[][] Take(PointSet set, int dimension, int count)
    {
        double[] points = new double[dimension * count];
        int split = count / 4 * 2 * dimension;
        set.Fill(points.AsSpan(0, split));
        set.Fill(points.AsSpan(split));
        return [.. points.Chunk(dimension)];
    }
}
