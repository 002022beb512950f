using Variates.Compiler.Normals;
using Variates.Compiler.Specs;
using Variates.CompilerServices;

namespace Variates;

/// <summary>Correlated normal vectors whose mean and covariance are known only at run time. Immutable and thread-safe.</summary>
/// <remarks>
/// A draw is μ + B z, where z takes one word for each component and B Bᵀ is the covariance matrix. The methods on spans allocate
/// nothing. As an <see cref="IDistribution{T}"/>, for <see cref="MonteCarlo"/>, it gives a new array for each draw.
/// </remarks>
public sealed class MultivariateNormal : IDistribution<double[]>
{
    private readonly double[] _mean;
    private readonly CovarianceRoot _root;

    /// <summary>Checks and factors the covariance matrix, in time cubic in its size.</summary>
    /// <param name="mean">The mean of each of 1 to 1,024 components.</param>
    /// <param name="covariance">A symmetric, positive semidefinite matrix. It may be singular.</param>
    /// <exception cref="ArgumentException">The sizes differ, a number is not finite, or the matrix is asymmetric or indefinite.</exception>
    public MultivariateNormal(ReadOnlySpan<double> mean, double[,] covariance)
    {
        _ = covariance ?? throw new ArgumentNullException(nameof(covariance));
        _mean = mean.ToArray();
        int n = mean.Length;
        if (n is 0 or > CovarianceRoot.MostDimensions)
        {
            throw new ArgumentException(
                $"The mean has {n} components, but must have from 1 to {CovarianceRoot.MostDimensions}.", nameof(mean));
        }

        if (Array.FindIndex(_mean, value => !double.IsFinite(value)) is >= 0 and int index)
        {
            throw new ArgumentException($"Component {index} of the mean is not finite.", nameof(mean));
        }

        if (covariance.GetLength(0) != n || covariance.GetLength(1) != n)
        {
            throw new ArgumentException(
                $"The mean has {n} components, but the covariance matrix is {covariance.GetLength(0)} × {covariance.GetLength(1)}.",
                nameof(covariance));
        }

        try
        {
            _root = CovarianceRoot.Of([.. covariance.Cast<double>()], n, CancellationToken.None);
        }
        catch (FaultException fault)
        {
            throw new ArgumentException(fault.Message, nameof(covariance));
        }
    }

    /// <summary>The number of components, and of words, in a draw.</summary>
    public int Dimension => _mean.Length;

    /// <summary>Writes one draw into a span of <see cref="Dimension"/> numbers.</summary>
    public void Sample<TRng>(ref TRng rng, Span<double> into) where TRng : struct, IRandomSource
    {
        if (into.Length != Dimension)
        {
            throw new ArgumentException($"A draw has {Dimension} components, but there is room for {into.Length}.", nameof(into));
        }

        Fill(ref rng, into);
    }

    /// <summary>Writes, one after another, the draws that repeated calls of <c>Sample</c> would.</summary>
    public void Fill<TRng>(ref TRng rng, Span<double> into)
        where TRng : struct, IRandomSource => CorrelatedNormals.Fill(ref rng, _mean, _root.Columns, into);

    /// <summary>Maps points of the unit cube, one after another, to draws. The two spans may be the same.</summary>
    public void Transform(ReadOnlySpan<double> points, Span<double> into) =>
        CorrelatedNormals.Transform(points, _mean, _root.Columns, into);

    double[] IDistribution<double[]>.Sample<TRng>(ref TRng rng)
    {
        double[] draw = new double[Dimension];
        Fill(ref rng, draw);
        return draw;
    }

    void IDistribution<double[]>.Fill<TRng>(ref TRng rng, Span<double[]> into)
    {
        foreach (ref double[] draw in into)
        {
            Fill(ref rng, draw = new double[Dimension]);
        }
    }

    void IDistribution<double[]>.Transform(ReadOnlySpan<double> points, Span<double[]> into)
    {
        if (points.Length != (long)into.Length * Dimension)
        {
            throw new ArgumentException(
                $"{into.Length} draws take {Dimension} coordinates each, but there are {points.Length}.", nameof(points));
        }

        for (int i = 0; i < into.Length; i++)
        {
            Transform(points.Slice(i * Dimension, Dimension), into[i] = new double[Dimension]);
        }
    }
}
