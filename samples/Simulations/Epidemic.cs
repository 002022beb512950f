namespace Variates.Samples.Simulations;

/// <summary>
/// The Reed-Frost epidemic. In each generation, every susceptible person is infected unless they escape each of the infectious,
/// so the new cases are binomial with arguments that change at every step.
/// </summary>
internal static partial class Epidemic
{
    private const int Population = 1000;
    private const double ReproductionNumber = 2;

    /// <summary>An outbreak either dies out after a few cases or reaches most people. This size lies in the gap between.</summary>
    private const int Major = 200;

    public static void Run()
    {
        Outcome size = MonteCarlo.Simulate(FinalSize, new MonteCarloOptions(draws: 50_000, seed: 1));

        // In a large population both the chance of a major outbreak and the share that it infects solve z = 1 - exp(-R z).
        double share = 1;
        for (int step = 0; step < 100; step++)
        {
            share = 1 - Math.Exp(-ReproductionNumber * share);
        }

        Console.WriteLine($"  One case among {Population} people, with R = {ReproductionNumber}");
        Console.WriteLine($"  Chance of a major outbreak  {size.Exceedance(Major)} (in a large population {share:F4})");
        Console.WriteLine($"  Mean number of cases        {size.Mean} (in a large population {share * share * Population:F0})");
        Console.WriteLine($"  99th percentile             {size.Quantile(0.99)}");
    }

    private static double FinalSize(ref Philox4x32 rng)
    {
        const double Escape = 1 - (ReproductionNumber / Population);
        int susceptible = Population - 1;
        for (int infectious = 1; infectious > 0; susceptible -= infectious)
        {
            infectious = NewCases.Sample(ref rng, susceptible, risk: 1 - Math.Pow(Escape, infectious));
        }

        return Population - susceptible;
    }

    [ConditionalOn("susceptible", Type = typeof(int)), ConditionalOn("risk")]
    [Piecewise(Family = "binomial(p: risk, n: susceptible)")]
    private static partial class NewCases;
}
