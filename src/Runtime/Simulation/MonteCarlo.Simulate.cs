using System.Diagnostics;

#pragma warning disable RS0026 // The overloads differ in their first argument, which is required, so no call is ambiguous.

namespace Variates;

public static partial class MonteCarlo
{
    /// <summary>The values of this many blocks for each thread are held at once, which bounds the memory of a simulation.</summary>
    private const int SimulatedBlocksPerThread = 16;

    /// <summary>A block of a simulation holds all its values, which at this size are 8 MB.</summary>
    private const int LargestSimulatedBlock = 1 << 20;

    private const int MillisecondsBetweenReports = 20;

    private delegate void BlockRunner(BlockPlan plan, long block, Span<double> values);

    /// <summary>Runs a simulation many times, and returns the law of its result. Trial i is given <c>new Philox4x32(seed, i)</c>.</summary>
    /// <param name="trial">One run of the simulation.</param>
    /// <param name="options">The settings of the run. Sampling must be independent, and a wanted precision is that of the mean.</param>
    /// <param name="progress">Receives the mean so far, on the calling thread, and last of all that of the result.</param>
    /// <param name="cancellationToken">Is looked at before each trial.</param>
    /// <exception cref="TrialException">A trial threw.</exception>
    /// <exception cref="NonFiniteValueException">A trial returned NaN or an infinity.</exception>
    public static Outcome Simulate(
        Trial trial, MonteCarloOptions options, IProgress<Estimate>? progress = null, CancellationToken cancellationToken = default) =>
        RunSimulation(RunnerOf(trial, cancellationToken), options, progress);

    /// <summary>Returns the law of function(X), from the draws that <c>Expectation</c> takes with the same options.</summary>
    /// <param name="law">The law of X, such as <c>Beam.Law</c>.</param>
    /// <param name="function">The result of a trial, given its draw.</param>
    /// <param name="options">The settings of the run. Sampling must be independent, and a wanted precision is that of the mean.</param>
    /// <param name="progress">Receives the mean so far, on the calling thread, and last of all that of the result.</param>
    /// <param name="cancellationToken">Is looked at every 1,024 draws, and between blocks.</param>
    /// <exception cref="TrialException">The function threw.</exception>
    /// <exception cref="NonFiniteValueException">The function returned NaN or an infinity.</exception>
    public static Outcome Simulate<T>(
        IDistribution<T> law,
        Func<T, double> function,
        MonteCarloOptions options,
        IProgress<Estimate>? progress = null,
        CancellationToken cancellationToken = default) =>
        RunSimulation(RunnerOf(law, function, cancellationToken), options, progress);

    /// <summary>Returns the values of one block of a simulation. They depend on the arguments alone, so any machine may run it.</summary>
    public static double[] SimulateBlock(
        Trial trial, MonteCarloOptions options, long block, CancellationToken cancellationToken = default) =>
        RunSimulatedBlock(RunnerOf(trial, cancellationToken), options, block);

    /// <inheritdoc cref="SimulateBlock(Trial, MonteCarloOptions, long, CancellationToken)"/>
    public static double[] SimulateBlock<T>(
        IDistribution<T> law,
        Func<T, double> function,
        MonteCarloOptions options,
        long block,
        CancellationToken cancellationToken = default) =>
        RunSimulatedBlock(RunnerOf(law, function, cancellationToken), options, block);

    /// <summary>Returns, bit for bit, the outcome that <c>Simulate</c> gives with the same options.</summary>
    /// <param name="blocks">The results of <c>SimulateBlock</c> for blocks 0, 1, 2 and so on. Each is read once, and not kept.</param>
    /// <param name="options">The settings with which the blocks were run.</param>
    public static Outcome CombineSimulation(IEnumerable<double[]> blocks, MonteCarloOptions options)
    {
        BlockPlan plan = PlanOfSimulation(options);
        var outcome = new OutcomeBuilder(plan);
        Replay(blocks, plan, values => values?.Length ?? 0, values => Array.TrueForAll(values, double.IsFinite)
            ? outcome.Add(values)
            : throw new ArgumentException($"Block {outcome.Blocks} holds a value that is not finite.", nameof(blocks)));
        return outcome.Build();
    }

    private static BlockRunner RunnerOf(Trial trial, CancellationToken cancellation)
    {
        _ = trial ?? throw new ArgumentNullException(nameof(trial));
        return (plan, block, values) => TrialBlocks.Run(trial, plan, block, values, cancellation);
    }

    private static BlockRunner RunnerOf<T>(IDistribution<T> law, Func<T, double> function, CancellationToken cancellation)
    {
        _ = law ?? throw new ArgumentNullException(nameof(law));
        _ = function ?? throw new ArgumentNullException(nameof(function));
        return (plan, block, values) => TrialBlocks.Run(law, function, plan, block, values, cancellation);
    }

    private static Outcome RunSimulation(BlockRunner runner, MonteCarloOptions options, IProgress<Estimate>? progress)
    {
        BlockPlan plan = PlanOfSimulation(options);
        var builder = new OutcomeBuilder(plan);
        var sinceReport = Stopwatch.StartNew();

        // The blocks of a wave have consecutive numbers, so no two of them share a buffer.
        var buffers = new double[]?[BlockScheduler.LongestWave(plan, SimulatedBlocksPerThread)];
        BlockScheduler.Run(plan, RunBlock, values => builder.Add(values.Span), Report, SimulatedBlocksPerThread);

        Outcome outcome = builder.Build();
        progress?.Report(outcome.Mean);
        return outcome;

        Memory<double> RunBlock(long block)
        {
            double[] buffer = buffers[block % buffers.Length] ??= new double[plan.DrawsIn(0)];
            Memory<double> values = buffer.AsMemory(0, (int)plan.DrawsIn(block));
            runner(plan, block, values.Span);
            return values;
        }

        void Report()
        {
            if (progress is not null && (builder.Blocks == 1 || sinceReport.ElapsedMilliseconds >= MillisecondsBetweenReports))
            {
                progress.Report(builder.Mean);
                sinceReport.Restart();
            }
        }
    }

    private static double[] RunSimulatedBlock(BlockRunner runner, MonteCarloOptions options, long block)
    {
        BlockPlan plan = PlanOfSimulation(options);
        RequireBlock(plan, block);
        double[] values = new double[plan.DrawsIn(block)];
        runner(plan, block, values);
        return values;
    }

    private static BlockPlan PlanOfSimulation(MonteCarloOptions options)
    {
        var plan = BlockPlan.From(options);
        if (plan.Sampling != Sampling.Independent)
        {
            throw new ArgumentException(
                $"Sampling is {plan.Sampling}, but the intervals of quantiles hold only for independent trials. "
                    + "For a mean, use Expectation.",
                nameof(options));
        }

        return plan.BlockSize <= LargestSimulatedBlock
            ? plan
            : throw new ArgumentException(
                $"BlockSize is {plan.BlockSize}, but a simulation takes at most {LargestSimulatedBlock}.", nameof(options));
    }
}
