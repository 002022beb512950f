using static Variates.Compiler.Numerics.DoubleMath;

namespace Variates.Compiler.Routines;

/// <summary>A function that rises through 0 at a quantile: the logarithm of a tail, less that of its target.</summary>
internal interface IExcess
{
    double At(double x);

    /// <summary>The reciprocal of the derivative at x, where the value is <paramref name="excess"/>.</summary>
    double Reach(double x, double excess);
}

/// <summary>How far the CDF of a family is above a target.</summary>
internal readonly struct TailExcess(FamilyLaw law, FamilyArguments args, Tail target) : IExcess
{
    public double At(double x) => law.TailAt(x, args).Excess(target);

    public double Reach(double x, double excess) =>
        Exp(target.Size.Logarithm + (target.IsUpper ? -excess : excess) - law.LogDensity(x, args));
}

/// <summary>Searches for a quantile in a bounded number of steps. The result is NaN if the function is.</summary>
internal static class RootSearch
{
    /// <summary>Halving the doubles between two bounds takes 64 steps, and at least every third step is such a halving.</summary>
    private const int MostSteps = 250;

    /// <summary>A Newton step from an excess this small leaves about its square.</summary>
    private const double Settled = 1e-9;

    /// <summary>
    /// Newton's method inside a bracket. With a finite <paramref name="origin"/> it works in the logarithm of the distance from
    /// there, in which the tail at an end of a support is close to a straight line.
    /// </summary>
    public static double Root<T>(in T function, double low, double high, double start, double origin) where T : struct, IExcess
    {
        double x = start > low && start < high ? start : Middle(low, high);
        double lastSize = double.PositiveInfinity;
        double sizeBefore = double.PositiveInfinity;
        for (int count = 0; count < MostSteps; count++)
        {
            double excess = function.At(x);
            if (double.IsNaN(excess) || excess == 0)
            {
                return excess == 0 ? x : excess;
            }

            (low, high) = excess > 0 ? (low, x) : (x, high);
            double size = Math.Abs(excess);
            double next = Advance(x, -excess * function.Reach(x, excess), origin);
            if (size < Settled || (next == x && size < 1))
            {
                return next >= low && next <= high ? next : x;
            }

            bool progressing = next > low && next < high && size <= 0.5 * sizeBefore;
            x = progressing ? next : Middle(low, high);
            if (!(x > low && x < high))
            {
                return high;
            }

            (sizeBefore, lastSize) = (lastSize, size);
        }

        return double.NaN;
    }

    /// <summary>
    /// The least whole number from low to high with a positive excess, by strides that double from a guess, then by halving.
    /// </summary>
    public static double Count<T>(in T function, double low, double high, double guess) where T : struct, IExcess
    {
        // Beyond 2^53 not every whole number is a double, and a stride must be at least this share of its start.
        const double Spacing = 2.3e-16;
        const double LongestStride = 1L << 60;
        double k = guess >= low ? Math.Min(Math.Floor(guess), Math.Min(high, double.MaxValue)) : low;
        double stride = Math.Max(1, Math.Ceiling(Math.Abs(k) * Spacing));
        double below = low - 1;
        for (int count = 0; count < MostSteps; count++)
        {
            double excess = k >= high ? 1 : function.At(k);
            if (double.IsNaN(excess))
            {
                return excess;
            }

            (below, high) = excess > 0 ? (below, k) : (k, high);
            double next = excess > 0 ? k - stride : k + stride;
            bool striding = next > below && next < high && stride < LongestStride;
            k = striding ? next : Math.Max(below + 1, Math.Floor(below > 0 ? Middle(below, high) : 0.5 * (below + high)));
            stride = striding ? 2 * stride : double.PositiveInfinity;
            if (!(k > below && k < high))
            {
                return high;
            }
        }

        return double.NaN;
    }

    private static double Advance(double x, double step, double origin)
    {
        double distance = x - origin;
        if (double.IsInfinity(distance) || distance == 0)
        {
            return x + step;
        }

        double growth = step / distance;
        return growth < -0.5 ? origin + (distance * Exp(growth)) : x + (distance * Expm1(growth));
    }

    /// <summary>The double with as many doubles between it and either bound.</summary>
    private static double Middle(double low, double high)
    {
        long lowRank = Rank(low);
        long highRank = Rank(high);
        long middle = (lowRank >> 1) + (highRank >> 1) + (lowRank & highRank & 1);
        return middle < 0 ? -BitConverter.Int64BitsToDouble(-middle) : BitConverter.Int64BitsToDouble(middle);
    }

    private static long Rank(double x) => x < 0 ? -BitConverter.DoubleToInt64Bits(-x) : BitConverter.DoubleToInt64Bits(Math.Abs(x));
}
