namespace Variates.Compiler.Quadrature;

/// <summary>
/// Guesses where the integral of a positive series on [0, 1] reaches a value, by Hermite interpolation of the inverse between even
/// knots. One Halley step from such a guess usually finds every digit.
/// </summary>
internal sealed class StartingPoints
{
    private const int Intervals = 32;

    private readonly double[] integrals = new double[Intervals + 1];
    private readonly double[] heights = new double[Intervals + 1];

    public StartingPoints(double[] series, double[] runningMean)
    {
        for (int knot = 0; knot <= Intervals; knot++)
        {
            double s = (double)knot / Intervals;
            integrals[knot] = s * Chebyshev.Evaluate(runningMean, s);
            heights[knot] = Chebyshev.Evaluate(series, s);
        }
    }

    /// <summary>Returns a point strictly between 0 and 1, for a target strictly between 0 and the whole integral.</summary>
    public double Near(double target)
    {
        int knot = 0;
        for (int stride = Intervals / 2; stride > 0; stride /= 2)
        {
            knot += integrals[knot + stride] <= target ? stride : 0;
        }

        double rise = integrals[knot + 1] - integrals[knot];
        double share = (target - integrals[knot]) / rise;

        // The cubic is the chord, bent so as to take the slope of the inverse at each end.
        double startBend = (rise * Intervals / heights[knot]) - 1;
        double endBend = (rise * Intervals / heights[knot + 1]) - 1;
        double cubic = share + (share * (1 - share) * (((1 - share) * startBend) - (share * endBend)));
        double point = (knot + (cubic is >= 0 and <= 1 ? cubic : share)) / Intervals;

        // Rounding can defeat the knots where the series is nearly 0. The search then starts as a bisection would.
        return point is > 0 and < 1 ? point : 0.5;
    }
}
