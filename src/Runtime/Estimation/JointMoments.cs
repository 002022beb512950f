namespace Variates;

/// <summary>
/// Accumulates the means, covariances and correlations of vectors. Not thread-safe: keep one for each thread, and merge them.
/// </summary>
/// <remarks>Deviations are taken from the running mean (Welford), so a large offset does not cancel the covariance.</remarks>
public sealed class JointMoments
{
    private readonly double[] _means;
    private readonly double[] _gaps;

    // The sums of products of deviations: the lower triangle, row by row.
    private readonly double[] _products;

    /// <summary>Starts with no vectors.</summary>
    /// <param name="dimension">The number of components of each vector.</param>
    public JointMoments(int dimension)
    {
        if (dimension < 1)
        {
            throw new ArgumentOutOfRangeException(nameof(dimension), dimension, "A vector has at least one component.");
        }

        _means = new double[dimension];
        _gaps = new double[dimension];
        _products = new double[checked(dimension * (dimension + 1)) / 2];
    }

    /// <summary>The number of components of each vector.</summary>
    public int Dimension => _means.Length;

    /// <summary>How many vectors there are.</summary>
    public long Count { get; private set; }

    /// <summary>Adds one vector.</summary>
    public void Add(ReadOnlySpan<double> vector) => Absorb(vector, 1, nameof(vector));

    /// <summary>Adds all the vectors of <paramref name="other"/>.</summary>
    public void Merge(JointMoments other)
    {
        Absorb((other ?? throw new ArgumentNullException(nameof(other)))._means, other.Count, nameof(other));
        for (int k = 0; k < _products.Length; k++)
        {
            _products[k] += other._products[k];
        }
    }

    /// <summary>Returns the mean of each component, or NaNs if there are no vectors.</summary>
    public double[] Means() => Array.ConvertAll(_means, mean => Count > 0 ? mean : double.NaN);

    /// <summary>Returns the unbiased sample covariance matrix, or NaNs if there are fewer than two vectors.</summary>
    public double[,] Covariance() => Symmetric((i, j) => Count > 1 ? Product(i, j) / (Count - 1) : double.NaN);

    /// <summary>Returns Pearson's correlation matrix. The row and column of a constant component are NaN.</summary>
    public double[,] Correlation() => Symmetric((i, j) => i == j && Product(i, i) > 0
        ? 1
        : Math.Clamp(Product(i, j) / Math.Sqrt(Product(i, i)) / Math.Sqrt(Product(j, j)), -1, 1));

    private void Absorb(ReadOnlySpan<double> means, long count, string parameter)
    {
        if (means.Length != Dimension)
        {
            throw new ArgumentException($"Expected {Dimension} components, but there are {means.Length}.", parameter);
        }

        if (count == 0)
        {
            return;
        }

        double share = (double)count / (Count + count);
        double weight = share * Count;
        Count += count;
        for (int i = 0, k = 0; i < means.Length; i++)
        {
            double gap = _gaps[i] = means[i] - _means[i];
            _means[i] += gap * share;
            for (int j = 0; j <= i; j++)
            {
                _products[k++] += weight * gap * _gaps[j];
            }
        }
    }

    private double Product(int row, int column) => _products[(row * (row + 1) / 2) + column];

    private double[,] Symmetric(Func<int, int, double> entry)
    {
        double[,] matrix = new double[Dimension, Dimension];
        for (int i = 0; i < Dimension; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                matrix[i, j] = matrix[j, i] = entry(i, j);
            }
        }

        return matrix;
    }
}
