namespace Variates.Samples.Papers;

/// <summary>The beam's E[r cos(phi)] = 1/4 as an integral over the unit square (Bogdan, equation 12-2).</summary>
internal static class VarianceReduction
{
    public static void Run()
    {
        foreach (Sampling sampling in Enum.GetValues<Sampling>())
        {
            Estimate estimate = MonteCarlo.Expectation(
                Beam.Law, p => p.Radius * Math.Cos(p.Angle), new(draws: 1 << 16, seed: 1981) { Sampling = sampling });
            Console.WriteLine($"  {sampling,-16}{estimate}");
        }
    }
}
