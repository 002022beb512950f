namespace Variates.Compiler.Tests.Solving;

internal static class Allocation
{
    /// <summary>
    /// The bytes that an action allocates when it is repeated. The runtime now and then charges a thread for work of its own, so this
    /// is the least of a few runs.
    /// </summary>
    public static long OfRepeating(Action action)
    {
        const int MostRuns = 4;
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
