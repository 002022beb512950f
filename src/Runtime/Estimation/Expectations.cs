using System.Runtime.CompilerServices;

namespace Variates;

/// <summary>Evaluates a function over one block, or over a whole run.</summary>
internal static class Expectations
{
    // The size of the replicates in the first round. With fewer points, even spacing gains little over independent draws.
    private const int SmallestReplicate = 64;

    public static Estimate Run<T, TFunction>(
        IDistribution<T> law, TFunction function, BlockPlan plan, IProgress<Estimate>? progress, CancellationToken cancellation)
        where TFunction : struct, IIntegrand<T>
    {
        if (!plan.IsReplicated || !plan.WantsPrecision)
        {
            return RunBlocks(plan, progress);
        }

        // Larger replicates lessen the error faster than more of them would, so each round doubles their size. When the cap has no
        // room for both this round and the next, this round takes all that is left.
        long left = plan.BlockSize;
        for (long size = SmallestReplicate; ; size *= 2)
        {
            size = left / 3 < size ? left : size;
            left -= size;
            Estimate estimate = RunBlocks(plan with { BlockSize = size, Draws = size * plan.Blocks }, null);
            progress?.Report(estimate);
            if (estimate.ReachedPrecision || left == 0)
            {
                return estimate;
            }
        }

        Estimate RunBlocks(BlockPlan round, IProgress<Estimate>? listener)
        {
            var tally = new Tally(round);
            Moments RunOne(long block) => RunBlock(law, function, round, block, cancellation);
            BlockScheduler.Run(round, RunOne, tally.Add, () => listener?.Report(tally.Estimate()));
            return tally.Estimate();
        }
    }

    public static Moments RunBlock<T, TFunction>(
        IDistribution<T> law, TFunction function, BlockPlan plan, long block, CancellationToken cancellation)
        where TFunction : struct, IIntegrand<T>
    {
        Span<double> buffer = stackalloc double[BlockDraws<T>.BatchSize];
        Moments total = default;
        using var draws = new BlockDraws<T>(law, plan, block, cancellation);
        while (draws.MoveNext())
        {
            Span<double> values = buffer[..draws.Batch.Length];
            Evaluate(function, draws.Batch, values);
            Moments batch = Moments.Of(values);

            // A NaN or an infinity always reaches the mean, so the values need no test of their own until it does.
            for (int i = 0; !double.IsFinite(batch.Mean) && i < values.Length; i++)
            {
                draws.CheckValue(i, values[i]);
            }

            total += plan.Sampling == Sampling.Antithetic ? Moments.Of(AveragePairs(values)) : batch;
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Evaluate<T, TFunction>(TFunction function, ReadOnlySpan<T> draws, Span<double> values)
        where TFunction : struct, IIntegrand<T>
    {
        // This loop has a method to itself so that few values are live across the call. With more, the JIT keeps the counter in memory.
        values = values[..draws.Length];
        for (int i = 0; i < draws.Length; i++)
        {
            double value = function.Evaluate(draws[i]);
            values[i] = value;
        }
    }

    private static Span<double> AveragePairs(Span<double> values)
    {
        for (int i = 0; i < values.Length / 2; i++)
        {
            values[i] = (values[2 * i] + values[(2 * i) + 1]) / 2;
        }

        return values[..(values.Length / 2)];
    }
}
