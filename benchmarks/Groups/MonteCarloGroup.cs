namespace Variates.Benchmarks;

/// <summary>What an expectation costs beside a bare loop, how it scales, and what even points gain.</summary>
internal sealed class MonteCarloGroup : Group
{
    private const int Draws = 1 << 19;
    private const int LongRun = 1 << 24;
    private const int Points = 1 << 16;
    private const int Seeds = 40;

    private readonly double[] buffer = new double[1024];

    public override string Name => "monte-carlo";

    public override string Measure() => $"{Overhead()}\n{Scaling()}\n{Errors()}";

    private static string Scaling()
    {
        static void Run(int draws, int threads) =>
            MonteCarlo.Expectation(Laws.Normal.Law, default(Square), new(draws, 1) { Threads = threads });

        static long Bytes(int draws)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Run(draws, 1);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // Two runs that share nothing show what the second core is worth on this machine.
        (string Name, Workload Workload)[] rows =
        [
            ("One thread", new(LongRun / 2, () => Run(LongRun / 2, 1))),
            ("Two threads", new(LongRun, () => Run(LongRun, 2))),
            ("Two separate runs at once", new(LongRun, () => Parallel.For(0, 2, _ => Run(LongRun / 2, 1)))),
        ];
        Workload.Measure(rows.Select(row => row.Workload));
        string[] Cells(string name, Workload run) => [name, $"{run}", $"{run.SpeedUp(rows[0].Workload):F2}×"];
        return Table(["Long runs of the struct", "ns a draw", "Speed"], rows.Select(row => Cells(row.Name, row.Workload)))
            + $"\nOn one thread, a run of 2²² draws allocates {Bytes(1 << 22):N0} bytes, and one of 2²⁶ draws {Bytes(1 << 26):N0}.\n";
    }

    private static string Errors()
    {
        static Estimate Run(Sampling sampling, int seed) =>
            MonteCarlo.Expectation(Laws.Beam.Law, p => p.Radius * Math.Cos(p.Angle), new(Points, seed) { Sampling = sampling });

        Sampling[] methods = Enum.GetValues<Sampling>();
        static double SquareError(Sampling method, int seed) => Math.Pow(Run(method, seed).Value - 0.25, 2);
        double[] errors = [.. methods.Select(method => Math.Sqrt(Enumerable.Range(0, Seeds).Average(seed => SquareError(method, seed))))];
        Workload[] costs = [.. methods.Select(method => new Workload(Points, () => Run(method, 1)))];
        Workload.Measure(costs);
        return Table(
            ["The beam's E[r cos(phi)], 2¹⁶ points", $"RMS error over {Seeds} seeds", "Gain", "ns a point"],
            methods.Select((method, i) => (string[])[$"`{method}`", $"{errors[i]:0.0e0}", $"{errors[0] / errors[i]:F1}×", $"{costs[i]}"]));
    }

    private string Overhead()
    {
        (string Name, Workload Workload)[] rows =
        [
            ("Bare `Fill` and sum, from Philox", new(Draws, FillAndSum)),
            ("`Expectation` of a struct", new(Draws, () => MonteCarlo.Expectation(Laws.Normal.Law, default(Square), Draws, 1))),
            ("`Expectation` of a lambda", new(Draws, () => MonteCarlo.Expectation(Laws.Normal.Law, x => x * x, Draws, 1))),
        ];
        Workload.Measure(rows.Select(row => row.Workload));
        string[] Cells(string name, Workload run) => [name, $"{run}", $"{rows[0].Workload.SpeedUp(run):F2}×"];
        return Table(["E[x²] of a normal", "ns a draw", "Cost"], rows.Select(row => Cells(row.Name, row.Workload)));
    }

    private void FillAndSum()
    {
        var rng = new Philox4x32(1);
        double total = 0;
        for (int done = 0; done < Draws; done += buffer.Length)
        {
            Laws.Normal.Fill(ref rng, buffer);
            double sum = 0;
            foreach (double x in buffer)
            {
                sum += x * x;
            }

            total += sum;
        }

        buffer[0] = total;
    }

    private readonly struct Square : IIntegrand<double>
    {
        public double Evaluate(double draw) => draw * draw;
    }
}
