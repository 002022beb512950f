using Variates.Compiler.Numerics;

namespace Variates.Compiler.Quadrature;

/// <summary>
/// A Chebyshev series for the mass per unit of s, where s runs from 0 at distance <paramref name="near"/> to 1 at
/// <paramref name="far"/>: linearly, or evenly through a number of <paramref name="octaves"/>.
/// </summary>
internal sealed class SeriesPanel(Ray ray, Wide near, Wide far, int octaves, double[] series, Wide mass)
    : Panel(ray.At(ray.Leftward ? far : near), ray.At(ray.Leftward ? near : far), mass)
{
    /// <summary>Halley's method cubes the error, so a step this small leaves nothing to correct.</summary>
    private const double LastStep = 2e-7;

    /// <summary>
    /// The last step must also change the slope by no more than this share, or the series is too curved for that to hold.
    /// </summary>
    private const double LastSlopeChange = 20 * LastStep;

    /// <summary>Enough for bisection alone to find every bit of a double.</summary>
    private const int MostSteps = 80;

    /// <summary>Over more octaves than this, the square of the distance grows too fast for one quadrature rule.</summary>
    private const int OctavesPerRule = 4;

    private const double Ln2 = 0.6931471805599453;

    private readonly double integral = Chebyshev.Integral(series);
    private double[]? runningMean;
    private StartingPoints? startingPoints;

    private double[] RunningMean => runningMean ??= Chebyshev.RunningMean(series);

    public override Wide Share(Wide x, bool upper)
    {
        Wide s = Coordinate(x);
        Wide inner = Wide.Max(0, Wide.Min(1, s * (Chebyshev.Evaluate(RunningMean, (double)s) / integral)));
        return upper == ray.Leftward ? inner : 1 - inner;
    }

    public override Wide Locate(Wide share, bool upper)
    {
        Wide inner = upper == ray.Leftward ? share : 1 - share;
        double s = Solve((double)inner * integral);
        if (octaves == 0)
        {
            return ray.At(near + ((far - near) * s));
        }

        double whole = Math.Floor(octaves * s);
        return ray.At(Wide.Scale(near * DoubleMath.Exp2((octaves * s) - whole), (long)whole));
    }

    public override Wide Slope(Wide x)
    {
        double sharePerUnit = Math.Max(0, Chebyshev.Evaluate(series, (double)Coordinate(x))) / integral;
        Wide distancePerUnit = octaves == 0 ? far - near : ray.DistanceTo(x) * (octaves * Ln2);
        return sharePerUnit / distancePerUnit;
    }

    public override (Wide First, Wide Second) Moments(Wide centre)
    {
        int rules = Math.Max(1, octaves / OctavesPerRule);
        double first = 0, second = 0;
        for (int rule = 0; rule < rules; rule++)
        {
            for (int i = 0; i <= Chebyshev.Degree; i++)
            {
                double s = (rule + Chebyshev.Nodes[i]) / rules;
                double w = octaves == 0 ? s : DoubleMath.Exp2(octaves * (s - 1));
                double term = w * Chebyshev.Weights[i] * Chebyshev.Evaluate(series, s) / (rules * integral);
                first += term;
                second += term * w;
            }
        }

        Wide start = octaves == 0 ? near : 0;
        return Shift(ray.At(start) - centre, ray.Sign * (far - start), first, second);
    }

    /// <summary>A series with its first two derivatives, from one pass of Clenshaw's recurrence.</summary>
    private static (double Value, double First, double Second) WithDerivatives(double[] terms, double s)
    {
        double twice = (4 * s) - 2;

        // The two latest sums of the recurrence (b), and their first (d) and second (e) derivatives.
        double b1 = 0, b2 = 0, d1 = 0, d2 = 0, e1 = 0, e2 = 0;
        for (int k = terms.Length - 1; k > 0; k--)
        {
            (e1, e2) = ((8 * d1) - e2 + (twice * e1), e1);
            (d1, d2) = ((4 * b1) - d2 + (twice * d1), d1);
            (b1, b2) = (terms[k] - b2 + (twice * b1), b1);
        }

        return (terms[0] - b2 + (twice / 2 * b1), (2 * b1) - d2 + (twice / 2 * d1), (4 * d1) - e2 + (twice / 2 * e1));
    }

    private Wide Coordinate(Wide x) => octaves == 0
        ? (ray.DistanceTo(x) - near) / (far - near)
        : WideMath.Log(ray.DistanceTo(x) / near) / (WideMath.Ln2 * octaves);

    /// <summary>Finds the s up to which the series integrates to <paramref name="target"/>, by Halley steps inside a bracket.</summary>
    private double Solve(double target)
    {
        if (target <= 0 || target >= integral)
        {
            return target <= 0 ? 0 : 1;
        }

        double[] mean = RunningMean;
        startingPoints ??= new(series, mean);
        double low = 0, high = 1, s = startingPoints.Near(target);
        for (int i = 0; i < MostSteps; i++)
        {
            // The integral up to s is s times the running mean.
            (double value, double first, double second) = WithDerivatives(mean, s);
            double excess = (s * value) - target;
            double slope = value + (s * first);
            double bend = (2 * first) + (s * second);
            (low, high) = excess > 0 ? (low, s) : (s, high);
            double step = excess / (slope - (excess * bend / (2 * slope)));
            if (Math.Abs(step) <= LastStep * s && Math.Abs(step * bend) <= LastSlopeChange * slope)
            {
                return Math.Min(1, s - step);
            }

            s = s - step > low && s - step < high ? s - step : (low + high) / 2;
        }

        return s;
    }
}
