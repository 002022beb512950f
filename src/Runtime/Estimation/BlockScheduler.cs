using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Variates;

/// <summary>
/// Runs blocks on several threads, a wave at a time, and hands over their results and failures in the order of their numbers.
/// </summary>
/// <remarks>The length of a wave follows the clock. That changes when progress is reported, and never what is handed over.</remarks>
internal static class BlockScheduler
{
    // Bounds the memory, whatever the number of draws.
    private const int MostBlocksPerThread = 1024;
    private const int MostThreads = 256;

    // Long enough to hide the cost of starting threads, short enough for a lively progress bar and little work past a precision target.
    private const int WaveMilliseconds = 20;

    /// <summary>Returns the most results that are held at once.</summary>
    public static int LongestWave(BlockPlan plan, int blocksPerThread) =>
        (int)Math.Min(plan.Blocks, Math.Min(plan.Threads, MostThreads) * blocksPerThread);

    /// <summary>
    /// Calls <paramref name="absorb"/> and <paramref name="report"/> on the calling thread, until the first returns false or no
    /// block is left.
    /// </summary>
    public static void Run<TResult>(
        BlockPlan plan, Func<long, TResult> run, Func<TResult, bool> absorb, Action report, int blocksPerThread = MostBlocksPerThread)
    {
        int threads = Math.Min(plan.Threads, MostThreads), length = threads;
        var wave = new (TResult Result, ExceptionDispatchInfo? Failure)[LongestWave(plan, blocksPerThread)];

        // Each wave makes threads wait, so waves grow fast, unless the run may stop early and waste the rest of one.
        int growth = plan.WantsPrecision ? 2 : 8;
        for (long first = 0; first < plan.Blocks;)
        {
            int count = (int)Math.Min(length, plan.Blocks - first);
            var clock = Stopwatch.StartNew();
            RunWave(wave, first, count, threads, run);
            foreach ((TResult result, ExceptionDispatchInfo? failure) in wave.AsSpan(0, count))
            {
                failure?.Throw();
                if (!absorb(result))
                {
                    report();
                    return;
                }
            }

            first += count;
            length = clock.ElapsedMilliseconds < WaveMilliseconds ? Math.Min(growth * length, wave.Length) : length;
            report();
        }
    }

    private static void RunWave<TResult>(
        (TResult Result, ExceptionDispatchInfo? Failure)[] wave, long first, int count, int threads, Func<long, TResult> run)
    {
        int taken = 0;
        if (threads == 1)
        {
            Work(0);
        }
        else
        {
            Parallel.For(0, Math.Min(threads, count), Work);
        }

        int TakeNext() => Interlocked.Increment(ref taken) - 1;

        void Work(int thread)
        {
            for (int i = TakeNext(); i < count; i = TakeNext())
            {
                try
                {
                    wave[i] = (run(first + i), null);
                }
                catch (Exception exception)
                {
                    // Every earlier block has been taken and will finish; no later one matters now.
                    wave[i] = (default!, ExceptionDispatchInfo.Capture(exception));
                    Volatile.Write(ref taken, count);
                }
            }
        }
    }
}
