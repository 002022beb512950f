namespace Variates.Samples.Simulations;

/// <summary>
/// The tip of a cantilever beam sinks by F L³ / (3 E I) under a load. All four inputs are uncertain, and a longer beam tends to
/// have a thinner section. The same parts without their copula show how much that dependence matters.
/// </summary>
internal static partial class Cantilever
{
    /// <summary>The greatest deflection allowed, in metres.</summary>
    private const double Allowed = 0.22;

    public static void Run()
    {
        var options = new MonteCarloOptions(draws: 1_000_000, seed: 1);
        Console.WriteLine("  Deflection of a cantilever beam, in metres");
        Report("Correlated", MonteCarlo.Simulate(Correlated.Law, Deflection, options));
        Report("Independent", MonteCarlo.Simulate(Independent.Law, Deflection, options));
    }

    private static double Deflection((double Modulus, double Load, double Length, double Inertia) beam) =>
        beam.Load * beam.Length * beam.Length * beam.Length / (3 * beam.Modulus * beam.Inertia);

    private static void Report(string inputs, Outcome deflection)
    {
        Console.WriteLine($"  {inputs} inputs");
        Console.WriteLine($"    Mean             {deflection.Mean}");
        Console.WriteLine($"    99th percentile  {deflection.Quantile(0.99)}");
        Console.WriteLine($"    P(over {Allowed})     {deflection.Exceedance(Allowed)}");
    }

    /// <summary>Young's modulus E, in pascals.</summary>
    [Piecewise(Family = "65e9 + 10e9 * beta(0.9, 3.5)")]
    private static partial class Modulus;

    /// <summary>The load F, in newtons.</summary>
    [Piecewise(Family = "lognormal(mean: 300, stddev: 30)")]
    private static partial class Load;

    /// <summary>The length L, in metres.</summary>
    [Piecewise(Family = "uniform(2.5, 2.6)")]
    private static partial class Length;

    /// <summary>The section's second moment of area I, in m⁴.</summary>
    [Piecewise(Family = "1.3e-7 + 0.4e-7 * beta(2.5, 4)")]
    private static partial class Inertia;

    [Joint(typeof(Modulus), typeof(Load), typeof(Length), typeof(Inertia))]
    [Copula("gaussian", Spearman = new[]
    {
        1, 0, 0, 0,
        0, 1, 0, 0,
        0, 0, 1, -0.2,
        0, 0, -0.2, 1,
    })]
    private static partial class Correlated;

    [Joint(typeof(Modulus), typeof(Load), typeof(Length), typeof(Inertia))]
    private static partial class Independent;
}
