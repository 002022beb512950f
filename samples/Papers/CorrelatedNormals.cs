namespace Variates.Samples.Papers;

/// <summary>Normal vectors from a mean and a covariance matrix, declared and at run time.</summary>
internal static partial class CorrelatedNormals
{
    public static void Run()
    {
        JointMoments moments = MonteCarlo.Covariance(
            Returns.Law, [p => p.Stocks, p => p.Bonds, p => p.Gold], new(draws: 1_000_000, seed: 1981));
        Console.WriteLine($"  Sample covariance of the declared vector:\n{string.Join('\n', Report.Rows(moments.Covariance()))}");

        // Brownian motion at 100 times up to 1.
        const int Steps = 100;
        double[,] covariance = new double[Steps, Steps];
        for (int i = 0; i < Steps; i++)
        {
            for (int j = 0; j < Steps; j++)
            {
                covariance[i, j] = (Math.Min(i, j) + 1.0) / Steps;
            }
        }

        // Spitzer's identity gives the expected maximum of the walk.
        double exact = Enumerable.Range(1, Steps).Sum(k => 1 / Math.Sqrt(Math.Tau * Steps * k));
        Report.Expectation(
            "E[maximum of a walk]", new MultivariateNormal(new double[Steps], covariance), path => Math.Max(0, path.Max()), exact);
    }

    [MultivariateNormal("Stocks", "Bonds", "Gold", Mean = [7, 3, 1], Covariance =
    [
        4.0, 1.2, -0.5,
        1.2, 1.0, 0.0,
        -0.5, 0.0, 2.25,
    ])]
    private static partial class Returns;
}
