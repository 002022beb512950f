namespace Variates.Runtime.Tests.Estimation;

public class MomentsTests
{
    [Theory]
    [InlineData(2, 0)]
    [InlineData(8, 1e12)]
    [InlineData(1003, -1e12)]
    public void Adding_merging_and_spans_agree_under_a_large_offset(int count, double offset)
    {
        double[] values = [.. Enumerable.Range(0, count).Select(i => offset + i)];
        Moments[] ways =
        [
            Moments.Of(values),
            values.Aggregate(default(Moments), (sofar, value) => sofar + value),
            Moments.Of(values.AsSpan(count / 3)) + default(Moments) + Moments.Of(values.AsSpan(0, count / 3)),
        ];
        Assert.All(ways, moments =>
        {
            Assert.Equal((count, offset, offset + count - 1), (moments.Count, moments.Minimum, moments.Maximum));
            Assert.Equal(offset + ((count - 1) / 2.0), moments.Mean);
            Assert.Equal(count * (count + 1) / 12.0, moments.Variance, 1e-9);
        });
    }

    [Fact]
    public void Too_few_numbers_give_NaN_and_a_constant_gives_no_variance()
    {
        Assert.Equal((double.NaN, double.NaN), (default(Moments).Mean, (default(Moments) + 3).Variance));
        Assert.Equal(new Moments(1001, 0.1, 0, 0.1, 0.1), Moments.Of([.. Enumerable.Repeat(0.1, 1001)]));
    }

    [Fact]
    public void Joint_moments_merge_to_the_exact_matrices()
    {
        JointMoments left = new(3), right = new(3);
        left.Add([1e9 + 1, 2, 7]);
        right.Add([1e9 + 2, 6, 7]);
        right.Add([1e9 + 3, 4, 7]);
        left.Merge(new JointMoments(3));
        left.Merge(right);

        Assert.Equal([1e9 + 2, 4, 7], left.Means());
        Assert.Equal(new double[,] { { 1, 1, 0 }, { 1, 4, 0 }, { 0, 0, 0 } }, left.Covariance());
        double[,] correlation = left.Correlation();
        Assert.Equal(0.5, correlation[0, 1], 1e-15);
        Assert.Equal((1, double.NaN), (correlation[1, 1], correlation[2, 0]));
        Assert.Throws<ArgumentException>(() => left.Add([1, 2]));
    }

    [Fact]
    public void A_variable_and_its_square_are_uncorrelated()
    {
        JointMoments Run(int threads) =>
            MonteCarlo.Covariance(
                UnitCube.Line, [u => (2 * u) - 1, u => Math.Pow((2 * u) - 1, 2), u => -u], new(100_000, seed: 1) { Threads = threads });

        JointMoments moments = Run(1);
        Assert.Equal(1.0 / 3, moments.Covariance()[0, 0], 0.004);
        Assert.Equal(0, moments.Correlation()[0, 1], 0.015);
        Assert.Equal(-1, moments.Correlation()[0, 2], 1e-12);
        Assert.Equal(moments.Covariance(), Run(7).Covariance());
    }
}
