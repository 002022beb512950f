using ScottPlot;

namespace Variates.Samples.Gallery;

/// <summary>The picture of docs/sums.md: the computed law of a year's claims, over years that were simulated claim by claim.</summary>
internal static class AnnualLossPicture
{
    private const int Years = 100_000;
    private const double Greatest = 2500;

    public static void Write(string manual)
    {
        Sampler<double> loss = Sampler.Parse("sum(poisson(100), lognormal(0, 2))");
        Sampler<int> count = Sampler.Parse<int>("poisson(100)");
        Sampler<double> claim = Sampler.Parse("lognormal(0, 2)");
        var rng = new Xoshiro256PlusPlus(seed: 1);
        double[] years = new double[Years];
        foreach (ref double year in years.AsSpan())
        {
            for (int claims = count.Sample(ref rng); claims > 0; claims--)
            {
                year += claim.Sample(ref rng);
            }
        }

        using Plot plot = Chart.Create("A year's claims, simulated one by one and computed", "total loss", "density")
            .Histogram(years, Years, 0, Greatest)
            .Curve(0, Greatest, x => (x, loss.Density(x)), "sum(poisson(100), lognormal(0, 2))");
        plot.SavePng(Path.Combine(manual, "images", "annual-loss.png"), 560, 400);
    }
}
