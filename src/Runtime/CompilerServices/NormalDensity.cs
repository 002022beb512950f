using System.ComponentModel;

namespace Variates.CompilerServices;

/// <summary>The density of μ + B z for standard normal z. Immutable and thread-safe. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class NormalDensity
{
    /// <summary>log(2π) / 2, the logarithm of the standard normal density's divisor.</summary>
    private const double LogSqrtTwoPi = 0.9189385332046728;

    private readonly double[] mean;
    private readonly int rank;

    /// <summary>The largest entry of each row, by which it is divided so that pivoting does not depend on the units.</summary>
    private readonly double[] scales;

    /// <summary>The LU factors of the scaled B, row by row, and which row of B each came from.</summary>
    private readonly double[][] factors;
    private readonly int[] order;
    private readonly double logPeak;

    /// <summary>Factors B, which is given column by column, unless its rank shows that it is singular.</summary>
    public NormalDensity(ReadOnlySpan<double> mean, ReadOnlySpan<double> root, int rank)
    {
        int n = mean.Length;
        this.mean = mean.ToArray();
        this.rank = rank;
        scales = new double[n];
        factors = new double[n][];
        order = [.. Enumerable.Range(0, n)];
        if (rank < n)
        {
            return;
        }

        for (int row = 0; row < n; row++)
        {
            double[] entries = new double[n];
            for (int column = 0; column < n; column++)
            {
                entries[column] = root[(column * n) + row];
            }

            double scale = scales[row] = entries.Max(Math.Abs);
            factors[row] = Array.ConvertAll(entries, entry => entry / scale);
        }

        Factor();
        logPeak = -Enumerable.Range(0, n).Sum(row => LogSqrtTwoPi + Math.Log(scales[row]) + Math.Log(Math.Abs(factors[row][row])));
    }

    /// <summary>Returns the density at a point.</summary>
    /// <exception cref="InvalidOperationException">The covariance matrix is singular.</exception>
    public double Density(ReadOnlySpan<double> point) => Math.Exp(LogDensity(point));

    /// <summary>Returns the logarithm of the density at a point.</summary>
    /// <exception cref="InvalidOperationException">The covariance matrix is singular.</exception>
    public double LogDensity(ReadOnlySpan<double> point)
    {
        int n = mean.Length;
        if (rank < n)
        {
            throw new InvalidOperationException(FormattableString.Invariant(
                $"The covariance matrix has rank {rank}, so the {n} components are tied by an exact relation and have no joint density."));
        }

        // Solves B z = point − μ, by forward and then back substitution.
        Span<double> z = stackalloc double[n];
        for (int row = 0; row < n; row++)
        {
            int component = order[row];
            z[row] = ((point[component] - mean[component]) / scales[component]) - Dot(factors[row].AsSpan(0, row), z);
        }

        for (int row = n - 1; row >= 0; row--)
        {
            z[row] = (z[row] - Dot(factors[row].AsSpan(row + 1), z[(row + 1)..])) / factors[row][row];
        }

        // NaN comes from infinities that met, and so from a point infinitely far away.
        double distance = Dot(z, z);
        return double.IsNaN(distance) ? double.NegativeInfinity : logPeak - (distance / 2);
    }

    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>Gaussian elimination with partial pivoting, in place.</summary>
    private void Factor()
    {
        int n = factors.Length;
        for (int step = 0; step < n; step++)
        {
            int pivot = step;
            for (int row = step + 1; row < n; row++)
            {
                pivot = Math.Abs(factors[row][step]) > Math.Abs(factors[pivot][step]) ? row : pivot;
            }

            (factors[step], factors[pivot]) = (factors[pivot], factors[step]);
            (order[step], order[pivot]) = (order[pivot], order[step]);
            for (int row = step + 1; row < n; row++)
            {
                double multiple = factors[row][step] /= factors[step][step];
                for (int column = step + 1; column < n; column++)
                {
                    factors[row][column] -= multiple * factors[step][column];
                }
            }
        }
    }
}
