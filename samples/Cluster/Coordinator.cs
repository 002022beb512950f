namespace Variates.Samples.Cluster;

/// <summary>Hands out the blocks of a run, and asks again for those that a silo fails to return.</summary>
internal sealed class Coordinator(IGrainFactory grains, MonteCarloOptions options)
{
    private const int CallsInFlight = 8;
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(50);

    private int _retries;

    public int Retries => _retries;

    /// <summary>Returns every block's result, in the order of their numbers.</summary>
    public async Task<T[]> Run<T>(Func<IBlockGrain, long, Task<T>> runBlock, Action<long> starting, CancellationToken cancellation)
    {
        var results = new T[MonteCarlo.CountBlocks(options)];
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = CallsInFlight, CancellationToken = cancellation };
        await Parallel.ForAsync(0L, results.Length, parallel, async (block, token) =>
        {
            starting(block);
            results[block] = await UntilAnswered(grain => runBlock(grain, block), token);
        });
        return results;
    }

    private async Task<T> UntilAnswered<T>(Func<IBlockGrain, Task<T>> call, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                // The key chooses the silo, so each attempt takes a new one.
                return await call(grains.GetGrain<IBlockGrain>(Guid.NewGuid()));
            }
            catch (Exception failure) when (failure is OrleansException or TimeoutException)
            {
                Interlocked.Increment(ref _retries);
                await Task.Delay(RetryDelay, cancellation);
            }
        }
    }
}
