using Variates.Compiler.Normals;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Tests.Normals;

public class CovarianceRootTests
{
    [Theory]
    [InlineData(1, 1, 0)]
    [InlineData(2, 1, 0)]
    [InlineData(3, 3, 100)]
    [InlineData(10, 4, 12)]
    [InlineData(40, 1, 0)]
    [InlineData(120, 120, 3)]
    [InlineData(120, 30, 3)]
    public void The_root_restores_a_random_covariance_of_any_rank_and_units(int n, int rank, int decades)
    {
        var random = new Random(n + rank);
        double[] units = [.. Enumerable.Range(0, n).Select(_ => Math.Pow(10, random.Next(-decades, decades + 1)))];
        double[] factor = [.. Enumerable.Range(0, n * rank).Select(index => (random.NextDouble() - 0.5) * units[index % n])];
        AssertRestores(Square(factor, n), n, rank);
    }

    [Theory]
    [InlineData(0, 60)]
    [InlineData(1e-200, 60)]
    [InlineData(0.5, 60)]
    [InlineData(1, 1)]
    [InlineData(-1.0 / 59, 59)]
    public void Repeated_eigenvalues_do_no_harm(double correlation, int rank) =>
        AssertRestores([.. Enumerable.Range(0, 3600).Select(index => index % 61 == 0 ? 1 : correlation)], 60, rank);

    [Fact]
    public void Structured_matrices_converge_at_every_size()
    {
        Func<int, int, double>[] structures =
        [
            (i, j) => i == j ? 1 : 0.3,
            (i, j) => Math.Min(i, j) + 1,
            (i, j) => Math.Pow(0.01, Math.Abs(i - j)),
            (i, j) => i == j ? 1 : i % 3 == j % 3 ? 0.9 : 0,
        ];
        foreach ((int n, Func<int, int, double> entry) in Enumerable.Range(1, 40).SelectMany(_ => structures, (n, entry) => (n, entry)))
        {
            AssertRestores([.. Enumerable.Range(0, n * n).Select(index => entry(index / n, index % n))], n, n);
        }
    }

    [Fact]
    public void Constant_components_are_allowed()
    {
        AssertRestores([0, 0, 0, 0, 4, 1, 0, 1, 1], 3, 2);
        AssertRestores([0, 0, 0, 0], 2, 0);
    }

    [Fact]
    public void The_root_of_a_correlation_matrix_is_the_symmetric_one()
    {
        // Eigenvalues 1.8 and 0.2, along the diagonals.
        double plus = (Math.Sqrt(1.8) + Math.Sqrt(0.2)) / 2, minus = (Math.Sqrt(1.8) - Math.Sqrt(0.2)) / 2;
        double[] root = CovarianceRoot.Of([1, 0.8, 0.8, 1], 2, default).Columns;
        Assert.Equal([plus, minus, minus, plus], root, (a, b) => Math.Abs(a - b) < 1e-15);
    }

    [Theory]
    [InlineData(new[] { 1, 0.5, 0.4, 1 }, 2, "not symmetric: entry [1, 0] is 0.4, but entry [0, 1] is 0.5")]
    [InlineData(new[] { 1.0, 3, 3, 4 }, 2, "allow at most ±2")]
    [InlineData(new[] { 0, 1e-30, 1e-30, 4 }, 2, "allow at most ±0")]
    [InlineData(new[] { 1.0, 0, 0, -1 }, 3, "a variance cannot be negative")]
    [InlineData(new[] { 1, double.NaN, 0, 1 }, 1, "must be finite")]
    [InlineData(new[] { 1, 0.9, -0.9, 0.9, 1, 0.9, -0.9, 0.9, 1 }, -1, "eigenvalue -0.8")]
    public void A_bad_matrix_is_refused_with_its_witness(double[] covariance, int entry, string message)
    {
        int n = (int)Math.Sqrt(covariance.Length);
        Finding finding = Assert.Throws<FaultException>(() => CovarianceRoot.Of(covariance, n, default)).Finding;
        Assert.Contains(message, finding.Message);
        Assert.Equal(entry, finding.Site.Element);
    }

    /// <summary>A matrix, given column by column, times its transpose.</summary>
    private static double[] Square(double[] columns, int n)
    {
        double Entry(int i, int j) => Enumerable.Range(0, columns.Length / n).Sum(k => columns[(k * n) + i] * columns[(k * n) + j]);
        return [.. Enumerable.Range(0, n * n).Select(index => Entry(index / n, index % n))];
    }

    private static void AssertRestores(double[] covariance, int n, int rank)
    {
        var root = CovarianceRoot.Of(covariance, n, default);
        double[] restored = Square(root.Columns, n);
        double Deviation(int component) => Math.Sqrt(covariance[component * (n + 1)]);
        Assert.Equal(rank, root.Rank);
        for (int index = 0; index < n * n; index++)
        {
            Assert.Equal(covariance[index], restored[index], 1e-13 * Deviation(index / n) * Deviation(index % n));
        }
    }
}
