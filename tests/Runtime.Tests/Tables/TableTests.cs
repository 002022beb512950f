namespace Variates.Runtime.Tests.Tables;

public class TableTests
{
    [Fact]
    public void Weights_are_relative_and_a_zero_is_never_drawn()
    {
        var table = WeightTable.FromWeights([0, 3, 0, 1, 0]);
        int[] draws = new int[5];
        table.Transform([0, 0.7499, 0.75, 0.9, 1], draws);

        Assert.Equal([1, 1, 3, 3, 3], draws);
        Assert.Equal((1.5, 0.75, 1, 3), (table.Mean, table.Variance, table.Minimum, table.Maximum));
        Assert.Equal(
            (0.75, 0.25, 0, 0.25, 0),
            (table.Cdf(2.5), table.Survival(1), table.Probability(2), table.Probability(3), table.Density(1)));
        Assert.Equal((1, 1, 3, 3), (table.Quantile(0), table.Quantile(0.75), table.Quantile(0.76), table.Quantile(1)));
    }

    [Fact]
    public void Weights_may_overflow_in_sum_and_tails_keep_their_digits()
    {
        var table = WeightTable.FromWeights([1e308, 1e308, 1e8]);
        Assert.Equal(0.5, table.Probability(1));
        Assert.Equal(1, table.Survival(1) / 5e-301, 1e-14);
        Assert.Equal((1, 2), (table.Transform(1), table.Quantile(1)));
    }

    [Fact]
    public void A_histogram_is_uniform_inside_bins_of_any_width()
    {
        var table = CdfTable.FromHistogram([0, 1, 2, 6], [1, 0, 1]);
        Assert.Equal((0.5, 2, 4), (table.Transform(0.25), table.Transform(0.5), table.Transform(0.75)));
        Assert.Equal((1, 4), (table.Quantile(0.5), table.Quantile(0.75)));
        Assert.Equal((0.5, 0, 0.125, 0), (table.Density(0.5), table.Density(1.5), table.Density(3), table.Probability(2)));
        Assert.Equal((0, 0.5, 0.625, 0.375, 1), (table.Cdf(-1), table.Cdf(1.5), table.Cdf(3), table.Survival(3), table.Cdf(6)));
        Assert.Equal(2.25, table.Mean);
        Assert.Equal((1.0 / 6) + (26.0 / 3) - (2.25 * 2.25), table.Variance, 1e-14);
    }

    [Fact]
    public void Jumps_of_a_cdf_are_atoms()
    {
        var table = CdfTable.FromPoints([1, 2, 2, 2, 3], [0.125, 0.25, 0.5, 0.75, 1]);
        Assert.Equal((0.125, 0.5, 0.75), (table.Probability(1), table.Probability(2), table.Cdf(2)));
        Assert.Equal((1, 2, 2.5), (table.Transform(0.1), table.Transform(0.6), table.Transform(0.875)));
    }

    [Fact]
    public void Fill_gives_the_bits_of_Sample_and_allocates_nothing()
    {
        var random = new Random(3);
        double[] weights = [.. Enumerable.Range(0, 3000).Select(i => i % 500 == 0 ? 1 : 1e-4 * random.NextDouble())];
        AssertContract(WeightTable.FromWeights(weights));
        AssertContract(WeightTable.FromWeights([2]));
        AssertContract(CdfTable.FromHistogram([.. Enumerable.Range(-1000, 3001).Select(i => i / 7.0)], weights));
        AssertContract(CdfTable.FromHistogram([0, 1], [1]));
        AssertContract(CdfTable.FromHistogram([-1.7e308, 1.7e308], [1]));
    }

    [Fact]
    public void Draws_invert_the_cdf()
    {
        var random = new Random(4);
        var table = CdfTable.FromHistogram(
            [.. Enumerable.Range(0, 1001).Select(i => (double)i * i)], [.. Enumerable.Range(0, 1000).Select(_ => random.NextDouble())]);
        foreach (double u in Enumerable.Range(0, 2000).Select(_ => random.NextDouble()))
        {
            Assert.Equal(u, table.Cdf(table.Transform(u)), 1e-14);
            Assert.Equal(u, table.Cdf(table.Quantile(u)), 1e-14);
        }
    }

    [Fact]
    public void Both_tails_of_a_rough_table_keep_their_digits()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            int bins = 1 + random.Next(400);
            double Weight(int bin) =>
                bin != bins / 2 && random.Next(4) == 0 ? 0 : random.NextDouble() * Math.Exp(-0.2 * Math.Abs(bin - (bins / 2)));
            double[] weights = [.. Enumerable.Range(0, bins).Select(Weight)];
            var histogram = CdfTable.FromHistogram([.. Enumerable.Range(seed % 2 * -bins, bins + 1).Select(edge => (double)edge)], weights);
            var indices = WeightTable.FromWeights(weights);
            for (int i = 0; i < 300; i++)
            {
                double tail = 1 - (1 - (0.5 * Math.Pow(1e-15, random.NextDouble())));
                (int first, int last) = (indices.Transform(tail), indices.Transform(1 - tail));
                Assert.InRange(tail, indices.Cdf(first - 1), indices.Cdf(first));
                Assert.InRange(tail, indices.Survival(last), indices.Survival(last - 1));

                // The tolerance is 1e-13 of the tail, beside 8 ulp of the draw.
                (double low, double high) = (histogram.Transform(tail), histogram.Transform(1 - tail));
                (double lowSlack, double highSlack) = (Math.Abs(low) * 8.8e-16, Math.Abs(high) * 8.8e-16);
                Assert.InRange(tail, histogram.Cdf(low - lowSlack) * (1 - 1e-13), histogram.Cdf(low + lowSlack) * (1 + 1e-13));
                Assert.InRange(
                    tail, histogram.Survival(high + highSlack) * (1 - 1e-13), histogram.Survival(high - highSlack) * (1 + 1e-13));
            }
        }
    }

    /// <summary>
    /// Whole weights that total 2^52 put every boundary on a double. They come in all sizes, so that many boundaries share their
    /// first 30 bits, and many share a bucket.
    /// </summary>
    [Fact]
    public void Each_side_of_every_boundary_goes_to_its_own_entry()
    {
        const long Total = 1L << 52;
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            long Near(long centre) => Math.Clamp(centre + (random.NextInt64(-Total, Total) >> random.Next(53)), 0, Total);
            long[] cuts = [0, .. Enumerable.Range(0, 1 + random.Next(600)).Select(i => Near(i % 3 * Total / 2)).Order(), Total];
            double[] weights = [.. cuts.Zip(cuts.Skip(1), (start, end) => (double)(end - start))];
            double[] points = [.. cuts.SelectMany(cut => new[] { cut - 0.5, cut, cut + 0.5 }).Where(at => at > 0 && at < Total)];
            int[] expected = [.. points.Select(at => Array.FindLastIndex(cuts, cut => cut <= at))];
            double[] uniforms = [.. points.Select(at => at / Total)];

            var indices = WeightTable.FromWeights(weights);
            int[] found = new int[uniforms.Length];
            indices.Transform(uniforms, found);
            Assert.Equal(expected, found);
            Assert.Equal(expected, uniforms.Select(indices.Transform));

            // With the cuts for its values, this CDF is one straight line.
            var line = CdfTable.FromPoints([.. cuts.Select(cut => (double)cut)], [.. cuts.Select(cut => (double)cut / Total)]);
            double[] values = new double[uniforms.Length];
            line.Transform(uniforms, values);
            Assert.Equal(points, values, (exact, drawn) => Math.Abs(drawn - exact) <= 4.5e-16 * exact);
            Assert.Equal(values, uniforms.Select(line.Transform));
        }
    }

    /// <summary>After the first weight has gone, the second table's rest is too small for a redraw ever to reach.</summary>
    [Theory]
    [InlineData(10, 1)]
    [InlineData(1e300, 1e-300)]
    public void Distinct_draws_follow_the_weights_that_are_left(double first, double unit)
    {
        const int Rounds = 40_000;
        var table = WeightTable.FromWeights([first, 0, 6 * unit, 3 * unit, unit]);
        var rng = new Xoshiro256PlusPlus(6);
        int[] draws = new int[4];
        int inOrder = 0;
        for (int round = 0; round < Rounds; round++)
        {
            table.SampleDistinct(ref rng, draws);
            inOrder += draws is [0, 2, 3, 4] ? 1 : 0;
            Assert.Equal([0, 2, 3, 4], draws.Order());
        }

        double expected = first / (first + (10 * unit)) * 0.6 * 0.75;
        Assert.Equal(expected, inOrder / (double)Rounds, 4 * Math.Sqrt(expected * (1 - expected) / Rounds));
        Assert.Throws<ArgumentException>(() => table.SampleDistinct(ref rng, new int[5]));
    }

    [Fact]
    public void Distinct_draws_can_empty_a_large_table()
    {
        var rng = new Xoshiro256PlusPlus(7);
        int[] draws = new int[5000];
        WeightTable.FromWeights([.. Enumerable.Range(1, draws.Length).Select(i => 1.0 / i)]).SampleDistinct(ref rng, draws);
        Assert.Equal(Enumerable.Range(0, draws.Length), draws.Order());
    }

    [Fact]
    public void A_bad_entry_is_named_by_its_index()
    {
        static void Refused(string parameter, string text, Func<object> make) =>
            Assert.Contains(text, Assert.Throws<ArgumentException>(parameter, make).Message, StringComparison.Ordinal);

        Refused("weights", "index 1 is -1", () => WeightTable.FromWeights([1, -1]));
        Refused("weights", "index 2 is NaN", () => WeightTable.FromWeights([1, 1, double.NaN]));
        Refused("weights", "positive", () => WeightTable.FromWeights([0, 0]));
        Refused("weights", "positive", () => WeightTable.FromWeights([]));
        Refused("weights", "index 0 is Infinity", () => CdfTable.FromHistogram([0, 1], [double.PositiveInfinity]));
        Refused("edges", "index 2", () => CdfTable.FromHistogram([0, 1, 1], [1, 1]));
        Refused("edges", "need 3 edges", () => CdfTable.FromHistogram([0, 1], [1, 1]));
        Refused("values", "index 1", () => CdfTable.FromPoints([1, 0], [0, 1]));
        Refused("probabilities", "index 2", () => CdfTable.FromPoints([0, 1, 2, 3], [0, 0.6, 0.5, 1]));
        Refused("probabilities", "index 0", () => CdfTable.FromPoints([0, 1], [-0.1, 1]));
        Refused("probabilities", "index 1 is 100", () => CdfTable.FromPoints([0, 1], [0, 100]));
    }

    private static void AssertContract<T>(IUnivariateDistribution<T> table)
    {
        Xoshiro256PlusPlus one = default, many = default;
        T[] filled = new T[1003], sampled = new T[filled.Length];
        long allocated = Allocation.OfRepeating(() =>
        {
            (one, many) = (new(5), new(5));
            table.Fill(ref many, filled);
            for (int i = 0; i < sampled.Length; i++)
            {
                sampled[i] = table.Sample(ref one);
            }
        });

        Assert.Equal(0, allocated);
        Assert.Equal(sampled, filled);
        Assert.Equal(one.NextUInt64(), many.NextUInt64());
    }
}
