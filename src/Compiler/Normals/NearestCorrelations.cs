namespace Variates.Compiler.Normals;

/// <summary>
/// The nearest correlation matrix in the Frobenius norm, by Higham's method (2002): project in turn on the positive semidefinite
/// matrices and on those with a unit diagonal, with Dykstra's correction.
/// </summary>
internal static class NearestCorrelations
{
    /// <summary>The iteration ends when the diagonal is this near 1: some hundreds of times its rounding.</summary>
    private const double Tolerance = 1e-12;

    /// <summary>Entries from −1 to 1 take some tens of rounds. The number grows with the distance from a valid matrix.</summary>
    private const int MostRounds = 10_000;

    /// <summary>Takes and returns n by n entries, row by row. Returns null if the iteration does not settle.</summary>
    public static double[]? Find(IReadOnlyList<double> matrix, int n, CancellationToken cancellation)
    {
        // The distance to a symmetric matrix depends on the symmetric part alone.
        double Start(int row, int column) => row == column ? 1 : (matrix[(row * n) + column] / 2) + (matrix[(column * n) + row] / 2);
        double[] corrected = [.. Enumerable.Range(0, n * n).Select(index => Start(index / n, index % n))];
        for (int round = 0; round < MostRounds; round++)
        {
            double[] positive = PositivePart(corrected, n, cancellation);

            // The second projection and the correction together change only the diagonal.
            double worst = 0;
            for (int diagonal = 0; diagonal < n * n; diagonal += n + 1)
            {
                corrected[diagonal] += 1 - positive[diagonal];
                worst = Math.Max(worst, Math.Abs(1 - positive[diagonal]));
            }

            if (worst <= Tolerance * n)
            {
                // A matrix that was valid comes back with its own digits.
                return WithUnitDiagonal(round == 0 ? corrected : positive, n, rescale: round > 0);
            }
        }

        return null;
    }

    /// <summary>Sets the negative eigenvalues to 0.</summary>
    private static double[] PositivePart(double[] matrix, int n, CancellationToken cancellation)
    {
        double[][] rows = [.. Enumerable.Range(0, n).Select(row => matrix.Skip(row * n).Take(n).ToArray())];
        var system = new SymmetricEigensystem(rows, cancellation);
        double[] positive = new double[n * n];
        foreach (int k in Enumerable.Range(0, n).Where(k => system.Values[k] > 0))
        {
            double[] vector = system.Vectors[k];
            for (int row = 0; row < n; row++)
            {
                for (int column = 0; column < n; column++)
                {
                    positive[(row * n) + column] += system.Values[k] * (vector[row] * vector[column]);
                }
            }
        }

        return positive;
    }

    /// <summary>Scaling rows and columns keeps a matrix semidefinite, where overwriting its diagonal might not.</summary>
    private static double[] WithUnitDiagonal(double[] matrix, int n, bool rescale)
    {
        double Entry(int row, int column)
        {
            double scale = rescale ? Math.Sqrt(matrix[row * (n + 1)] * matrix[column * (n + 1)]) : 1;
            return row == column ? 1 : Math.Max(-1, Math.Min(1, matrix[(row * n) + column] / scale));
        }

        return [.. Enumerable.Range(0, n * n).Select(index => Entry(index / n, index % n))];
    }
}
