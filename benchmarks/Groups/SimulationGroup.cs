namespace Variates.Benchmarks;

/// <summary>What <c>Simulate</c> adds to a trial, and that its memory does not grow with the run.</summary>
internal sealed class SimulationGroup : Group
{
    private const int Trials = 1 << 23;

    private static readonly (string Name, Trial Trial)[] Cases =
    [
        ("A normal", (ref rng) => Laws.Normal.Sample(ref rng)),
        ("A normal plus a gamma", (ref rng) => Laws.Normal.Sample(ref rng) + Laws.Gamma.Sample(ref rng)),
        ("A Poisson count", (ref rng) => Laws.Poisson.Sample(ref rng)),
    ];

    private double total;

    public override string Name => "simulate";

    public override string Measure()
    {
        (Workload Bare, Workload Simulated)[] rows =
        [
            .. Cases.Select(each => (
                new Workload(Trials, () => Sum(each.Trial)),
                new Workload(Trials, () => MonteCarlo.Simulate(each.Trial, new(Trials, seed: 1))))),
        ];
        Workload.Measure(rows.SelectMany(row => new[] { row.Bare, row.Simulated }));

        static string Added(Workload bare, Workload simulated) => $"{bare.Nanoseconds * (bare.SpeedUp(simulated) - 1):F1}";
        return Table(
            ["2²³ trials of", "A loop that sums them, ns", "`Simulate`, ns", "Added, ns"],
            Cases.Zip(rows, (each, row) => (string[])[each.Name, $"{row.Bare}", $"{row.Simulated}", Added(row.Bare, row.Simulated)]))
            + $"\nA run of 3 million trials allocates {Kilobytes(3_000_000):N0} KB in all, "
            + $"and one of 30 million {Kilobytes(30_000_000):N0} KB.\n";
    }

    private static long Kilobytes(int trials)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        MonteCarlo.Simulate(Cases[0].Trial, new(trials, seed: 1));
        return (GC.GetAllocatedBytesForCurrentThread() - before) / 1024;
    }

    /// <summary>The same trials on the same streams.</summary>
    private void Sum(Trial trial)
    {
        double sum = 0;
        for (long index = 0; index < Trials; index++)
        {
            var rng = new Philox4x32(1, index);
            sum += trial(ref rng);
        }

        total += sum;
    }
}
