using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>The two rules of quadrature on [0, 1]. They are computed in wide numbers, and so are the same on every system.</summary>
internal static class QuadratureRules
{
    /// <summary>The degree of the Clenshaw-Curtis rule. Its nodes include both ends, where a peak beside a mark shows.</summary>
    public const int Degree = 20;

    /// <summary>
    /// A Gauss rule of this many nodes is exact to degree 19, so it errs about as much as the last Chebyshev coefficients.
    /// </summary>
    private const int GaussPoints = Degree / 2;

    /// <summary>Newton's method doubles the three digits of the first guess at a Gauss node.</summary>
    private const int NewtonSteps = 5;

    /// <summary>The cosines of the multiples of pi / Degree, through a whole turn.</summary>
    private static readonly Wide[] Cosines = [.. Enumerable.Range(0, 2 * Degree).Select(i => WideMath.Cos(WideMath.Pi * i / Degree))];

    public static readonly double[] Nodes = [.. Cosines.Take(Degree + 1).Select(cosine => (double)((1 - cosine) / 2))];

    public static readonly double[] Weights = OverNodes(WeightOf);

    /// <summary>Weights that give the last three coefficients of the Chebyshev series through the nodes.</summary>
    public static readonly double[][] LastCoefficients =
        [.. Enumerable.Range(Degree - 2, 3).Select(order => OverNodes(node => ShareOf(order, node)))];

    public static readonly (double Node, double Weight)[] Gauss = [.. Enumerable.Range(0, GaussPoints).Select(GaussPoint)];

    private static double[] OverNodes(Func<int, Wide> weight) => [.. Enumerable.Range(0, Degree + 1).Select(node => (double)weight(node))];

    /// <summary>What the value at a node adds to a coefficient of the series, by the discrete cosine transform.</summary>
    private static Wide ShareOf(int order, int node)
    {
        static double Halved(int index) => index is 0 or Degree ? 0.5 : 1;
        return 2 * Halved(order) * Halved(node) * Cosines[order * node % (2 * Degree)] / Degree;
    }

    private static Wide WeightOf(int node)
    {
        Wide weight = 0;
        for (int order = 0; order <= Degree; order += 2)
        {
            weight += ShareOf(order, node) / (1 - (order * order));
        }

        return weight;
    }

    private static (double Node, double Weight) GaussPoint(int index)
    {
        Wide x = WideMath.Cos(WideMath.Pi * (index + 0.75) / (GaussPoints + 0.5)), slope = 1;
        for (int step = 0; step < NewtonSteps; step++)
        {
            (Wide previous, Wide legendre) = (Wide.One, x);
            for (int n = 2; n <= GaussPoints; n++)
            {
                (previous, legendre) = (legendre, ((((2 * n) - 1) * x * legendre) - ((n - 1) * previous)) / n);
            }

            slope = GaussPoints * ((x * legendre) - previous) / ((x * x) - 1);
            x -= legendre / slope;
        }

        return ((double)((1 - x) / 2), (double)(1 / ((1 - (x * x)) * slope * slope)));
    }
}
