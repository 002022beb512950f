using System.Diagnostics;
using System.Runtime;

namespace Variates.Benchmarks;

/// <summary>Something to time: one call of <paramref name="run"/> makes <paramref name="draws"/> draws.</summary>
/// <remarks>
/// On a shared machine a neighbour slows everything for seconds at a time. So contenders take turns of a millisecond, and a ratio is
/// the median of those within each round, which the neighbour slows alike.
/// </remarks>
internal sealed class Workload(int draws, Action run)
{
    // The JIT optimizes a method after 30 calls and a pause, and again after 30 more with its profile. It does so in the
    // background, so warming up goes on until a round passes in which it compiles nothing.
    private const int FewestWarmUpRounds = 4;
    private const double MostWarmUpSeconds = 4;
    private const int WarmUpCalls = 40;
    private const int PauseMilliseconds = 130;

    private const double TurnSeconds = 0.001;
    private const int MostRounds = 61;

    // Workloads whose one call outlasts a turn get fewer rounds, down to this many, to keep to this long each.
    private const int FewestRounds = 7;
    private const double MostSeconds = 0.5;

    private readonly List<double> turns = [];
    private int callsInTurn = 1;

    public Action Run { get; } = run;

    /// <summary>The median time of one draw.</summary>
    public double Nanoseconds => Median(turns);

    /// <summary>The bytes that one call allocates on its own thread.</summary>
    public long Bytes { get; private set; }

    /// <summary>Times the workloads by turns. Put those that are compared next to each other.</summary>
    public static void Measure(params IEnumerable<Workload?> workloads)
    {
        Workload[] all = [.. workloads.OfType<Workload>()];
        var clock = Stopwatch.StartNew();
        long compiled = 0;
        bool IsStillCompiling() => JitInfo.GetCompiledMethodCount() > compiled;
        for (int round = 0; round < FewestWarmUpRounds || (clock.Elapsed.TotalSeconds < MostWarmUpSeconds && IsStillCompiling()); round++)
        {
            compiled = JitInfo.GetCompiledMethodCount();
            Array.ForEach(all, workload => workload.WarmUp());
            Thread.Sleep(PauseMilliseconds);
        }

        Array.ForEach(all, workload => workload.Prepare());
        clock.Restart();
        for (int round = 0; round < FewestRounds || (round < MostRounds && clock.Elapsed.TotalSeconds < MostSeconds * all.Length); round++)
        {
            Array.ForEach(all, workload => workload.TakeTurn());
        }
    }

    public override string ToString() => Nanoseconds.ToString(Nanoseconds < 10 ? "F2" : Nanoseconds < 100 ? "F1" : "F0", null);

    /// <summary>Returns how many times as fast this is as a peer that was measured with it.</summary>
    public double SpeedUp(Workload peer) => Median(turns.Zip(peer.turns, (own, other) => other / own));

    /// <summary>Says how many times as fast as a peer this is.</summary>
    public string Against(Workload? peer) => peer is null ? string.Empty : $"{SpeedUp(peer):F1}×";

    public static double Median(IEnumerable<double> values) => values.Order().ToArray() is { Length: > 0 } sorted
        ? sorted[sorted.Length / 2]
        : throw new InvalidOperationException("It has not been measured.");

    private void WarmUp()
    {
        long end = Environment.TickCount64 + PauseMilliseconds;
        for (int call = 0; call < WarmUpCalls && Environment.TickCount64 < end; call++)
        {
            Run();
        }
    }

    /// <summary>Counts the bytes of a call, and finds how many calls fill a turn.</summary>
    private void Prepare()
    {
        turns.Clear();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Run();
        Bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        while (Seconds(callsInTurn) < TurnSeconds / 2)
        {
            callsInTurn *= 2;
        }
    }

    private void TakeTurn()
    {
        // The last contender has left its own data in the caches.
        Seconds(callsInTurn / 4);
        turns.Add(Seconds(callsInTurn) * 1e9 / callsInTurn / draws);
    }

    private double Seconds(int calls)
    {
        long start = Stopwatch.GetTimestamp();
        for (int call = 0; call < calls; call++)
        {
            Run();
        }

        return (Stopwatch.GetTimestamp() - start) / (double)Stopwatch.Frequency;
    }
}
