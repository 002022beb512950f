namespace Variates.Benchmarks;

/// <summary>The cost of making run-time tables, and of drawing from them.</summary>
internal sealed class TableGroup : Group
{
    private const int Draws = 4096;

    private static readonly int[] Sizes = [1_000, 100_000];

    public override string Name => "tables";

    public override string Measure()
    {
        var rows = new List<(string Name, Workload[] Workloads)>();
        foreach (int size in Sizes)
        {
            var random = new Random(1);
            double[] weights = [.. Enumerable.Range(0, size).Select(_ => random.NextDouble())], edges = [.. Enumerable.Range(0, size + 1).Select(i => (double)i)];
            rows.Add(($"{size:N0} weights", Workloads(size, () => WeightTable.FromWeights(weights))));
            rows.Add(($"{size:N0} bins", Workloads(size, () => CdfTable.FromHistogram(edges, weights))));
        }

        Workload.Measure(rows.SelectMany(row => row.Workloads));
        return Table(["Table", "Set-up, ns an entry", "`Fill`, ns a draw"], rows.Select(row => (string[])[row.Name, .. row.Workloads.Select(workload => workload.ToString())]));
    }

    private static Workload[] Workloads<T>(int size, Func<IDistribution<T>> make)
    {
        IDistribution<T> table = make();
        var rng = new Xoshiro256PlusPlusX8(1);
        var draws = new T[Draws];
        return [new(size, () => make()), new(Draws, () => table.Fill(ref rng, draws))];
    }
}
