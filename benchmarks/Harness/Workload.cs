using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Perfolizer.Horology;

namespace Variates.Benchmarks;

/// <summary>Something to time: one call of <paramref name="run"/> makes <paramref name="draws"/> draws.</summary>
internal sealed class Workload(int draws, Action run)
{
    // The JIT optimizes a method after 30 calls and a pause, and again after 30 more with its profile.
    private const int WarmUpRounds = 4;
    private const int WarmUpCalls = 40;
    private const int PauseMilliseconds = 130;

    // On a shared machine a neighbour slows everything for seconds at a time. Passes over all the workloads give each the same chances.
    private const int Passes = 4;

    public Action Run { get; } = run;

    /// <summary>The median time of one draw in the quickest pass.</summary>
    public double Nanoseconds { get; private set; } = double.NaN;

    /// <summary>The bytes that one call allocates on its own thread.</summary>
    public long Bytes { get; private set; }

    /// <summary>Times each workload for about half a second.</summary>
    public static void Measure(params IEnumerable<Workload?> workloads)
    {
        Workload[] all = [.. workloads.OfType<Workload>()];
        for (int round = 0; round < WarmUpRounds; round++)
        {
            Array.ForEach(all, workload => workload.WarmUp());
            Thread.Sleep(PauseMilliseconds);
        }

        Job job = Job.Default.WithToolchain(InProcessNoEmitToolchain.Instance).WithUnrollFactor(1).WithEvaluateOverhead(false).WithGcForce(false)
            .WithIterationTime(TimeInterval.FromMilliseconds(10)).WithWarmupCount(1).WithIterationCount(5);
        WorkloadBenchmark.Actions = [.. Enumerable.Repeat(all, Passes).SelectMany(pass => pass).Select(workload => workload.Run)];
        Summary summary = BenchmarkRunner.Run<WorkloadBenchmark>(ManualConfig.CreateEmpty().AddJob(job).AddLogger(BenchmarkDotNet.Loggers.NullLogger.Instance)
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "artifacts")).WithOptions(ConfigOptions.DisableLogFile));
        foreach (BenchmarkReport report in summary.Reports)
        {
            all[(int)report.BenchmarkCase.Parameters[nameof(WorkloadBenchmark.Index)] % all.Length].Record(report);
        }

        if (all.Any(workload => double.IsNaN(workload.Nanoseconds)))
        {
            throw new InvalidOperationException($"A benchmark did not run. {string.Join(' ', summary.ValidationErrors.Select(error => error.Message))}");
        }
    }

    public override string ToString() => Nanoseconds.ToString(Nanoseconds < 10 ? "F2" : Nanoseconds < 100 ? "F1" : "F0", null);

    /// <summary>Says how many times as fast as a peer this is.</summary>
    public string Against(Workload? peer) => peer is null ? string.Empty : $"{peer.Nanoseconds / Nanoseconds:F1}×";

    private void WarmUp()
    {
        long end = Environment.TickCount64 + PauseMilliseconds;
        for (int call = 0; call < WarmUpCalls && Environment.TickCount64 < end; call++)
        {
            Run();
        }
    }

    private void Record(BenchmarkReport report)
    {
        Nanoseconds = double.MinNumber(Nanoseconds, (report.ResultStatistics?.Median ?? double.NaN) / draws);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Run();
        Bytes = GC.GetAllocatedBytesForCurrentThread() - before;
    }
}

/// <summary>Presents workloads to BenchmarkDotNet.</summary>
public class WorkloadBenchmark
{
    public static IEnumerable<int> Indices => Enumerable.Range(0, Actions.Length);

    [ParamsSource(nameof(Indices))]
    public int Index { get; set; }

    internal static Action[] Actions { get; set; } = [];

    [Benchmark]
    public void Run() => Actions[Index]();
}
