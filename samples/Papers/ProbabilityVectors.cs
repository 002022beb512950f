namespace Variates.Samples.Papers;

/// <summary>Kutsuwa, Morita, Kosako and Kojima's random transition matrices, and their table 1.</summary>
internal static class ProbabilityVectors
{
    private static readonly int[] Sizes = [3, 5, 8, 10];

    public static void Run()
    {
        var rng = new Xoshiro256PlusPlus(seed: 1972);
        double[] matrix = new double[4 * 4];
        ProbabilityVector.FillMatrix(ref rng, ComponentLaws.Exponential, matrix);
        Console.WriteLine($"  A transition matrix with exponential components:\n{string.Join('\n', matrix.Chunk(4).Select(Report.Row))}");
        ProbabilityVector.FillUniformMatrix(ref rng, basicValue: 0.1, matrix);
        Console.WriteLine($"  One from the uniform scheme:\n{string.Join('\n', matrix.Chunk(4).Select(Report.Row))}");

        Console.WriteLine($"  A component's standard deviation over sigma = 0.2/n, for n = {string.Join(", ", Sizes)}:");
        Compare("normal, c = 3", n => ComponentLaws.TruncatedNormal(n, 0.2 / n, 3), [0.8291, 0.9068, 0.9332, 0.9395]);
        Compare("normal, c = 2", n => ComponentLaws.TruncatedNormal(n, 0.2 / n, 2), [0.7328, 0.8024, 0.8292, 0.8390]);
        Compare("triangular", n => ComponentLaws.Triangular(n, 0.2 / n), [0.8167, 0.8991, 0.9150, 0.9233]);
    }

    private static void Compare(string name, Func<int, IDistribution<double>> law, double[] printed) =>
        Console.WriteLine(
            $"  {name,-14} sampled{Report.Row(Sizes.Select(n => Deviation(law(n), n) * n / 0.2))}   the paper{Report.Row(printed)}");

    private static double Deviation(IDistribution<double> law, int states)
    {
        var rng = new Xoshiro256PlusPlus(seed: 1972);
        Span<double> vector = stackalloc double[states];
        Moments components = default;
        for (int i = 0; i < 500_000; i++)
        {
            ProbabilityVector.Fill(ref rng, law, vector);
            components += Moments.Of(vector);
        }

        return Math.Sqrt(components.Variance);
    }
}
