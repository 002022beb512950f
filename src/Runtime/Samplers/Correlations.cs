using Variates.Compiler.Normals;
using static System.FormattableString;

namespace Variates;

/// <summary>Mends matrices of correlations.</summary>
public static class Correlations
{
    /// <summary>
    /// Returns the valid correlation matrix that is nearest in the Frobenius norm. Correlations that were estimated or guessed
    /// pair by pair often cannot hold together. A valid matrix comes back unchanged.
    /// </summary>
    /// <exception cref="ArgumentException">The matrix is not square, or an entry is not finite or far outside −1 to 1.</exception>
    public static double[,] Nearest(double[,] matrix)
    {
        double[] entries = EntriesOf(matrix ?? throw new ArgumentNullException(nameof(matrix)));
        int n = matrix.GetLength(0);
        if (Array.FindIndex(entries, entry => !double.IsFinite(entry)) is >= 0 and int index)
        {
            throw new ArgumentException(
                Invariant($"Entry [{index / n}, {index % n}] is {entries[index]}, but must be finite."), nameof(matrix));
        }

        double[] nearest = (n == 0 ? [] : NearestCorrelations.Find(entries, n, CancellationToken.None))
            ?? throw new ArgumentException(
                "The entries lie too far outside -1 to 1 to be correlations. Scale covariances first.", nameof(matrix));
        double[,] result = new double[n, n];
        Buffer.BlockCopy(nearest, 0, result, 0, nearest.Length * sizeof(double));
        return result;
    }

    /// <summary>Returns the entries of a square matrix, row by row.</summary>
    internal static double[] EntriesOf(double[,] matrix) => matrix.GetLength(0) == matrix.GetLength(1)
        ? [.. matrix.Cast<double>()]
        : throw new ArgumentException(
            Invariant($"The matrix is {matrix.GetLength(0)} × {matrix.GetLength(1)}, but must be square."), nameof(matrix));
}
