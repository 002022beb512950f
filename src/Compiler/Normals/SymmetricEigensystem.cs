namespace Variates.Compiler.Normals;

/// <summary>
/// The eigenvalues and eigenvectors of a symmetric matrix whose norm is at least about 1: Householder reflections make it
/// tridiagonal, and shifted QL steps diagonal (Golub and Van Loan, section 8.3).
/// </summary>
/// <remarks>Only + − × ÷ √ are used, so the result has the same bits everywhere.</remarks>
internal sealed class SymmetricEigensystem
{
    // The rounding error of an entry of size 1. Beside anything smaller, the shift would be lost in rounding.
    private const double Negligible = 1.0 / (1L << 52);

    // Wilkinson's shift always converges, in two or three steps as a rule.
    private const int MostSteps = 100;

    private readonly double[] _offDiagonal;

    /// <summary>Decomposes <paramref name="matrix"/>, which is overwritten.</summary>
    public SymmetricEigensystem(double[][] matrix, CancellationToken cancellation)
    {
        int n = matrix.Length;
        Values = new double[n];
        Vectors = new double[n][];
        _offDiagonal = new double[n];
        for (int i = 0; i < n; i++)
        {
            Vectors[i] = new double[n];
            Vectors[i][i] = 1;
        }

        for (int k = 0; k < n; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            Values[k] = matrix[k][k];
            _offDiagonal[k] = k + 1 < n ? Reflect(matrix, k) : 0;
        }

        for (int k = 0; k < n; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            Isolate(k);
        }
    }

    /// <summary>In no particular order.</summary>
    public double[] Values { get; }

    /// <summary>Row i is the unit eigenvector of value i.</summary>
    public double[][] Vectors { get; }

    private static double Dot(double[] left, double[] right, int from)
    {
        double sum = 0;
        for (int i = from; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    private static void AddMultiple(double[] target, double factor, double[] source, int from)
    {
        for (int i = from; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    // Clears row and column k beyond the off-diagonal entry, and returns that entry.
    private double Reflect(double[][] matrix, int k)
    {
        int n = matrix.Length, first = k + 1;
        double[] normal = matrix[k];
        if (Dot(normal, normal, first + 1) <= Negligible * Negligible)
        {
            return normal[first];
        }

        double entry = Math.Sqrt(Dot(normal, normal, first)) * (normal[first] > 0 ? -1 : 1);
        normal[first] -= entry;
        double scale = 2 / Dot(normal, normal, first);
        double[] image = new double[n], projection = new double[n];
        for (int i = first; i < n; i++)
        {
            image[i] = scale * Dot(matrix[i], normal, first);
            AddMultiple(projection, normal[i], Vectors[i], 0);
        }

        AddMultiple(image, -scale / 2 * Dot(normal, image, first), normal, first);
        for (int i = first; i < n; i++)
        {
            AddMultiple(matrix[i], -normal[i], image, first);
            AddMultiple(matrix[i], -image[i], normal, first);
            AddMultiple(Vectors[i], -scale * normal[i], projection, 0);
        }

        return entry;
    }

    // Steps until the off-diagonal entry after k is negligible, which leaves an eigenvalue at k.
    private void Isolate(int k)
    {
        for (int step = 0; step < MostSteps; step++)
        {
            int last = k;
            while (Math.Abs(_offDiagonal[last]) > Negligible * (1 + Math.Abs(Values[last])))
            {
                last++;
            }

            if (last == k)
            {
                return;
            }

            ChaseBulge(k, last);
        }

        throw new ArithmeticException("The eigenvalues did not converge.");
    }

    private void ChaseBulge(int first, int last)
    {
        double slope = (Values[first + 1] - Values[first]) / (2 * _offDiagonal[first]);
        double shift = Values[first] - (_offDiagonal[first] / (slope + (Math.Sqrt((slope * slope) + 1) * (slope < 0 ? -1 : 1))));
        double pivot = Values[last] - shift, sine = 1, cosine = 1, correction = 0;
        for (int i = last - 1; i >= first; i--)
        {
            double bulge = sine * _offDiagonal[i], kept = cosine * _offDiagonal[i];
            double radius = Math.Sqrt((bulge * bulge) + (pivot * pivot));
            _offDiagonal[i + 1] = i + 1 == last ? 0 : radius;
            (sine, cosine) = radius == 0 ? (0, 1) : (bulge / radius, pivot / radius);

            double lower = Values[i + 1] - correction;
            double turn = ((Values[i] - lower) * sine) + (2 * cosine * kept);
            correction = sine * turn;
            Values[i + 1] = lower + correction;
            pivot = (cosine * turn) - kept;

            double[] above = Vectors[i], below = Vectors[i + 1];
            for (int j = 0; j < above.Length; j++)
            {
                (above[j], below[j]) = ((cosine * above[j]) - (sine * below[j]), (sine * above[j]) + (cosine * below[j]));
            }
        }

        Values[first] -= correction;
        _offDiagonal[first] = pivot;
    }
}
