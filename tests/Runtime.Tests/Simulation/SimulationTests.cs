namespace Variates.Runtime.Tests.Simulation;

public class SimulationTests
{
    private static readonly Dictionary<string, Trial> Trials = new()
    {
        ["exponential"] = (ref rng) => -Math.Log(rng.NextDouble()),
        ["far from zero"] = (ref rng) => 1e9 + (1e-3 * rng.NextDouble() * rng.NextDouble()),
        ["heavy on both sides"] = (ref rng) => Math.Tan(Math.PI * (rng.NextDouble() - 0.5)),
        ["many orders of magnitude"] = (ref rng) => Math.Pow(rng.NextDouble(), 40),
        ["two far clusters"] = (ref rng) => rng.NextDouble() + (rng.NextDouble() < 0.9 ? 0 : 1e6),
        ["atoms at both ends"] = (ref rng) => Math.Clamp(-Math.Log(rng.NextDouble()) - 1, 0, 4),
        ["a die"] = (ref rng) => rng.Next(6),
        ["a wide count"] = (ref rng) => rng.Next(30_000) + rng.Next(30_000),
        ["constant"] = (ref _) => -3,
        ["the whole range of a double"] = (ref rng) => ((2 * rng.NextDouble()) - 1) * double.MaxValue,
    };

    public static TheoryData<string> Names => [.. Trials.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Quantiles_and_exceedances_are_the_samples_own(string name)
    {
        var options = new MonteCarloOptions(300_000, seed: 1);
        Outcome outcome = MonteCarlo.Simulate(Trials[name], options);
        double[] sorted = [.. Blocks(Trials[name], options).SelectMany(block => block).Order()];
        foreach (double p in (double[])[1e-4, 0.001, 0.01, 0.05, 0.1, 0.3, 0.5, 0.632, 0.8, 0.899, 0.9, 0.901, 0.97, 0.99, 0.999, 0.9999])
        {
            int rank = (int)Math.Round(p * sorted.Length);
            int slack = (int)(Math.Sqrt(sorted.Length * p * (1 - p)) / 4);
            Assert.InRange(outcome.Quantile(p).Value, sorted[rank - 1 - slack], sorted[rank - 1 + slack]);

            int above = sorted.Count(value => value > sorted[rank]);
            Assert.InRange(Math.Round(outcome.Exceedance(sorted[rank]).Value * sorted.Length), above - slack, above + slack);
        }

        Assert.Equal((sorted[0], sorted[^1]), (outcome.Quantile(0).Value, outcome.Quantile(1).Value));
        Assert.Equal(sorted.Length, outcome.Histogram(7).Sum(bin => bin.Count));
    }

    [Theory]
    [InlineData("exponential")]
    [InlineData("far from zero")]
    [InlineData("atoms at both ends")]
    [InlineData("a wide count")]
    public void Tail_means_are_the_samples_own(string name)
    {
        var options = new MonteCarloOptions(200_000, seed: 2);
        Outcome outcome = MonteCarlo.Simulate(Trials[name], options);
        double[] sorted = [.. Blocks(Trials[name], options).SelectMany(block => block).Order()];
        foreach (double p in (double[])[0, 0.5, 0.9, 0.99])
        {
            double expected = sorted[^1] + sorted.Skip((int)Math.Round(p * sorted.Length)).Average(value => value - sorted[^1]);
            Estimate tail = outcome.TailMean(p);
            Assert.Equal(expected, tail.Value, (0.02 * tail.StandardError) + (2e-16 * expected));
        }
    }

    /// <summary>
    /// The Pareto law has index 3, so its tail has no third moment. The other law is 0 six times in ten, and else exponential.
    /// </summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Intervals_cover_at_their_rate(bool isPareto)
    {
        const double Level = 0.9;
        Trial trial = isPareto ? (ref rng) => 1 / Math.Cbrt(rng.NextDouble()) : (ref rng) => Math.Max(0, Math.Log(0.4 / rng.NextDouble()));
        double quantile = isPareto ? Math.Cbrt(10) : Math.Log(4);
        double tailMean = isPareto ? 1.5 * quantile : quantile + 1;
        int quantiles = 0, tailMeans = 0, exceedances = 0;
        for (int seed = 0; seed < 1000; seed++)
        {
            Outcome outcome = MonteCarlo.Simulate(trial, new(4000, seed));
            quantiles += Covers(outcome.Quantile(Level), quantile);
            tailMeans += Covers(outcome.TailMean(Level), tailMean);
            exceedances += Covers(outcome.Exceedance(quantile), 1 - Level);
        }

        // 950 of 1,000, give or take three standard deviations.
        Assert.All([quantiles, tailMeans, exceedances], covered => Assert.InRange(covered, 929, 971));

        static int Covers(Estimate estimate, double truth) => estimate.Lower <= truth && truth <= estimate.Upper ? 1 : 0;
    }

    /// <summary>The second block runs across stream 2^32, where the upper half of the stream's number first counts.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData((1L << 32) / 1001)]
    public void A_trial_reads_its_own_stream_however_it_takes_its_words(long block)
    {
        const int BlockSize = 1001;
        static double Filled(ref Philox4x32 rng, int count)
        {
            Span<ulong> words = stackalloc ulong[count];
            rng.Fill(words);
            return (words[0] ^ words[^1] ^ rng.NextUInt64()) >> 11;
        }

        static double From(ref Philox4x32 rng, ulong position)
        {
            rng.Seek(position);
            return rng.NextDouble() + (2 * rng.NextDouble()) + (4 * rng.NextDouble());
        }

        Trial[] trials =
        [
            (ref rng) => rng.NextDouble() + (2 * rng.NextDouble()) + (4 * rng.NextDouble()),
            (ref rng) => Filled(ref rng, 3),
            (ref rng) => Filled(ref rng, 40),
            (ref rng) => rng.NextDouble() + Filled(ref rng, 40) + From(ref rng, 0),
            (ref rng) => From(ref rng, ulong.MaxValue),
        ];
        foreach (Trial trial in trials)
        {
            double Replayed(int index)
            {
                var rng = new Philox4x32(seed: -5, stream: (block * BlockSize) + index);
                return trial(ref rng);
            }

            double[] values = MonteCarlo.SimulateBlock(trial, new(1L << 33, seed: -5) { BlockSize = BlockSize }, block);
            Assert.Equal(Enumerable.Range(0, BlockSize).Select(Replayed), values);
        }
    }

    [Fact]
    public void Ten_times_the_trials_allocate_hardly_more()
    {
        static long Allocated(int trials) =>
            Allocation.OfRepeating(() => MonteCarlo.Simulate((ref rng) => rng.NextDouble(), new(trials, seed: 1)));

        // Each wave of blocks leaves a few small objects. Keeping even one bit of each trial would take 3 MB.
        long shorter = Allocated(3_000_000);
        Assert.InRange(Allocated(30_000_000) - shorter, long.MinValue, 100_000);
    }

    [Fact]
    public void A_large_quantile_is_printed_without_an_exponent()
    {
        Outcome outcome = MonteCarlo.Simulate((ref rng) => 1e7 * rng.NextDouble(), new(draws: 10_000, seed: 1));

        Assert.Matches(@"^[45],\d{3},000, from [45],\d{3},000 to 5,\d{3},000 \(95%", outcome.Quantile(0.5).ToString());
    }

    [Fact]
    public void An_atom_is_exact_and_an_unseen_tail_is_open()
    {
        Outcome outcome = MonteCarlo.Simulate(Trials["atoms at both ends"], new(100_000, seed: 3));
        Assert.Equal((0, 0, 0), (outcome.Quantile(0.5).Lower, outcome.Quantile(0.5).Value, outcome.Quantile(0.5).Upper));
        Assert.Equal(4, outcome.TailMean(0.999).Value);

        Estimate far = outcome.Quantile(1 - 1e-7);
        Assert.Equal((double.PositiveInfinity, false), (far.Upper, far.IsReliable));

        Estimate never = outcome.Exceedance(4);
        Assert.Equal((0, 0, false), (never.Lower, never.Value, never.IsReliable));
        Assert.InRange(never.Upper, 3e-5, 4e-5);
    }

    [Fact]
    public void Threads_and_blocks_give_the_same_bits()
    {
        Trial trial = Trials["heavy on both sides"];
        var options = new MonteCarloOptions(150_001, seed: 4) { BlockSize = 1000 };
        static object Figures(Outcome outcome) => (outcome.Mean, outcome.Quantile(0.3), outcome.TailMean(0.7), outcome.Exceedance(1));

        object alone = Figures(MonteCarlo.Simulate(trial, options));
        options.Threads = 3;
        Assert.Equal(alone, Figures(MonteCarlo.Simulate(trial, options)));
        Assert.Equal(alone, Figures(MonteCarlo.CombineSimulation(Blocks(trial, options), options)));
        Assert.Throws<ArgumentException>(() => MonteCarlo.CombineSimulation(Blocks(trial, options).Skip(1), options));
    }

    [Fact]
    public void A_law_and_a_function_give_the_mean_of_the_expectation()
    {
        var law = CdfTable.FromHistogram([0, 1], [1]);
        var options = new MonteCarloOptions(50_000, seed: 5);
        Outcome outcome = MonteCarlo.Simulate(law, x => x * x, options);
        Assert.Equal(MonteCarlo.Expectation(law, x => x * x, options), outcome.Mean);
        Assert.Equal(0.25, outcome.Quantile(0.5).Value, 0.01);
        Assert.Contains("Its draw was 0.9", Assert.Throws<TrialException>(
            () => MonteCarlo.Simulate(law, x => x > 0.9 ? throw new InvalidOperationException() : x, options)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void The_first_bad_trial_is_reported_and_can_be_replayed()
    {
        static bool IsBad(ref Philox4x32 rng) => rng.NextDouble() < 1e-4;
        long first = Enumerable.Range(0, 100_000).First(index =>
        {
            var rng = new Philox4x32(6, index);
            return IsBad(ref rng);
        });

        var options = new MonteCarloOptions(100_000, seed: 6) { Threads = 4, BlockSize = 500 };
        TrialException thrown = Assert.Throws<TrialException>(
            () => MonteCarlo.Simulate((ref rng) => IsBad(ref rng) ? throw new InvalidOperationException("No stock.") : 1, options));
        Assert.Equal((first, "No stock."), (thrown.Index, thrown.InnerException?.Message));
        Assert.Contains($"new Philox4x32(seed: 6, stream: {first})", thrown.Message, StringComparison.Ordinal);
        NonFiniteValueException notFinite = Assert.Throws<NonFiniteValueException>(
            () => MonteCarlo.Simulate((ref rng) => IsBad(ref rng) ? double.NaN : 1, options));
        Assert.Equal(first, notFinite.Index);
    }

    [Fact]
    public void A_run_stops_at_a_precision_or_when_cancelled_and_refuses_dependent_points()
    {
        Trial trial = Trials["exponential"];
        Estimate mean = MonteCarlo.Simulate(trial, new(10_000_000, seed: 7) { RelativeError = 0.01 }).Mean;
        Assert.True(mean.ReachedPrecision && mean.Draws < 50_000);

        using var cancellation = new CancellationTokenSource();
        var cancelling = new Listener(_ => cancellation.Cancel());
        Assert.Throws<OperationCanceledException>(
            () => MonteCarlo.Simulate(trial, new(long.MaxValue, seed: 7), cancelling, cancellation.Token));
        Assert.Throws<ArgumentException>(() => MonteCarlo.Simulate(trial, new(1024, seed: 7) { Sampling = Sampling.Sobol }));
    }

    private static IEnumerable<double[]> Blocks(Trial trial, MonteCarloOptions options) =>
        Enumerable.Range(0, (int)MonteCarlo.CountBlocks(options)).Select(block => MonteCarlo.SimulateBlock(trial, options, block));

    private sealed class Listener(Action<Estimate> listen) : IProgress<Estimate>
    {
        public void Report(Estimate value) => listen(value);
    }
}
