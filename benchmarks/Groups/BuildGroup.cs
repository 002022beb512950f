using System.Diagnostics;
using System.Text;
using Variates.Compiler.Models;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;
using Variates.Compiler.Tests.Models;
using Variates.CompilerServices;

namespace Variates.Benchmarks;

/// <summary>The time that a build spends checking and inverting a law, and the size of the table it makes.</summary>
internal sealed class BuildGroup : Group
{
    private const int Repeats = 3;

    public override string Name => "build";

    public override string Measure()
    {
        // Twice through, as a compiler server that has been running for a while has been.
        Array.ForEach([.. Textbook.Laws, .. Textbook.Laws], law => Written.Compile(law.Attributes));
        Cost[] textbook = [.. Textbook.Laws.Select(law => Time(law.Name, law.Attributes)).OrderBy(cost => cost.Milliseconds)];
        long peak = Process.GetCurrentProcess().PeakWorkingSet64;
        int[] sizes = [.. textbook.Select(cost => cost.TableBytes).Order()];
        Cost[] rows =
        [
            new($"{textbook.Length} textbook densities: the median", textbook[textbook.Length / 2].Milliseconds, sizes[sizes.Length / 2]),
            new($"The slowest ({textbook[^1].Name}), and the largest table", textbook[^1].Milliseconds, sizes[^1]),
            Time("The normal", Textbook.Laws.First().Attributes),
            Time("10 models", [.. Gammas(10)]),
            Time("100 models", [.. Gammas(100)]),
            Time("1,000 atoms", Atoms(1000)),
            Time("10,000 atoms", Atoms(10000)),
            Time("100 curved pieces", Pieces(100)),
            Time("1,000 curved pieces", Pieces(1000)),
            Time("Joint density: the beam", "[JointDensity('r * (1 + r * cos(phi)) / pi', '0 < r < 1', '0 < phi < 2*pi')]"),
            Time(
                "Joint density: 2-D, no antiderivative",
                "[Distribution(Normalize = true)] [JointDensity('exp(-x * y^2)', '1 < x < 2', '0 < y < 1')]"),
            Time(
                "Joint density: 3-D, no antiderivative",
                "[Distribution(Normalize = true)] [JointDensity('exp(-x * y * z^2)', '1 < x < 2', '1 < y < 2', '0 < z < 1')]"),
        ];
        static string[] Cells(Cost row) => [row.Name, $"{row.Milliseconds:N0}", $"{row.TableBytes / 1024.0:N0}"];
        return Table(["Law", "Time, ms", "Stored table, KB"], rows.Select(Cells))
            + $"\nThe whole process peaked at {peak >> 20} MB over the textbook laws.\n"
            + $"The slowest of their tables unpacks in {SlowestUnpacking():F2} ms.\n";
    }

    /// <summary>Returns the milliseconds that a model's first use spends on its table, apart from the JIT's.</summary>
    private static double SlowestUnpacking()
    {
        // The unit of a workload is the nanosecond, so a million "draws" give milliseconds.
        const int Million = 1_000_000;
        static Workload Unpacking(string law)
        {
            byte[] packed = PackedTable.Pack(Written.Compile(law).Components[0].Sampler!.Layout);
            byte[] text = Encoding.UTF8.GetBytes(Convert.ToBase64String(packed));
            return new(Million, () => AlignedTable.Unpack(text));
        }

        Workload[] tables = [.. Textbook.Laws.Select(law => Unpacking(law.Attributes))];
        Workload.Measure(tables);
        return tables.Max(table => table.Nanoseconds);
    }

    private static IEnumerable<string> Gammas(int count) =>
        Enumerable.Range(0, count).Select(i => $"[Piecewise(0, 'inf', Density = 'x^{1 + ((i + 0.5) / count)} * exp(-x)', Weight = 1)]");

    private static string Atoms(int count) =>
        "[Distribution(Normalize = true)]" + string.Concat(Enumerable.Range(0, count).Select(i => $"[Atom({i}, {2 + Math.Sin(i):F6})]"));

    private static string Pieces(int count) =>
        "[Distribution(Normalize = true)]"
        + string.Concat(Enumerable.Range(0, count).Select(i => $"[Piecewise({i}, {i + 1}, Density = '{1 + (i % 7)} + (x - {i})^2')]"));

    /// <summary>Returns the median time to compile all the models. What takes over a second is timed once.</summary>
    private static Cost Time(string name, params string[] models)
    {
        ModelSpec[] specs = [.. models.Select(Written.Spec)];
        var times = new List<double>();
        CompiledModel[] compiled = [];
        while (times.Count < Repeats && times.Sum() < 1000)
        {
            long start = Stopwatch.GetTimestamp();
            compiled = [.. specs.Select(spec => ModelCompiler.Compile(spec, CancellationToken.None))];
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        return compiled.SelectMany(model => model.Findings).FirstOrDefault() is { } finding
            ? throw new InvalidOperationException($"{name}: {finding.Message}")
            : new(name, Workload.Median(times), compiled.SelectMany(model => model.Components).Sum(part => part.Sampler!.TableBytes));
    }

    private sealed record Cost(string Name, double Milliseconds, int TableBytes);
}
