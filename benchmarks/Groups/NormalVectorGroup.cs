using MathNet.Numerics.LinearAlgebra;

namespace Variates.Benchmarks;

/// <summary>Correlated normal vectors, against Math.NET's normals times a Cholesky factor in a plain triangular loop.</summary>
internal sealed class NormalVectorGroup : Group
{
    private const int Draws = 400;

    private static readonly int[] Dimensions = [2, 3, 10, 100];

    public override string Name => "normal-vectors";

    public override string Measure()
    {
        (int Dimension, Workload Ours, Workload Peer)[] rows = [.. Dimensions.Select(n => (n, Ours(n), Peer(n)))];
        Workload.Measure(rows.SelectMany(row => new[] { row.Ours, row.Peer }));
        return Table(
            ["Components", "`Fill`, ns a vector", "Math.NET", "Speed", "Bytes"],
            rows.Select(
                row => (string[])[$"{row.Dimension}", $"{row.Ours}", $"{row.Peer}", row.Ours.Against(row.Peer), $"{row.Ours.Bytes}"]));
    }

    private static Matrix<double> Covariance(int n) => Matrix<double>.Build.Dense(n, n, (i, j) => Math.Pow(0.8, Math.Abs(i - j)));

    private static Workload Ours(int n)
    {
        var normal = new MultivariateNormal(new double[n], Covariance(n).ToArray());
        var rng = new Xoshiro256PlusPlusX8(1);
        double[] draws = new double[Draws * n];
        return new(Draws, () => normal.Fill(ref rng, draws));
    }

    private static Workload Peer(int n)
    {
        double[][] factor = Covariance(n).Cholesky().Factor.ToRowArrays();
        var random = new MathNet.Numerics.Random.Xoshiro256StarStar(1, threadSafe: false);
        double[] normals = new double[Draws * n], draws = new double[Draws * n];
        return new(Draws, () =>
        {
            MathNet.Numerics.Distributions.Normal.Samples(random, normals, 0, 1);
            for (int start = 0; start < draws.Length; start += n)
            {
                for (int row = 0; row < n; row++)
                {
                    ReadOnlySpan<double> weights = factor[row], z = normals.AsSpan(start, row + 1);
                    double sum = 0;
                    for (int column = 0; column < z.Length; column++)
                    {
                        sum += weights[column] * z[column];
                    }

                    draws[start + row] = sum;
                }
            }
        });
    }
}
