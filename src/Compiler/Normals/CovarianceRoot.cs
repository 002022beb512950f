using Variates.Compiler.Specs;

namespace Variates.Compiler.Normals;

/// <summary>A matrix B with B Bᵀ = Σ, so that μ + B z has covariance Σ when z is standard normal.</summary>
/// <remarks>
/// B is the symmetric root P Λ^½ Pᵀ of the correlation matrix, with each row scaled by its standard deviation. Unlike Cholesky's
/// factor it needs no care when Σ is singular, and going through the correlations makes every tolerance independent of the units.
/// </remarks>
/// <param name="Columns">B, column by column.</param>
/// <param name="Rank">The number of independent directions.</param>
internal sealed record CovarianceRoot(double[] Columns, int Rank)
{
    /// <summary>The decomposition takes cubic time: seconds at this size.</summary>
    public const int MostDimensions = 1024;

    // How far a correlation may be from valid, as for the total probability of a law.
    private const double Tolerance = 1e-9;

    // An eigenvalue under this, times the dimension, is rounding error. Its root would be noise of 1e-8 in a relation that should be exact.
    private const double Rounding = 2e-15;

    private const string NotSemidefinite = "The covariance matrix is not positive semidefinite";

    /// <summary>
    /// Checks and factors an n by n covariance matrix, given row by row. A finding's element is the index of the entry at fault, or −1.
    /// </summary>
    public static CovarianceRoot Of(IReadOnlyList<double> covariance, int n, CancellationToken cancellation)
    {
        double[] deviations = Deviations(covariance, n);
        var system = new SymmetricEigensystem(Correlations(covariance, deviations), cancellation);
        double least = system.Values.Min();
        if (least < -Tolerance)
        {
            const string Advice = "so some combination of the components would have a negative variance. "
                + "Weaken the correlations, or give them to more digits.";
            throw Refuse(Fault.Negative, -1, $"{NotSemidefinite}: its correlation matrix has the eigenvalue {least:G4}, {Advice}");
        }

        double[] columns = new double[n * n];
        int[] directions = [.. Enumerable.Range(0, n).Where(k => system.Values[k] > Rounding * n)];
        foreach (int k in directions)
        {
            cancellation.ThrowIfCancellationRequested();
            double root = Math.Sqrt(system.Values[k]);
            double[] vector = system.Vectors[k];
            for (int column = 0; column < n; column++)
            {
                double weight = root * vector[column];
                for (int row = 0; row < n; row++)
                {
                    columns[(column * n) + row] += weight * vector[row] * deviations[row];
                }
            }
        }

        return new CovarianceRoot(columns, directions.Length);
    }

    private static double[] Deviations(IReadOnlyList<double> covariance, int n)
    {
        double[] deviations = new double[n];
        for (int index = 0; index < n * n; index++)
        {
            (int row, int column, double entry) = (index / n, index % n, covariance[index]);
            if (double.IsNaN(entry) || double.IsInfinity(entry))
            {
                throw Refuse(Fault.Malformed, index, $"Entry [{row}, {column}] of the covariance matrix is {entry}, but must be finite.");
            }

            if (row == column && entry < 0)
            {
                throw Refuse(
                    Fault.Negative, index, $"Entry [{row}, {row}] of the covariance matrix is {entry}, but a variance cannot be negative.");
            }

            if (row == column)
            {
                deviations[row] = Math.Sqrt(entry);
            }
        }

        return deviations;
    }

    private static double[][] Correlations(IReadOnlyList<double> covariance, double[] deviations)
    {
        int n = deviations.Length;
        double[][] correlations = new double[n][];
        for (int row = 0; row < n; row++)
        {
            correlations[row] = new double[n];
            for (int column = 0; column <= row; column++)
            {
                int index = (row * n) + column;
                double entry = covariance[index];
                double mirror = covariance[(column * n) + row];
                double most = deviations[row] * deviations[column];
                if (Math.Abs(entry - mirror) > Tolerance * most)
                {
                    const string NotSymmetric = "The covariance matrix is not symmetric";
                    throw Refuse(
                        Fault.Malformed,
                        index,
                        $"{NotSymmetric}: entry [{row}, {column}] is {entry}, but entry [{column}, {row}] is {mirror}.");
                }

                if (Math.Abs(entry) - most > Tolerance * most)
                {
                    throw Refuse(
                        Fault.Negative,
                        index,
                        $"{NotSemidefinite}: entry [{row}, {column}] is {entry}, but the two variances allow at most ±{most:G10}.");
                }

                correlations[row][column] = correlations[column][row] = most == 0 ? 0 : ((entry / most) + (mirror / most)) / 2;
            }
        }

        return correlations;
    }

    private static FaultException Refuse(Fault fault, int entry, FormattableString message) =>
        new(fault, Site.Model with { Element = entry }, FormattableString.Invariant(message));
}
