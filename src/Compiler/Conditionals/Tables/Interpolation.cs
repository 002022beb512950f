using Variates.Compiler.Numerics;

namespace Variates.Compiler.Conditionals;

/// <summary>Polynomials of degree 7 in each of several variables on [-1, 1]. As at run time, the last variable varies fastest.</summary>
internal static class Interpolation
{
    public const int Order = 8;

    /// <summary>The Chebyshev polynomial T(k) at node j.</summary>
    private static readonly double[][] Basis = [.. Enumerable.Range(0, Order).Select(AtNodes)];

    /// <summary>The coefficients of T(0) to T(7).</summary>
    private static readonly double[][] Monomials =
    [
        [1],
        [0, 1],
        [-1, 0, 2],
        [0, -3, 0, 4],
        [1, 0, -8, 0, 8],
        [0, 5, 0, -20, 0, 16],
        [-1, 0, 18, 0, -48, 0, 32],
        [0, -7, 0, 56, 0, -112, 0, 64],
    ];

    /// <summary>The zeros of T(8). They avoid the ends, where a law may be singular.</summary>
    public static double[] Nodes => Basis[1];

    /// <summary>Extremes of T(8), where the error of interpolation peaks; the middle and the ends come first.</summary>
    public static double[] Checks { get; } = [0, -1, 1, -0.7071067811865476, 0.7071067811865476];

    /// <summary>Turns values at the nodes into coefficients.</summary>
    public static double[] Fit(double[] values)
    {
        // With a middle value taken off, rounding is in proportion to how much the values vary.
        double offset = values[values.Length / 2];
        double[] result = [.. values.Select(value => value - offset)];
        AlongEachVariable(result, ToChebyshev);
        AlongEachVariable(result, ToPowers);
        result[0] += offset;
        return result;
    }

    /// <summary>Evaluates the leading variables at t, which leaves a polynomial in the others.</summary>
    public static double[] Collapse(double[] coefficients, params double[] t)
    {
        foreach (double at in t)
        {
            double[] rest = new double[coefficients.Length / Order];
            for (int k = Order - 1; k >= 0; k--)
            {
                for (int i = 0; i < rest.Length; i++)
                {
                    rest[i] = (rest[i] * at) + coefficients[(k * rest.Length) + i];
                }
            }

            coefficients = rest;
        }

        return coefficients;
    }

    /// <summary>Which of the leading variables the values are furthest from a polynomial in.</summary>
    public static int Roughest(double[] values, int variables) =>
        Enumerable.Range(0, variables).OrderByDescending(variable => Roughness(values, variable)).FirstOrDefault();

    /// <summary>All tuples of the points, in the order of the layout.</summary>
    public static List<double[]> Grid(IEnumerable<double[]> points)
    {
        List<double[]> tuples = [[]];
        foreach (double[] next in points)
        {
            tuples = [.. tuples.SelectMany(tuple => next.Select(t => (double[])[.. tuple, t]))];
        }

        return tuples;
    }

    private static double[] AtNodes(int k) =>
        [.. Enumerable.Range(0, Order).Select(j => (double)WideMath.Cos(WideMath.Pi * k * ((2 * j) + 1) / (2 * Order)))];

    /// <summary>The size of the last two Chebyshev terms. The last alone would be 0 for an even function.</summary>
    private static double Roughness(double[] values, int variable)
    {
        int stride = values.Length >> (3 * (variable + 1));
        double Term(int start, int k) =>
            Math.Abs(Enumerable.Range(0, Order).Sum(j => Basis[k][j] * (values[start + (j * stride)] - values[start])));
        return Lines(values.Length, stride).Sum(start => Term(start, Order - 1) + (Term(start, Order - 2) / 8));
    }

    /// <summary>Replaces each line of the tensor by what a linear map adds to a line of zeros.</summary>
    private static void AlongEachVariable(double[] tensor, Action<double[], double[]> map)
    {
        double[] line = new double[Order], mapped = new double[Order];
        for (int stride = 1; stride < tensor.Length; stride *= Order)
        {
            foreach (int start in Lines(tensor.Length, stride))
            {
                for (int k = 0; k < Order; k++)
                {
                    (line[k], mapped[k]) = (tensor[start + (k * stride)], 0);
                }

                map(line, mapped);
                for (int k = 0; k < Order; k++)
                {
                    tensor[start + (k * stride)] = mapped[k];
                }
            }
        }
    }

    private static void ToChebyshev(double[] values, double[] series)
    {
        for (int k = 0; k < Order; k++)
        {
            int norm = k == 0 ? Order : Order / 2;
            for (int j = 0; j < Order; j++)
            {
                series[k] += Basis[k][j] * values[j] / norm;
            }
        }
    }

    private static void ToPowers(double[] series, double[] powers)
    {
        for (int k = 0; k < Order; k++)
        {
            for (int j = 0; j <= k; j++)
            {
                powers[j] += Monomials[k][j] * series[k];
            }
        }
    }

    /// <summary>The first index of each line along the variable that has this stride.</summary>
    private static IEnumerable<int> Lines(int length, int stride) =>
        Enumerable.Range(0, length / Order).Select(i => (i / stride * stride * Order) + (i % stride));
}
