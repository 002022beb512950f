using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace Variates;

/// <summary>Runs the trials of one block, and writes their values. They depend on the plan and the block's number alone.</summary>
internal static class TrialBlocks
{
    /// <summary>Trial i reads stream i, so that it can be replayed alone, and stays in step when another trial takes more words.</summary>
    public static void Run(Trial trial, BlockPlan plan, long block, Span<double> values, CancellationToken cancellation)
    {
        long first = block * plan.BlockSize;
        long current = first;
        try
        {
            RunUntilNotFinite(trial, plan.Seed, ref current, values, cancellation);
        }
        catch (Exception cause) when (!IsCancellation(cause, cancellation))
        {
            throw new TrialException(current, Replay(plan, current), cause);
        }

        if (current < first + values.Length)
        {
            throw NonFiniteValueException.OfTrial(values[(int)(current - first)], current, Replay(plan, current));
        }
    }

    /// <summary>The draws are those that <c>Expectation</c> takes with the same options.</summary>
    public static void Run<T>(
        IDistribution<T> law, Func<T, double> function, BlockPlan plan, long block, Span<double> values, CancellationToken cancellation)
    {
        using var draws = new BlockDraws<T>(law, plan, block, cancellation);
        for (int done = 0; draws.MoveNext(); done += draws.Batch.Length)
        {
            for (int i = 0; i < draws.Batch.Length; i++)
            {
                try
                {
                    values[done + i] = function(draws.Batch[i]);
                }
                catch (Exception cause) when (!IsCancellation(cause, cancellation))
                {
                    throw new TrialException((block * plan.BlockSize) + done + i, $"Its draw was {DrawText.Of(draws.Batch[i])}.", cause);
                }

                draws.CheckValue(i, values[done + i]);
            }
        }
    }

    // The loop stands apart from the handler, inside which the JIT would keep its variables in memory.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void RunUntilNotFinite(Trial trial, long seed, ref long current, Span<double> values, CancellationToken cancellation)
    {
        Span<ulong> firstWords = stackalloc ulong[2 * Philox4x32.StreamsAtOnce];
        long index = current;
        for (int i = 0; i < values.Length; i++)
        {
            int place = 2 * (i % Philox4x32.StreamsAtOnce);
            if (place == 0)
            {
                Philox4x32.OpenStreams(seed, index, firstWords);
            }

            cancellation.ThrowIfCancellationRequested();
            var rng = new Philox4x32(seed, index, firstWords[place], firstWords[place + 1]);
            values[i] = trial(ref rng);
            if (!double.IsFinite(values[i]))
            {
                return;
            }

            current = ++index;
        }
    }

    private static bool IsCancellation(Exception exception, CancellationToken cancellation) =>
        exception is OperationCanceledException && cancellation.IsCancellationRequested;

    private static string Replay(BlockPlan plan, long trial) =>
        Invariant($"To replay it, pass it new Philox4x32(seed: {plan.Seed}, stream: {trial}).");
}
