namespace Variates;

/// <summary>
/// Estimates expectations and runs simulations, with their errors. One seed gives the same bits on any number of threads or machines.
/// </summary>
public static partial class MonteCarlo
{
    /// <summary>Estimates E[function(X)] from independent draws, with a 95% confidence interval.</summary>
    /// <exception cref="NonFiniteValueException">The function returned NaN or an infinity.</exception>
    public static Estimate Expectation<T>(IDistribution<T> law, Func<T, double> function, long draws, long seed) =>
        Expectation(law, function, new MonteCarloOptions(draws, seed));

    /// <inheritdoc cref="Expectation{T}(IDistribution{T}, Func{T, double}, long, long)"/>
    public static Estimate Expectation<T, TFunction>(IDistribution<T> law, TFunction function, long draws, long seed)
        where TFunction : struct, IIntegrand<T> =>
        Expectation(law, function, new MonteCarloOptions(draws, seed));

    /// <summary>Estimates E[function(X)], for a fixed number of draws or to a wanted precision.</summary>
    /// <param name="law">The law of X, such as <c>Beam.Law</c>.</param>
    /// <param name="function">The function whose expectation is wanted.</param>
    /// <param name="options">The settings of the run.</param>
    /// <param name="progress">Receives the estimate so far, on the calling thread, and last of all the result.</param>
    /// <param name="cancellationToken">Cancels the run. It is checked every 1,024 draws and between blocks.</param>
    /// <exception cref="NonFiniteValueException">The function returned NaN or an infinity.</exception>
    public static Estimate Expectation<T>(
        IDistribution<T> law, Func<T, double> function, MonteCarloOptions options,
        IProgress<Estimate>? progress = null, CancellationToken cancellationToken = default) =>
        Expectation(law, new Lambda<T>(function), options, progress, cancellationToken);

    /// <inheritdoc cref="Expectation{T}(IDistribution{T}, Func{T, double}, MonteCarloOptions, IProgress{Estimate}, CancellationToken)"/>
    public static Estimate Expectation<T, TFunction>(
        IDistribution<T> law, TFunction function, MonteCarloOptions options,
        IProgress<Estimate>? progress = null, CancellationToken cancellationToken = default)
        where TFunction : struct, IIntegrand<T> =>
        Expectations.Run(
            law ?? throw new ArgumentNullException(nameof(law)), function, BlockPlan.From(options), progress, cancellationToken);

    /// <summary>Estimates the means, covariances and correlations of several functions of the same draws.</summary>
    /// <param name="law">The law of X, such as <c>Beam.Law</c>.</param>
    /// <param name="functions">One function for each row of the matrices.</param>
    /// <param name="options">The settings of the run, with no wanted precision.</param>
    /// <param name="progress">Receives the number of draws so far, on the calling thread.</param>
    /// <param name="cancellationToken">Cancels the run. It is checked every 1,024 draws and between blocks.</param>
    /// <exception cref="NonFiniteValueException">A function returned NaN or an infinity.</exception>
    public static JointMoments Covariance<T>(
        IDistribution<T> law, IReadOnlyList<Func<T, double>> functions, MonteCarloOptions options,
        IProgress<long>? progress = null, CancellationToken cancellationToken = default)
    {
        _ = law ?? throw new ArgumentNullException(nameof(law));
        Func<T, double>[] rows = [.. functions ?? throw new ArgumentNullException(nameof(functions))];
        if (rows.Length == 0 || rows.Any(row => row is null))
        {
            throw new ArgumentException("There must be at least one function, and none may be null.", nameof(functions));
        }

        var plan = BlockPlan.From(options);
        if (plan.WantsPrecision)
        {
            const string Message = "A covariance takes a fixed number of draws: leave AbsoluteError and RelativeError at 0.";
            throw new ArgumentException(Message, nameof(options));
        }

        var total = new JointMoments(rows.Length);
        BlockScheduler.Run(plan, Accumulate, Absorb, () => progress?.Report(total.Count));
        return total;

        JointMoments Accumulate(long block)
        {
            var moments = new JointMoments(rows.Length);
            double[] values = new double[rows.Length];
            using var draws = new BlockDraws<T>(law, plan, block, cancellationToken);
            while (draws.MoveNext())
            {
                for (int i = 0; i < draws.Batch.Length; i++)
                {
                    for (int row = 0; row < rows.Length; row++)
                    {
                        values[row] = rows[row](draws.Batch[i]);
                        draws.CheckValue(i, values[row]);
                    }

                    moments.Add(values);
                }
            }

            return moments;
        }

        bool Absorb(JointMoments block)
        {
            total.Merge(block);
            return true;
        }
    }

    /// <summary>Returns the number of blocks into which a run is cut.</summary>
    public static long CountBlocks(MonteCarloOptions options) => PlanOfFixedBlocks(options).Blocks;

    /// <summary>
    /// Runs one block of an expectation. The result depends on the arguments alone, so any machine may run it, and run it again.
    /// </summary>
    /// <exception cref="NonFiniteValueException">The function returned NaN or an infinity.</exception>
    public static Moments RunBlock<T>(
        IDistribution<T> law, Func<T, double> function, MonteCarloOptions options, long block,
        CancellationToken cancellationToken = default) =>
        RunBlock(law, new Lambda<T>(function), options, block, cancellationToken);

    /// <inheritdoc cref="RunBlock{T}(IDistribution{T}, Func{T, double}, MonteCarloOptions, long, CancellationToken)"/>
    public static Moments RunBlock<T, TFunction>(
        IDistribution<T> law, TFunction function, MonteCarloOptions options, long block, CancellationToken cancellationToken = default)
        where TFunction : struct, IIntegrand<T>
    {
        BlockPlan plan = PlanOfFixedBlocks(options);
        RequireBlock(plan, block);
        return Expectations.RunBlock(law ?? throw new ArgumentNullException(nameof(law)), function, plan, block, cancellationToken);
    }

    /// <summary>Returns, bit for bit, the estimate that <c>Expectation</c> gives with the same options.</summary>
    /// <param name="blocks">
    /// The results of <c>RunBlock</c> for blocks 0, 1, 2 and so on, in that order. They are read only until a wanted precision is reached.
    /// </param>
    /// <param name="options">The settings with which the blocks were run.</param>
    public static Estimate Combine(IEnumerable<Moments> blocks, MonteCarloOptions options)
    {
        BlockPlan plan = PlanOfFixedBlocks(options);
        var tally = new Tally(plan);
        Replay(blocks, plan, block => block.Count, tally.Add);
        return tally.Estimate();
    }

    /// <summary>Checks that blocks run elsewhere are those of the plan, and hands them over until no more are wanted.</summary>
    private static void Replay<TBlock>(
        IEnumerable<TBlock> blocks, BlockPlan plan, Func<TBlock, long> countValues, Func<TBlock, bool> absorb)
    {
        long number = 0;
        foreach (TBlock block in blocks ?? throw new ArgumentNullException(nameof(blocks)))
        {
            long values = countValues(block);
            if (number == plan.Blocks || values * plan.DrawsPerValue != plan.DrawsIn(number))
            {
                string message = $"Item {number}, of {values} values, is not block {number} of a run with these options.";
                throw new ArgumentException(message, nameof(blocks));
            }

            if (!absorb(block))
            {
                return;
            }

            number++;
        }

        if (number < plan.Blocks)
        {
            throw new ArgumentException($"The run has {plan.Blocks} blocks, but only {number} were given.", nameof(blocks));
        }
    }

    private static void RequireBlock(BlockPlan plan, long block)
    {
        if (block < 0 || block >= plan.Blocks)
        {
            throw new ArgumentOutOfRangeException(nameof(block), block, $"The blocks of this run are 0 to {plan.Blocks - 1}.");
        }
    }

    private static BlockPlan PlanOfFixedBlocks(MonteCarloOptions options)
    {
        var plan = BlockPlan.From(options);
        if (plan.IsReplicated && plan.WantsPrecision)
        {
            const string Message = "Replicates grow until a wanted precision is reached, so this run has no fixed blocks. "
                + "Leave AbsoluteError and RelativeError at 0.";
            throw new ArgumentException(Message, nameof(options));
        }

        return plan;
    }

    private readonly struct Lambda<T>(Func<T, double> function) : IIntegrand<T>
    {
        private readonly Func<T, double> _function = function ?? throw new ArgumentNullException(nameof(function));

        public double Evaluate(T draw) => _function(draw);
    }
}
