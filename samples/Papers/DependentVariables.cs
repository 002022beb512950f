namespace Variates.Samples.Papers;

/// <summary>Vectors drawn one component at a time, and a chain.</summary>
internal static class DependentVariables
{
    public static void OnTheSphere() =>
        Report.Expectation("E[z²]", Sphere.Law, p => Math.Pow(Math.Sin(p.Latitude), 2), 1.0 / 3);

    public static void InTheBeam()
    {
        Console.WriteLine($"  The uniforms (0.25, 0.4) stand for (r, phi) = {Beam.Transform(0.25, 0.4)}");
        Report.Expectation("E[r cos(phi)]", Beam.Law, p => p.Radius * Math.Cos(p.Angle), 0.25);
    }

    public static void AmongIons()
    {
        var rng = new Xoshiro256PlusPlus(seed: 1981);
        Console.WriteLine($"  An ion of energy 0.3 lives for {Lifetime.SampleGiven(ref rng, energy: 0.3):F3}");
        Report.Expectation("P(lifetime > 1)", Ion.Law, ion => ion.Lifetime > 1 ? 1 : 0, (Math.Exp(-2) + 1 - Math.Exp(-1)) / 2);
        Report.Expectation("E[lifetime]", Ion.Law, ion => ion.Lifetime, double.PositiveInfinity);
    }

    public static void InTheTriangle() => Report.Expectation("E[xy]", Triangle.Law, p => p.X * p.Y, 1.0 / 12);

    public static void BoxMuller()
    {
        static double First((double SquaredDistance, double Longitude) p) => Math.Sqrt(p.SquaredDistance) * Math.Cos(p.Longitude);
        static double Second((double SquaredDistance, double Longitude) p) => Math.Sqrt(p.SquaredDistance) * Math.Sin(p.Longitude);

        Report.Expectation("E[x⁴]", Polar.Law, p => Math.Pow(First(p), 4), 3);
        Report.Expectation("E[x²y²]", Polar.Law, p => Math.Pow(First(p) * Second(p), 2), 1);
    }

    public static void AlongTheChain()
    {
        var rng = new Xoshiro256PlusPlus(seed: 1981);
        int[] path = new int[1_000_000];
        State.Walk(ref rng, start: 1, path);
        Console.WriteLine($"  From state 1: {string.Join(' ', path.Take(30))} ...");
        Console.WriteLine($"  P(1 → 2 → 3) = {State.PathProbability(1, [2, 3])}");
        Console.WriteLine($"  Stationary law {Report.Row(State.StationaryDistribution())}");
        double ShareOf(int state) => path.Count(visited => visited == state) / (double)path.Length;
        Console.WriteLine($"  Time spent     {Report.Row(State.States.ToArray().Select(ShareOf))}");
    }
}
