namespace Variates.Compiler.Fitting;

/// <summary>
/// Solves as many equations as unknowns, where each evaluation builds a law and so must count. The unknowns range over all numbers,
/// and 0 is an ordinary shape. The residuals are null where there is no law, or it lacks a statistic.
/// </summary>
internal sealed class ShapeSearch(Func<double[], double[]?> residuals, int count)
{
    /// <summary>The statistics of a law have about 14 digits, so nothing smaller than this can be asked of a residual.</summary>
    private const double Settled = 4e-15;

    /// <summary>A search that stalls has still found its root if the residuals are below this.</summary>
    private const double Accepted = 1e-11;

    /// <summary>The step of a difference quotient: about the root of the noise in the residuals.</summary>
    private const double Nudge = 1e-6;

    /// <summary>A step changes a shape by at most e^2, which keeps the search among laws that are quick to build.</summary>
    private const double LongestStep = 2;

    /// <summary>A shape beyond e^30, or nearer than that to the end of its range, is a limit of the family and no member.</summary>
    private const double Farthest = 30;

    /// <summary>The shapes start this far apart, since equal ones make a symmetric law, whose equations may be singular.</summary>
    private const double Stagger = 0.1;

    private const int MostSteps = 40;
    private const int MostHalvings = 6;

    /// <summary>A step must take this share off the residuals, or the search has met a minimum that is no root.</summary>
    private const double LeastGain = 0.01;

    /// <summary>Where the search starts, in turn: at ordinary shapes, then at larger and at smaller ones.</summary>
    private static readonly double[] Starts = [0.4, 1.7, -1.1, 3.5];

    /// <summary>The root that is reached from the first start that reaches one, or null.</summary>
    public double[]? Find() => Starts.Select(start => From(StartingPoint(start))).FirstOrDefault(root => root is not null);

    private static double Size(double[]? values) =>
        values is null ? double.PositiveInfinity : Math.Sqrt(values.Sum(value => value * value));

    /// <summary>Gaussian elimination of rows that each end in their right-hand side. A singular system gives no finite answer.</summary>
    private static double[] Solve(double[][] rows)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            int best = Enumerable.Range(i, rows.Length - i).OrderByDescending(r => Math.Abs(rows[r][i])).First();
            (rows[i], rows[best]) = (rows[best], rows[i]);
            double[] pivot = rows[i] = [.. rows[i].Select(entry => entry / rows[i][i])];
            for (int r = 0; r < rows.Length; r++)
            {
                double factor = r == i ? 0 : rows[r][i];
                rows[r] = [.. rows[r].Select((entry, c) => entry - (factor * pivot[c]))];
            }
        }

        return [.. rows.Select(row => row[rows.Length])];
    }

    private double[] StartingPoint(double start) => [.. Enumerable.Range(0, count).Select(i => start + (Stagger * i))];

    /// <summary>Newton's method, with each step shortened until it gains.</summary>
    private double[]? From(double[] point)
    {
        double[]? values = residuals(point);
        for (int i = 0; i < MostSteps && values is not null && Size(values) > Settled; i++)
        {
            if (NewtonStep(point, values) is not { } step || Descend(point, step, Size(values)) is not var (next, nextValues))
            {
                break;
            }

            (point, values) = (next, nextValues);
        }

        return Size(values) <= Accepted ? point : null;
    }

    private double[]? NewtonStep(double[] point, double[] values)
    {
        double[]?[] nudged = [.. Enumerable.Range(0, count).Select(j => residuals([.. point.Select((t, i) => i == j ? t + Nudge : t)]))];
        if (nudged.Contains(null))
        {
            return null;
        }

        double[] Row(double value, int i) => [.. nudged.Select(column => (column![i] - value) / Nudge), -value];
        double[] step = Solve([.. values.Select(Row)]);
        double length = Size(step);
        return length < double.PositiveInfinity ? [.. step.Select(part => part * Math.Min(1, LongestStep / length))] : null;
    }

    private (double[] Point, double[] Values)? Descend(double[] point, double[] step, double size)
    {
        // At the noise of the residuals, a shorter step would do no better.
        int halvings = size <= Accepted ? 0 : MostHalvings;
        for (int i = 0; i <= halvings; i++)
        {
            double share = 1.0 / (1 << i);
            double[] next = [.. point.Zip(step, (t, part) => t + (share * part))];
            double[]? values = next.All(t => Math.Abs(t) <= Farthest) ? residuals(next) : null;
            if (values is not null && Size(values) <= size * (1 - (LeastGain * share)))
            {
                return (next, values);
            }
        }

        return null;
    }
}
