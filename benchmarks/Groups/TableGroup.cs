using MathNet.Numerics.Distributions;

namespace Variates.Benchmarks;

/// <summary>The cost of making run-time tables, and of drawing from them.</summary>
internal sealed class TableGroup : Group
{
    private const int Draws = 4096;

    private static readonly int[] Sizes = [1_000, 100_000];

    public override string Name => "tables";

    public override string Measure()
    {
        var rows = new List<(string Name, int Size, Workload[] Workloads)>();
        foreach (int size in Sizes)
        {
            var random = new Random(1);
            double[] weights = [.. Enumerable.Range(0, size).Select(_ => random.NextDouble())];
            double[] edges = [.. Enumerable.Range(0, size + 1).Select(i => (double)i)];
            rows.Add(($"{size:N0} weights", size, Workloads(size, () => WeightTable.FromWeights(weights))));
            rows.Add(($"{size:N0} bins", size, Workloads(size, () => CdfTable.FromHistogram(edges, weights))));
        }

        // Set-up sweeps megabytes through the caches, so it takes no turns with the draws.
        Workload.Measure(rows.Select(row => row.Workloads[0]));
        Workload.Measure(rows.Select(row => row.Workloads[1]));
        return Table(
            ["Table", "Set-up, ns an entry", "Bytes an entry", "`Fill`, ns a draw"],
            rows.Select(row => (string[])[row.Name, $"{row.Workloads[0]}", $"{row.Workloads[0].Bytes / row.Size}", $"{row.Workloads[1]}"]))
            + "\n" + WithoutReplacement();
    }

    /// <summary>
    /// Math.NET has no such method. Its user either passes over repeats, or takes each drawn weight out and starts again.
    /// </summary>
    private static string WithoutReplacement()
    {
        var random = new MathNet.Numerics.Random.Xoshiro256StarStar(1, threadSafe: false);
        double[] weights = [.. Enumerable.Range(0, Sizes[0]).Select(_ => random.NextDouble())];
        double[] left = new double[weights.Length];
        int[] drawn = new int[10];
        var table = WeightTable.FromWeights(weights);
        var categorical = new Categorical(weights, random);
        var rng = new Xoshiro256PlusPlus(1);

        void PassOverRepeats()
        {
            for (int count = 0; count < drawn.Length;)
            {
                drawn[count] = categorical.Sample();
                count += drawn.AsSpan(0, count).Contains(drawn[count]) ? 0 : 1;
            }
        }

        void TakeWeightsOut()
        {
            weights.CopyTo(left, 0);
            for (int count = 0; count < drawn.Length; count++)
            {
                drawn[count] = Categorical.Sample(random, left);
                left[drawn[count]] = 0;
            }
        }

        (string Name, Workload Workload)[] rows =
        [
            ("`SampleDistinct`", new(1, () => table.SampleDistinct(ref rng, drawn))),
            ("Math.NET, one `Categorical`, passing over repeats", new(1, PassOverRepeats)),
            ("Math.NET, taking each drawn weight out", new(1, TakeWeightsOut)),
        ];
        Workload.Measure(rows.Select(row => row.Workload));
        return Table(
            ["10 different indices of 1,000", "ns", "Cost"],
            rows.Select(row => (string[])[row.Name, $"{row.Workload}", rows[0].Workload.Against(row.Workload)]));
    }

    private static Workload[] Workloads<T>(int size, Func<IDistribution<T>> make)
    {
        IDistribution<T> table = make();
        var rng = new Xoshiro256PlusPlusX8(1);
        var draws = new T[Draws];
        return [new(size, () => make()), new(Draws, () => table.Fill(ref rng, draws))];
    }
}
