using Variates.Compiler.Numerics;

namespace Variates.Compiler.Quadrature;

/// <summary>Chebyshev series on [0, 1], interpolating at the extreme points, ends included.</summary>
internal static class Chebyshev
{
    /// <summary>The highest degree fitted. Every second node serves for half of it.</summary>
    public const int Degree = 24;

    private static readonly double[] Cosines =
        [.. Enumerable.Range(0, 2 * Degree).Select(i => (double)WideMath.Cos(WideMath.Pi * i / Degree))];

    /// <summary>The nodes, from 0 up to 1.</summary>
    public static double[] Nodes { get; } = [.. Enumerable.Range(0, Degree + 1).Select(Node)];

    /// <summary>The Clenshaw-Curtis weights of the nodes.</summary>
    public static double[] Weights { get; } =
        [.. Enumerable.Range(0, Degree + 1).Select(i => Integral(Fit([.. Nodes.Select((_, j) => i == j ? 1.0 : 0)], 1)))];

    /// <summary>Returns the series through every <paramref name="stride"/>-th of the values at the nodes.</summary>
    public static double[] Fit(double[] values, int stride)
    {
        int degree = Degree / stride;
        double[] series = new double[degree + 1];

        // Taking out the middle value first keeps the rounding in proportion to how much the values vary.
        double middle = values[Degree / 2];
        for (int k = 0; k <= degree; k++)
        {
            double sum = (values[0] - middle + ((k % 2 == 0 ? 1 : -1) * (values[Degree] - middle))) / 2;
            for (int j = stride, angle = 0; j < Degree; j += stride)
            {
                angle += k * stride;
                angle -= angle >= 2 * Degree ? 2 * Degree : 0;
                sum += (values[j] - middle) * Cosines[angle];
            }

            series[k] = (k % 2 == 0 ? sum : -sum) * (k == 0 || k == degree ? 1 : 2) / degree;
        }

        series[0] += middle;
        return series;
    }

    /// <summary>Estimates the error of a series from its last terms.</summary>
    public static double Error(double[] series)
    {
        int last = series.Length - 1;
        return Math.Max(Math.Abs(series[last]), Math.Max(Math.Abs(series[last - 1]), Math.Abs(series[last - 2])));
    }

    /// <summary>Drops the trailing terms no larger than <paramref name="negligible"/>.</summary>
    public static double[] Trim(double[] series, double negligible)
    {
        int length = series.Length;
        while (length > 1 && Math.Abs(series[length - 1]) <= negligible)
        {
            length--;
        }

        Array.Resize(ref series, length);
        return series;
    }

    /// <summary>Sums the series at s by Clenshaw's recurrence.</summary>
    public static double Evaluate(double[] series, double s)
    {
        double twice = (4 * s) - 2, next = 0, after = 0;
        for (int k = series.Length - 1; k > 0; k--)
        {
            (next, after) = (series[k] - after + (twice * next), next);
        }

        return series[0] - after + (twice / 2 * next);
    }

    /// <summary>Integrates the series from 0 to 1.</summary>
    public static double Integral(double[] series)
    {
        double sum = 0;
        for (int k = (series.Length - 1) & ~1; k >= 0; k -= 2)
        {
            sum += series[k] / (1 - (k * k));
        }

        return sum;
    }

    /// <summary>Returns the series of the mean over [0, s]. Times s, it gives the integral with relative accuracy near 0.</summary>
    public static double[] RunningMean(double[] series)
    {
        // With z = 2s - 1, divide the antiderivative in z by 1 + z, using 2z T(k) = T(k + 1) + T(k - 1).
        int n = series.Length;
        double[] mean = new double[n];
        double next = 0, after = 0;
        for (int k = n; k >= 1; k--)
        {
            double antiderivative = (((k == 1 ? 2 : 1) * series[k - 1]) - (k + 1 < n ? series[k + 1] : 0)) / (2 * k);
            (next, after) = ((2 * (antiderivative - next)) - after, next);
            mean[k - 1] = k == 1 ? next / 2 : next;
        }

        return mean;
    }

    private static double Node(int i) => i == 0 ? 0 : i == Degree ? 1 : (double)((1 - WideMath.Cos(WideMath.Pi * i / Degree)) / 2);
}
