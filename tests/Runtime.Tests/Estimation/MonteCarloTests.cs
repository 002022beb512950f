using System.Globalization;

namespace Variates.Runtime.Tests.Estimation;

public class MonteCarloTests
{
    // The integral of exp(x + y) over the unit square.
    private const double Integral = (Math.E - 1) * (Math.E - 1);

    public static TheoryData<Sampling> Methods => [.. Enum.GetValues<Sampling>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Intervals_cover_at_their_rate(Sampling sampling)
    {
        int covered = Enumerable.Range(0, 1000)
            .Select(seed => MonteCarlo.Expectation(UnitCube.Square, Smooth, new(1024, seed) { Sampling = sampling }))
            .Count(estimate => estimate.Lower <= Integral && Integral <= estimate.Upper);

        // Three standard deviations of the binomial count.
        Assert.InRange(covered, 929, 971);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Threads_and_separately_run_blocks_give_the_same_bits(Sampling sampling)
    {
        MonteCarloOptions Options(int threads) => new(50_001, seed: 3) { Sampling = sampling, Threads = threads, BlockSize = 1501 };
        Estimate expected = MonteCarlo.Expectation(UnitCube.Square, Smooth, Options(1));
        Moments RunBlock(int block) => MonteCarlo.RunBlock(UnitCube.Square, Smooth, Options(1), block);
        Moments[] blocks = [.. Enumerable.Range(0, (int)MonteCarlo.CountBlocks(Options(1))).Select(RunBlock)];

        Assert.Equal(sampling == Sampling.Independent ? 50_001 : 50_000, expected.Draws);
        Assert.Equal(expected, MonteCarlo.Expectation(UnitCube.Square, Smooth, Options(2)));
        Assert.Equal(expected, MonteCarlo.Expectation(UnitCube.Square, default(SmoothFunction), Options(7)));
        Assert.Equal(expected, MonteCarlo.Combine(blocks, Options(1)));
        Assert.Throws<ArgumentException>(() => MonteCarlo.Combine(blocks[..^1], Options(1)));
        Assert.Throws<ArgumentException>(() => MonteCarlo.Combine([.. blocks, blocks[0]], Options(1)));
        Assert.Throws<ArgumentOutOfRangeException>(() => MonteCarlo.RunBlock(UnitCube.Square, Smooth, Options(1), blocks.Length));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_run_stops_at_the_wanted_precision_or_at_the_cap(Sampling sampling)
    {
        Estimate Run(int threads) =>
            MonteCarlo.Expectation(
                UnitCube.Square, Smooth, new(long.MaxValue, seed: 4) { Sampling = sampling, RelativeError = 2e-3, Threads = threads });

        Estimate reached = Run(1);
        Assert.True(reached.ReachedPrecision);
        Assert.InRange(reached.HalfWidth, 0, 2e-3 * reached.Value);
        Assert.InRange(reached.Draws, 1, 200_000);
        Assert.Equal(Integral, reached.Value, 2 * reached.HalfWidth);
        Assert.Equal(reached, Run(7));

        int calls = 0;
        var unreachable = new MonteCarloOptions(16_000, seed: 4) { Sampling = sampling, AbsoluteError = 1e-300 };
        Estimate capped = MonteCarlo.Expectation(UnitCube.Line, u => u + (0 * calls++), unreachable);
        Assert.False(capped.ReachedPrecision);
        Assert.Equal(16_000, calls);
    }

    [Theory]
    [InlineData(Sampling.Antithetic, 3)]
    [InlineData(Sampling.LatinHypercube, 3)]
    [InlineData(Sampling.Sobol, 100)]
    public void Even_points_lower_the_error(Sampling sampling, double gain)
    {
        double plain = MonteCarlo.Expectation(UnitCube.Square, Smooth, 1 << 16, seed: 5).StandardError;
        double even = MonteCarlo.Expectation(UnitCube.Square, Smooth, new(1 << 16, seed: 5) { Sampling = sampling }).StandardError;
        Assert.InRange(even, 0, plain / gain);
    }

    [Theory]
    [InlineData(2, 0.9999, 6366.197671316)]
    [InlineData(10, 0.95, 2.262157163)]
    [InlineData(501, 0.99, 2.585697835)]
    [InlineData(100_001, 0.95, 1.959987708)]
    public void The_interval_is_Students(int draws, double confidence, double quantile)
    {
        Estimate estimate = MonteCarlo.Expectation(UnitCube.Line, u => u, new(draws, seed: 1) { Confidence = confidence });
        Assert.Equal(quantile, estimate.HalfWidth / estimate.StandardError, 3e-7);
    }

    [Fact]
    public void A_variance_that_does_not_settle_is_flagged()
    {
        static int Reliable(Func<double, double> function) =>
            Enumerable.Range(0, 50).Count(seed => MonteCarlo.Expectation(UnitCube.Line, function, 5000, seed).IsReliable);

        Assert.Equal(0, Reliable(u => Math.Tan(Math.PI * (u - 0.5))));
        Assert.Equal(0, Reliable(u => Math.Pow(2, Math.Floor(-Math.Log2(u)))));
        Assert.Equal(0, Reliable(u => Math.Pow(u, -1 / 1.5)));
        Assert.Equal(0, Reliable(u => u < 1e-9 ? 1 : 0));
        Assert.Equal(0, Reliable(u => u * 1e200));
        Assert.Equal(50, Reliable(u => -Math.Log(u)));
        Assert.Equal(50, Reliable(u => u < 0.02 ? 1e-100 : 0));
    }

    [Theory]
    [InlineData(1, double.NaN)]
    [InlineData(7, double.NaN)]
    [InlineData(2, double.NegativeInfinity)]
    public void The_first_value_that_is_not_finite_is_reported_with_its_draw(int threads, double bad)
    {
        var draws = new List<(double X, double Y)>();
        MonteCarlo.Expectation(UnitCube.Square, Record, 100_000, seed: 6);
        int first = draws.FindIndex(p => p.X < 1e-4);

        NonFiniteValueException error = Assert.Throws<NonFiniteValueException>(
            () => MonteCarlo.Expectation(UnitCube.Square, p => p.X < 1e-4 ? bad : 1, new(100_000, seed: 6) { Threads = threads }));
        Assert.Equal((first, draws[first], bad), (error.Index, error.Draw, error.Value));
        Assert.Contains(draws[first].Y.ToString(CultureInfo.InvariantCulture), error.Message);

        double Record((double, double) draw)
        {
            draws.Add(draw);
            return 0;
        }
    }

    [Fact]
    public void Progress_grows_to_the_result_and_can_cancel()
    {
        var seen = new List<Estimate>();
        Estimate result = MonteCarlo.Expectation(UnitCube.Line, u => u, new(100_000, seed: 7), new Listener(seen.Add));
        Assert.Equal(result, seen[^1]);
        Assert.True(seen.Count > 2 && seen.Zip(seen.Skip(1)).All(pair => pair.First.Draws < pair.Second.Draws));

        using var stop = new CancellationTokenSource();
        var endless = new MonteCarloOptions(long.MaxValue, seed: 7) { Threads = 2 };
        Assert.Throws<OperationCanceledException>(
            () => MonteCarlo.Expectation(UnitCube.Line, u => u, endless, new Listener(_ => stop.Cancel()), stop.Token));
    }

    [Fact]
    public void Bad_options_are_named()
    {
        (string Name, MonteCarloOptions Options)[] cases =
        [
            ("Draws", new(1, 0)),
            ("Draws", new(15, 0) { Sampling = Sampling.Sobol }),
            ("Confidence", new(100, 0) { Confidence = 95 }),
            ("AbsoluteError", new(100, 0) { AbsoluteError = double.NaN }),
            ("Threads", new(100, 0) { Threads = 0 }),
            ("Replicates", new(100, 0) { Replicates = 1 }),
        ];
        static string Refusal(MonteCarloOptions options) =>
            Assert.Throws<ArgumentException>(() => MonteCarlo.Expectation(UnitCube.Line, u => u, options)).Message;
        Assert.All(cases, bad => Assert.StartsWith(bad.Name, Refusal(bad.Options)));
    }

    [Fact]
    public void An_estimate_prints_the_digits_that_its_error_supports()
    {
        var estimate = new Estimate { Value = 0.250123456, HalfWidth = 0.000853, Confidence = 0.95, Draws = 1_000_000, IsReliable = true };
        Assert.Equal("0.25012 ± 0.00085 (95%, 1,000,000 draws)", estimate.ToString());
        Assert.EndsWith(", unreliable)", (estimate with { IsReliable = false }).ToString());
    }

    private static double Smooth((double X, double Y) point) => Math.Exp(point.X + point.Y);

    private readonly struct SmoothFunction : IIntegrand<(double X, double Y)>
    {
        public double Evaluate((double X, double Y) draw) => Smooth(draw);
    }

    private sealed class Listener(Action<Estimate> report) : IProgress<Estimate>
    {
        public void Report(Estimate value) => report(value);
    }
}
