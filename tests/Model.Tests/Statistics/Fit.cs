using MathNet.Numerics.Distributions;

namespace Variates.Model.Tests.Statistics;

/// <summary>Goodness-of-fit tests. Each is asserted twice: it must accept the right law and reject a slightly wrong one.</summary>
internal static class Fit
{
    public const int Draws = 200_000;

    private const double Level = 1e-3;

    // Pearson's statistic follows the chi-square law only where a cell expects this many draws; rarer cells are pooled.
    private const double FewestExpected = 10;

    public static T[] Draw<T>(IDistribution<T> law, int count = Draws)
    {
        var rng = new Xoshiro256PlusPlusX8(seed: 1981);
        var draws = new T[count];
        law.Fill(ref rng, draws);
        return draws;
    }

    public static void AssertKolmogorovSmirnov(IEnumerable<double> sample, Func<double, double> right, Func<double, double> wrong)
    {
        double[] sorted = [.. sample];
        Array.Sort(sorted);
        AssertSeparates(PValue(right), PValue(wrong));

        double PValue(Func<double, double> cdf)
        {
            double n = sorted.Length;
            double distance = sorted.Select((x, i) => Math.Abs(cdf(x) - ((i + 0.5) / n))).Max() + (0.5 / n);

            // The first term of Kolmogorov's series, which is all that counts at small levels.
            return 2 * Math.Exp(-2 * n * distance * distance);
        }
    }

    /// <summary>Takes the probability of each cell from 0 to <paramref name="cells"/> − 1.</summary>
    public static void AssertChiSquare(IEnumerable<int> sample, int cells, Func<int, double> right, Func<int, double> wrong)
    {
        int[] counts = new int[cells];
        foreach (int cell in sample)
        {
            counts[cell]++;
        }

        Assert.All(Enumerable.Range(0, cells).Where(cell => right(cell) == 0), cell => Assert.Equal(0, counts[cell]));
        AssertSeparates(PValue(right), PValue(wrong));

        double PValue(Func<int, double> probability)
        {
            int n = counts.Sum();
            double[] terms =
            [
                .. counts
                    .Select((seen, cell) => (Cell: cell, Seen: seen, Expected: n * probability(cell)))
                    .Where(cell => cell.Expected > 0)
                    .GroupBy(cell => cell.Expected < FewestExpected ? -1 : cell.Cell)
                    .Select(pool => Math.Pow(pool.Sum(cell => cell.Seen - cell.Expected), 2) / pool.Sum(cell => cell.Expected)),
            ];
            return 1 - ChiSquared.CDF(terms.Length - 1, terms.Sum());
        }
    }

    /// <summary>Counts pairs in the rectangles of a grid that covers the support, and compares with a joint CDF.</summary>
    public static void AssertJointCdf(
        IEnumerable<(double X, double Y)> sample,
        double[] xs,
        double[] ys,
        Func<double, double, double> right,
        Func<double, double, double> wrong)
    {
        int columns = ys.Length - 1;
        AssertChiSquare(
            sample.Select(p => (Slot(xs, p.X) * columns) + Slot(ys, p.Y)), (xs.Length - 1) * columns, Rectangle(right), Rectangle(wrong));

        static int Slot(double[] edges, double value) => Array.FindIndex(edges, 1, edge => value <= edge) - 1;

        Func<int, double> Rectangle(Func<double, double, double> cdf) => cell =>
        {
            (int i, int j) = Math.DivRem(cell, columns);
            return cdf(xs[i + 1], ys[j + 1]) - cdf(xs[i], ys[j + 1]) - (cdf(xs[i + 1], ys[j]) - cdf(xs[i], ys[j]));
        };
    }

    private static void AssertSeparates(double right, double wrong)
    {
        Assert.True(right > Level, $"The right law is rejected, with p = {right}.");
        Assert.True(wrong < Level, $"The wrong law is accepted, with p = {wrong}.");
    }
}
