namespace Variates.Testing;

/// <summary>Counts what code allocates. Every test project compiles this file.</summary>
internal static class Allocation
{
    private const int MostRuns = 5;

    /// <summary>
    /// Returns the bytes that an action allocates each time it is repeated. The action must do the same work each time, so it seeds
    /// its own source.
    /// </summary>
    /// <remarks>
    /// One run is no measure, even a warm one. The runtime charges a thread for growing its own caches of casts and of generic virtual
    /// calls. These are keyed by addresses, so the moment differs from process to process. Such growth is rare, and the action's own
    /// allocations come in every run, so the least of a few runs holds only the latter.
    /// </remarks>
    public static long OfRepeating(Action action)
    {
        long least = long.MaxValue;
        for (int run = 0; run < MostRuns && least > 0; run++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            action();
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        return least;
    }
}
