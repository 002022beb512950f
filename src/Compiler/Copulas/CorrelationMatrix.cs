using Variates.Compiler.Normals;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;
using static System.FormattableString;

namespace Variates.Compiler.Copulas;

/// <summary>Reads and checks the matrix of an elliptical copula, in whichever measure of dependence it is given.</summary>
internal static class CorrelationMatrix
{
    /// <summary>How far an entry may be from symmetric, or a diagonal from 1, as for the total probability of a law.</summary>
    private const double Slack = 1e-9;

    /// <summary>A direction shorter than this is the rounding of one that earlier rows already span.</summary>
    private const double LeastDirection = 1e-10;

    /// <summary>The decimals of a mended matrix, which is written into the user's source.</summary>
    private const int RemedyDecimals = 6;

    /// <summary>Mending takes some tens of decompositions, which past this size would hold up the message.</summary>
    private const int MostMendedParts = 64;

    /// <summary>The matrices that the copula gives.</summary>
    public static List<(Argument Argument, EquatableArray<double> Entries)> GivenIn(CopulaSpec spec)
    {
        (Argument Argument, EquatableArray<double>? Entries)[] all =
            [(Argument.Correlation, spec.Correlation), (Argument.Kendall, spec.Kendall), (Argument.Spearman, spec.Spearman)];
        return [.. all.Where(each => each.Entries is not null).Select(each => (each.Argument, each.Entries!.Value))];
    }

    /// <summary>Returns the rows of a lower triangular L whose L Lᵀ is the matrix of correlations. It may be singular.</summary>
    public static double[][] TriangularRoot(CopulaSpec spec, bool allowsSpearman, CancellationToken cancellation)
    {
        if (GivenIn(spec) is not [var (measure, entries)] || (measure == Argument.Spearman && !allowsSpearman))
        {
            string choices = allowsSpearman ? "Correlation, Kendall or Spearman" : "Correlation or Kendall";
            throw new FaultException(Fault.Malformed, spec.Site, $"This copula takes exactly one matrix. In an attribute, set {choices}.");
        }

        int n = spec.Parts;
        var site = new Site(spec.Attribute, measure, Element: -1);
        CheckEntries(entries, n, site);
        double[] correlations = [.. entries.Select(entry => ToCorrelation(entry, measure))];
        CovarianceRoot root = TryRoot(correlations, n, cancellation) ?? throw Impossible(correlations, n, site, cancellation);
        return Triangulate(root.Columns, n, cancellation);
    }

    private static void CheckEntries(EquatableArray<double> entries, int n, Site site)
    {
        if (entries.Count != n * n)
        {
            string message = Invariant($"The matrix of {n} variables has {n * n} entries, row by row, but {entries.Count} are given.");
            throw new FaultException(Fault.Malformed, site, message);
        }

        for (int index = 0; index < entries.Count; index++)
        {
            (int row, int column, double entry) = (index / n, index % n, entries[index]);
            double mirror = entries[(column * n) + row];
            FaultException Refuse(Fault fault, string rule) =>
                new(fault, site with { Element = index }, Invariant($"Entry [{row}, {column}] of the matrix is {entry}, but {rule}."));

            if (row == column && !(Math.Abs(entry - 1) <= Slack))
            {
                throw Refuse(Fault.Malformed, "the diagonal must hold 1");
            }

            if (!(Math.Abs(entry) <= 1 + Slack))
            {
                throw Refuse(double.IsNaN(entry) ? Fault.Malformed : Fault.Negative, "a correlation lies from -1 to 1");
            }

            if (column < row && Math.Abs(entry - mirror) > Slack)
            {
                throw Refuse(Fault.Malformed, Invariant($"entry [{column}, {row}] is {mirror}, and the matrix must be symmetric"));
            }
        }
    }

    // Kendall's relation holds for every elliptical copula, and Spearman's for the Gaussian alone.
    private static double ToCorrelation(double entry, Argument measure) => measure switch
    {
        Argument.Kendall => (double)WideMath.Sin(WideMath.Pi * entry / 2),
        Argument.Spearman => (double)(2 * WideMath.Sin(WideMath.Pi * entry / 6)),
        _ => entry,
    };

    private static double FromCorrelation(double correlation, Argument measure) => measure switch
    {
        Argument.Kendall => (double)(2 * WideMath.Asin(correlation) / WideMath.Pi),
        Argument.Spearman => (double)(6 * WideMath.Asin(correlation / 2) / WideMath.Pi),
        _ => correlation,
    };

    private static CovarianceRoot? TryRoot(double[] correlations, int n, CancellationToken cancellation)
    {
        try
        {
            return CovarianceRoot.Of(correlations, n, cancellation);
        }
        catch (FaultException fault) when (fault.Finding.Fault == Fault.Negative)
        {
            return null;
        }
    }

    private static FaultException Impossible(double[] correlations, int n, Site site, CancellationToken cancellation)
    {
        const string Message = "No variables can have these correlations together: the matrix is not positive semidefinite, so some "
            + "combination of them would have a negative variance. Weaken them, or take the nearest valid matrix.";
        double[]? nearest = n <= MostMendedParts ? NearestCorrelations.Find(correlations, n, cancellation) : null;
        MatrixRemedy? remedy = nearest is null ? null : new(Rounded(nearest, n, site.Argument, cancellation));
        return new(Fault.Negative, site, Message, remedy);
    }

    /// <summary>The nearest valid matrix is singular, so rounding may spoil it. It is weakened until it stays valid.</summary>
    private static double[] Rounded(double[] nearest, int n, Argument measure, CancellationToken cancellation)
    {
        const double FirstWeakening = 5e-7;
        for (double weakening = 0; ; weakening = Math.Max(FirstWeakening, 2 * weakening))
        {
            double Written(double entry, int index) =>
                index / n == index % n ? 1 : Math.Round(FromCorrelation(entry * (1 - weakening), measure), RemedyDecimals);
            double[] written = [.. nearest.Select(Written)];
            if (TryRoot([.. written.Select(entry => ToCorrelation(entry, measure))], n, cancellation) is not null)
            {
                return written;
            }
        }
    }

    /// <summary>
    /// Orthogonalizes the rows of any root, by Gram and Schmidt. Unlike Cholesky's method, that is stable for a singular matrix.
    /// </summary>
    private static double[][] Triangulate(double[] columns, int n, CancellationToken cancellation)
    {
        double[][] triangle = new double[n][];
        double[][] directions = new double[n][];
        for (int row = 0; row < n; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] rest = [.. Enumerable.Range(0, n).Select(column => columns[(column * n) + row])];
            double[] weights = new double[row + 1];

            // A second pass removes what the rounding of the first has left.
            RemoveProjections(rest, directions, weights);
            RemoveProjections(rest, directions, weights);
            double length = Math.Sqrt(Dot(rest, rest));
            weights[row] = length > LeastDirection ? length : 0;
            directions[row] = Array.ConvertAll(rest, entry => length > LeastDirection ? entry / length : 0);

            // A row of length 1 leaves each part its own law exactly.
            double total = Math.Sqrt(Dot(weights, weights));
            triangle[row] = Array.ConvertAll(weights, weight => weight / total);
        }

        return triangle;
    }

    private static void RemoveProjections(double[] rest, double[][] directions, double[] weights)
    {
        for (int earlier = 0; earlier < weights.Length - 1; earlier++)
        {
            double projection = Dot(rest, directions[earlier]);
            weights[earlier] += projection;
            for (int i = 0; i < rest.Length; i++)
            {
                rest[i] -= projection * directions[earlier][i];
            }
        }
    }

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
