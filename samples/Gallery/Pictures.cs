using ScottPlot;
using Variates.Samples.Papers;

namespace Variates.Samples.Gallery;

/// <summary>The papers' examples, each drawn against its exact law as the paper gives it.</summary>
internal static class Pictures
{
    private const int Many = 100_000;
    private const int Few = 4000;

    public static IEnumerable<(string Name, Plot Plot)> All() =>
    [
        ("atom-and-tail", Mixed()), ("cosine", Cosine()), ("sphere", Globe()), ("beam", Disc()), ("ions", Ions()),
        ("triangle", Wedge()), ("box-muller", Bell()), ("chain", Chain()), ("probability-vectors", Components()),
    ];

    private static T[] Draw<T>(IDistribution<T> law, int count)
    {
        var rng = new Xoshiro256PlusPlusX8(seed: 1981);
        var draws = new T[count];
        law.Fill(ref rng, draws);
        return draws;
    }

    private static Plot Mixed()
    {
        double[] draws = Draw(AtomAndTail.Law, Many);
        return Chart.Create("An atom and an exponential tail", "x", "density, or probability of the atom")
            .Histogram(draws, Many, 0, 5)
            .Bars([(-1, draws.Count(x => x == -1) / (double)Many)], 0.05)
            .Curve(0, 5, x => (x, 0.5 * Math.Exp(-x)), "exact density")
            .Marks([(-1, 0.5)], "exact atom");
    }

    private static Plot Cosine() => Chart.Create("The density cos(x) / 2", "x", "density")
        .Histogram(Draw(Latitude.Law, Many), Many, -Math.PI / 2, Math.PI / 2)
        .Curve(-Math.PI / 2, Math.PI / 2, x => (x, Math.Cos(x) / 2), "exact");

    private static Plot Globe()
    {
        Plot plot = Chart.Create("The sphere, in exact zones of equal probability", "x", "z")
            .Scatter(Draw(Sphere.Law, Few).Select(p => (Math.Cos(p.Latitude) * Math.Cos(p.Longitude), Math.Sin(p.Latitude))))
            .Curve(0, Math.Tau, t => (Math.Cos(t), Math.Sin(t)));
        foreach (double z in Enumerable.Range(-2, 5).Select(third => third / 3.0))
        {
            plot.Curve(-1, 1, t => (t * Math.Sqrt(1 - (z * z)), z));
        }

        plot.Axes.SquareUnits();
        return plot;
    }

    private static Plot Disc()
    {
        // r² and phi + r sin(phi) are independent and uniform, so their level curves bound cells of equal probability.
        Plot plot = Chart.Create("The beam, in exact cells of equal probability", "r cos(phi)", "r sin(phi)")
            .Scatter(Draw(Beam.Law, Few).Select(p => (p.Radius * Math.Cos(p.Angle), p.Radius * Math.Sin(p.Angle))));
        foreach (double r in Enumerable.Range(1, 3).Select(ring => Math.Sqrt(ring / 3.0)))
        {
            plot.Curve(0, Math.Tau, phi => (r * Math.Cos(phi), r * Math.Sin(phi)));
        }

        foreach (double anomaly in Enumerable.Range(0, 8).Select(sector => Math.Tau * (sector + 0.5) / 8))
        {
            plot.Curve(0, 1, r =>
            {
                double phi = MathNet.Numerics.RootFinding.Brent.FindRoot(angle => angle + (r * Math.Sin(angle)) - anomaly, 0, Math.Tau);
                return (r * Math.Cos(phi), r * Math.Sin(phi));
            });
        }

        plot.Axes.SquareUnits();
        return plot;
    }

    private static Plot Ions()
    {
        Plot plot = Chart.Create("The ions: a spectral line beside a strip", "energy", "log10 of the lifetime")
            .Scatter(Draw(Ion.Law, Few).Select(ion => (ion.Energy, Math.Log10(ion.Lifetime))));
        foreach (double p in new[] { 0.1, 0.5, 0.9 })
        {
            string legend = p == 0.5 ? "exact 10%, 50% and 90% points" : "";
            plot.Curve(0.003, 1, energy => (energy, Math.Log10(-Math.Log(1 - p) / energy)), legend)
                .Curve(-2.06, -1.94, energy => (energy, Math.Log10(-Math.Log(1 - p) / 2)));
        }

        plot.Legend.Alignment = Alignment.UpperLeft;
        plot.Axes.SetLimitsY(-3, 3.5);
        return plot;
    }

    private static Plot Wedge()
    {
        Plot plot = Chart.Create("The triangle", "x", "y")
            .Scatter(Draw(Triangle.Law, Few))
            .Curve(0, 1, x => (x, 1 - x))
            .Curve(0, 1, x => (x, 0))
            .Curve(0, 1, y => (0, y));
        plot.Axes.SquareUnits();
        return plot;
    }

    private static Plot Bell() => Chart.Create("Box and Muller's change of variables", "x", "density")
        .Histogram(Draw(Polar.Law, Many).Select(p => Math.Sqrt(p.SquaredDistance) * Math.Cos(p.Longitude)), Many, -4, 4)
        .Curve(-4, 4, x => (x, Math.Exp(-x * x / 2) / Math.Sqrt(Math.Tau)), "standard normal");

    private static Plot Chain()
    {
        var rng = new Xoshiro256PlusPlus(seed: 1981);
        int[] path = new int[Many];
        State.Walk(ref rng, 1, path);
        var shares = path.CountBy(state => state).Select(visits => ((double)visits.Key, visits.Value / (double)Many));
        Plot plot = Chart.Create("The three-state chain", "state", "share of the time")
            .Bars(shares, 0.6, $"{Many:N0} steps")
            .Marks([(1, 4 / 11.0), (2, 4 / 11.0), (3, 3 / 11.0)], "stationary law");
        plot.Axes.Bottom.SetTicks([1, 2, 3], ["1", "2", "3"]);
        return plot;
    }

    private static Plot Components()
    {
        var rng = new Xoshiro256PlusPlus(seed: 1972);
        double[] components = new double[Many];
        for (int start = 0; start < Many; start += 5)
        {
            ProbabilityVector.Fill(ref rng, ComponentLaws.Exponential, components.AsSpan(start, 5));
        }

        return Chart.Create("Components of random probability vectors of 5 states", "u", "density")
            .Histogram(components, Many, 0, 1)
            .Curve(0, 1, u => (u, 4 * Math.Pow(1 - u, 3)), "4 (1 - u)³");
    }
}
