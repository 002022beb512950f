namespace Variates.Samples.Papers;

/// <summary>
/// Measures the rational approximation of the KTH lecture notes (theorem 7), and the generated sampler, against the exact quantile.
/// </summary>
internal static partial class NormalQuantile
{
    public static void Run()
    {
        Console.WriteLine("  Largest error in x, for u from      rational   generated");
        foreach ((double from, double to) in new[] { (0.1, 0.5), (1e-3, 0.1), (1e-6, 1e-3), (1e-10, 1e-6), (1e-15, 1e-10) })
        {
            (double U, double X)[] exact =
                [.. Enumerable.Range(0, 101).Select(i => from * Math.Pow(to / from, i / 100.0)).Select(u => (u, Normal.Quantile(u)))];
            double Error(Func<double, double> quantile) => exact.Max(point => Math.Abs(quantile(point.U) - point.X));
            Console.WriteLine($"  {$"{from:0e0} to {to:0e0}",30}{Error(Rational),14:0.0e0}{Error(Normal.Transform),12:0.0e0}");
        }
    }

    private static double Rational(double u)
    {
        double t = Math.Sqrt(-2 * Math.Log(Math.Min(u, 1 - u)));
        double z = t - ((2.515517 + (t * (0.802853 + (t * 0.010328)))) / (1 + (t * (1.432788 + (t * (0.189269 + (t * 0.001308)))))));
        return Math.Sign(u - 0.5) * z;
    }

    [Piecewise("-inf", "inf", Density = "exp(-x^2 / 2) / sqrt(2 * pi)")]
    private static partial class Normal;
}
