using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>
/// Finds G(u), the least x whose CDF exceeds u, in a law that has been tabulated. It first narrows a bracket at the knots, which
/// finds any atom exactly. Between knots it takes Newton steps on the logarithm of the nearer tail, and halves where they are slow.
/// </summary>
internal struct QuantileSearch(Mixture law, SolverMemory memory, double u)
{
    /// <summary>Doubling outward reaches any integer, and halving comes back, in this many steps.</summary>
    private const int MostKnots = 4096;

    private readonly bool upper = u > 0.5;
    private readonly double target = Math.Min(u, 1 - u);
    private Bracket bracket = new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>How far the CDF is above u at the ends of the bracket.</summary>
    private double atLow = -u, atHigh = 1 - u;

    /// <summary>The quantile, or NaN after a failure.</summary>
    public double Run()
    {
        double x = law.DirectQuantile(memory, u);
        x = double.IsNaN(x) ? Search() : x;
        return memory.HasFailed ? double.NaN : double.IsInfinity(x) ? memory.Fail(Failure.Overflow) : x;
    }

    private double Search()
    {
        for (int round = 0; law.Knot(memory, bracket, round) is var knot && !double.IsNaN(knot); round++)
        {
            if (round == MostKnots || double.IsNaN(Try(knot)))
            {
                return memory.Fail(Failure.Unresolved);
            }
        }

        // An atom at the upper end holds u if the CDF just below it does not exceed u.
        if (law.StateIn(memory).HasAtoms && !bracket.IsClosed && !double.IsInfinity(bracket.High))
        {
            Try(Bracket.Previous(bracket.High));
        }

        return Solve();
    }

    private double Solve()
    {
        double x = bracket.Low + ((bracket.High - bracket.Low) * (atLow / (atLow - atHigh)));
        double lastMiss = double.PositiveInfinity, missBefore = double.PositiveInfinity;
        for (int step = 0; step < Bracket.MostSteps && !bracket.IsClosed; step++)
        {
            x = bracket.Holds(x) ? x : bracket.Middle();
            double tail = Try(x);
            if (double.IsNaN(tail))
            {
                break;
            }

            // Where there is no density, x is in a gap of the support, however well its tail fits.
            double density = law.StateIn(memory).HasDensity ? (double)law.Density(memory, x) : 0;
            if (density > 0 && Math.Abs(tail - target) <= law.Accuracy.OfRoots * target)
            {
                return x;
            }

            double logRatio = DoubleMath.Log1p((tail - target) / target), miss = Math.Abs(logRatio);
            x = miss < missBefore / 2 ? NewtonStep(x, (upper ? logRatio : -logRatio) * (tail / density)) : double.NaN;
            (missBefore, lastMiss) = (lastMiss, miss);
        }

        return !bracket.IsClosed ? memory.Fail(Failure.Unresolved) : double.IsInfinity(bracket.Low) ? bracket.Low : bracket.High;
    }

    /// <summary>A step toward 0 that overshoots is taken in the logarithm of x, in which the tail beside a pole is a line.</summary>
    private readonly double NewtonStep(double x, double step)
    {
        double next = x + step;
        if (next == x)
        {
            return x == bracket.High ? Bracket.Previous(x) : -Bracket.Previous(-x);
        }

        return bracket.Holds(next) ? next : x * DoubleMath.Exp(step / x);
    }

    /// <summary>Moves an end of the bracket to x, and returns the tail there.</summary>
    private double Try(double x)
    {
        double tail = law.Tail(memory, x, upper), excess = upper ? target - tail : tail - target;
        if (excess > 0)
        {
            (bracket.High, atHigh) = (x, excess);
        }
        else if (excess <= 0)
        {
            (bracket.Low, atLow) = (x, excess);
        }

        return tail;
    }
}
