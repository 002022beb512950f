using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;

namespace Variates.Compiler.Sums;

/// <summary>
/// A run of neighbouring atoms, in a binary tree of such runs. Its Chebyshev moments give the sum of any smooth function over it
/// from a few values of that function, as in a fast multipole method.
/// </summary>
internal sealed class AtomCluster(AtomList atoms, int first, int end)
{
    /// <summary>A run no longer than this is cheaper to sum atom by atom.</summary>
    private const int ShortRun = 32;

    /// <summary>Every second Chebyshev node is used, which gives a series of degree 12.</summary>
    private const int Stride = 2;

    private (AtomCluster Left, AtomCluster Right)? halves;
    private double[]? moments;

    public int First => first;

    /// <summary>One past the index of the last atom.</summary>
    public int End => end;

    public bool IsShort => end - first <= ShortRun;

    public (AtomCluster Left, AtomCluster Right) Halves =>
        halves ??= (new(atoms, first, (first + end) / 2), new(atoms, (first + end) / 2, end));

    private Wide Width => atoms.Positions[end - 1] - atoms.Positions[first];

    /// <summary>The sum of the masses times a function of the positions, and an estimate of its error.</summary>
    public (double Sum, double Error) Sum(Func<Wide, double> function)
    {
        double[] values = new double[Chebyshev.Degree + 1];
        Wide width = Width;
        for (int i = 0; i <= Chebyshev.Degree; i += Stride)
        {
            values[i] = function(atoms.Positions[first] + (width * Chebyshev.Nodes[i]));
        }

        double[] series = Chebyshev.Fit(values, Stride);
        moments ??= Moments(series.Length);
        double sum = 0;
        for (int k = series.Length - 1; k >= 0; k--)
        {
            sum += series[k] * moments[k];
        }

        return (sum, Chebyshev.Error(series) * moments[0]);
    }

    private double[] Moments(int terms)
    {
        double[] sums = new double[terms];
        for (int i = first; i < end; i++)
        {
            double x = (2 * (double)((atoms.Positions[i] - atoms.Positions[first]) / Width)) - 1;
            (double polynomial, double previous) = (1, x);
            for (int k = 0; k < terms; k++)
            {
                sums[k] += atoms.Masses[i] * polynomial;
                (polynomial, previous) = ((2 * x * polynomial) - previous, polynomial);
            }
        }

        return sums;
    }
}
