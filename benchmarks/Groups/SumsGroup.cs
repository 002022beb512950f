using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace Variates.Benchmarks;

/// <summary>The time to compile totals of laws, and the speed of drawing an annual loss beside simulating its claims.</summary>
internal sealed class SumsGroup : Group
{
    private const string AnnualLoss = "sum(poisson(100), lognormal(0, 2))";
    private const int Draws = 4096, SimulatedYears = 64;

    public override string Name => "sums";

    public override string Measure() => $"{Compiling()}\n{Drawing()}";

    private static string Compiling()
    {
        (string Name, string Text)[] laws =
        [
            Shown(AnnualLoss), Shown("lognormal(0, 1) + weibull(2, 1)"), Shown("normal + gamma(3, 1)"),
            Shown("sum(10, lognormal(0, 1))"), Shown("sum(100, lognormal(0, 1))"), Shown("sum(1000, lognormal(0, 1))"),
            Unlike(3), Unlike(30),
        ];
        Workload[] builds = [.. laws.Select(law => new Workload(1, () => Sampler.Parse(law.Text)))];
        Workload.Measure(builds);
        return Table(["Total", "`Sampler.Parse`, ms"], laws.Select((law, i) => (string[])[law.Name, $"{builds[i].Nanoseconds / 1e6:F1}"]));
    }

    private static (string Name, string Text) Shown(string text) => ($"`{text}`", text);

    /// <summary>Terms that all differ, so that neither an identity nor doubling applies.</summary>
    private static (string Name, string Text) Unlike(int terms) =>
        ($"{terms} different lognormals", string.Join(" + ", Enumerable.Range(0, terms).Select(i => $"lognormal({i} / 100, 1)")));

    private static string Drawing()
    {
        Sampler<double> loss = Sampler.Parse(AnnualLoss);
        var rng = new Xoshiro256PlusPlusX8(1);
        var peer = new Xoshiro256StarStar(1, threadSafe: false);
        double[] years = new double[Draws];
        var filled = new Workload(Draws, () => loss.Fill(ref rng, years));
        var simulated = new Workload(SimulatedYears, () => Simulate(peer, years.AsSpan(0, SimulatedYears)));
        Workload.Measure(filled, simulated);
        string[] header = ["Total", "`Fill`, ns a draw", "Adding claims from Math.NET, ns", "Speed-up"];
        return Table(header, [["The annual loss", filled.ToString(), simulated.ToString(), filled.Against(simulated)]]);
    }

    private static void Simulate(Random random, Span<double> years)
    {
        foreach (ref double year in years)
        {
            year = 0;
            for (int claims = Poisson.Sample(random, 100); claims > 0; claims--)
            {
                year += LogNormal.Sample(random, 0, 2);
            }
        }
    }
}
