namespace Variates.Samples.Papers;

/// <summary>Prints an estimate beside the exact value.</summary>
internal static class Report
{
    public static void Expectation<T>(string name, IDistribution<T> law, Func<T, double> function, double exact) =>
        Console.WriteLine(
            $"  {name,-28} exact {exact,8:F5}   sampled {MonteCarlo.Expectation(law, function, draws: 1_000_000, seed: 1981)}");

    public static string Row(IEnumerable<double> values) => string.Concat(values.Select(value => $"{value,8:F3}"));

    public static IEnumerable<string> Rows(double[,] matrix) => matrix.Cast<double>().Chunk(matrix.GetLength(1)).Select(Row);
}
