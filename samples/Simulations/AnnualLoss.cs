namespace Variates.Samples.Simulations;

/// <summary>
/// A firm's loss in a year, from outages and data breaches. Each kind has a number of events and a loss for each event. A Gumbel
/// copula makes a bad year for one kind likely to be a bad year for the other. The figures are invented.
/// </summary>
internal static partial class AnnualLoss
{
    /// <summary>The width of the bar for a probability of 1.</summary>
    private const int FullBar = 40;

    private static readonly double[] Thresholds = [0, 50_000, 100_000, 200_000, 500_000, 1e6, 2e6, 5e6, 10e6, 20e6];

    public static void Run()
    {
        Outcome loss = MonteCarlo.Simulate(OneYear, new MonteCarloOptions(draws: 500_000, seed: 1));

        // By Wald's identity the mean does not depend on the copula. The tail does.
        double exactMean = (Outages.Mean * OutageLoss.Mean) + (Breaches.Mean * BreachLoss.Mean);
        Console.WriteLine($"  Mean loss                    {Money(loss.Mean)}, exactly {exactMean:N0}");
        Console.WriteLine($"  Exceeded once in 100 years   {Money(loss.Quantile(0.99))}");
        Console.WriteLine($"  Mean of those years          {Money(loss.TailMean(0.99))}");

        Console.WriteLine("  The chance that a year's loss exceeds each amount, with its 95% interval");
        foreach (double threshold in Thresholds)
        {
            Estimate chance = loss.Exceedance(threshold);
            string bar = new('#', (int)Math.Round(FullBar * chance.Value));
            Console.WriteLine($"  {threshold,12:N0}  {chance.Value,9:P3} ({chance.Lower,8:P3} to {chance.Upper,8:P3})  {bar}");
        }
    }

    private static double OneYear(ref Philox4x32 rng)
    {
        (int outages, int breaches) = Events.Sample(ref rng);
        return Total(OutageLoss.Law, outages, ref rng) + Total(BreachLoss.Law, breaches, ref rng);
    }

    private static double Total<TLaw>(TLaw loss, int events, ref Philox4x32 rng)
        where TLaw : IDistribution<double>
    {
        double total = 0;
        for (int i = 0; i < events; i++)
        {
            total += loss.Sample(ref rng);
        }

        return total;
    }

    private static string Money(Estimate amount) => $"{amount.Value:N0} ({amount.Lower:N0} to {amount.Upper:N0})";

    [Piecewise(Family = "poisson(3)")]
    private static partial class Outages;

    [Piecewise(Family = "poisson(0.4)")]
    private static partial class Breaches;

    [Joint(typeof(Outages), typeof(Breaches))]
    [Copula("gumbel(1.5)")]
    private static partial class Events;

    [Piecewise(Family = "lognormal(p5: 5e3, p95: 1.5e5)")]
    private static partial class OutageLoss;

    /// <summary>Insurance pays what a breach costs beyond ten million.</summary>
    [Piecewise(Family = "min(lognormal(p5: 1e5, p95: 5e6), 1e7)")]
    private static partial class BreachLoss;
}
