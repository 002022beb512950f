using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Variates;

/// <summary>
/// The count, mean, variance and range of some numbers. Start from <c>default</c>, add a number with <c>+=</c>, and merge two
/// with <c>+</c>.
/// </summary>
/// <remarks>Deviations are taken from the mean (Chan, Golub and LeVeque), so a large offset does not cancel the variance.</remarks>
public readonly record struct Moments
{
    // Sums are split this many ways whatever the vector width, so that they round alike on every processor.
    private const int Lanes = 8;

    private readonly double _mean;
    private readonly double _minimum;
    private readonly double _maximum;

    /// <summary>Rebuilds moments from their parts, for instance after they have crossed a network.</summary>
    public Moments(long count, double mean, double sumOfSquares, double minimum, double maximum)
    {
        if (count < 0 || sumOfSquares < 0)
        {
            throw new ArgumentOutOfRangeException(count < 0 ? nameof(count) : nameof(sumOfSquares), "The value cannot be negative.");
        }

        if (count > 0)
        {
            (Count, _mean, SumOfSquares, _minimum, _maximum) = (count, mean, sumOfSquares, minimum, maximum);
        }
    }

    /// <summary>How many numbers there are.</summary>
    public long Count { get; }

    /// <summary>The sum of the squared deviations from the mean.</summary>
    public double SumOfSquares { get; }

    /// <summary>The mean, or NaN if there are no numbers.</summary>
    public double Mean => Count > 0 ? _mean : double.NaN;

    /// <summary>The unbiased sample variance, or NaN if there are fewer than two numbers.</summary>
    public double Variance => Count > 1 ? SumOfSquares / (Count - 1) : double.NaN;

    /// <summary>The least number, or NaN if there is none or any is NaN. Negative zero counts as less than zero.</summary>
    public double Minimum => Count > 0 ? _minimum : double.NaN;

    /// <summary>The greatest number, or NaN if there is none or any is NaN.</summary>
    public double Maximum => Count > 0 ? _maximum : double.NaN;

    /// <summary>Returns the moments with one more number.</summary>
    public static Moments operator +(Moments moments, double value) => moments + new Moments(1, value, 0, value, value);

    /// <summary>Returns the moments of both sets of numbers together.</summary>
    public static Moments operator +(Moments left, Moments right)
    {
        if (left.Count == 0 || right.Count == 0)
        {
            return left.Count == 0 ? right : left;
        }

        long count = left.Count + right.Count;
        double gap = right._mean - left._mean;
        double shift = gap * ((double)right.Count / count);
        return new Moments(
            count,
            left._mean + shift,
            left.SumOfSquares + right.SumOfSquares + (gap * shift * left.Count),
            Math.Min(left._minimum, right._minimum),
            Math.Max(left._maximum, right._maximum));
    }

    /// <summary>Returns the moments of <paramref name="values"/>, with the same bits on every processor.</summary>
    public static Moments Of(ReadOnlySpan<double> values)
    {
        int whole = values.Length & -Lanes;
        Moments moments = whole == 0 ? default : OfWholeLanes(values[..whole]);
        foreach (double value in values[whole..])
        {
            moments += value;
        }

        return moments;
    }

    private static Moments OfWholeLanes(ReadOnlySpan<double> values)
    {
        // Summing distances from the first value keeps the digits under a large offset, and makes the mean of a constant exact.
        Span<double> sums = stackalloc double[Lanes];
        var origin = new Vector<double>(values[0]);
        Vector<double> least = origin, greatest = origin, bitsInAny = origin, bitsInAll = origin;
        for (int lane = 0; lane < Lanes; lane += Vector<double>.Count)
        {
            Vector<double> sum = default;
            for (int i = lane; i < values.Length; i += Lanes)
            {
                Vector<double> x = Load(values, i);
                sum += x - origin;
                bitsInAny |= x;
                bitsInAll &= x;
#if NET9_0_OR_GREATER
                least = Vector.MinNative(least, x);
                greatest = Vector.MaxNative(greatest, x);
#else
                least = Vector.Min(least, x);
                greatest = Vector.Max(greatest, x);
#endif
            }

            MemoryMarshal.Cast<double, Vector<double>>(sums[lane..])[0] = sum;
        }

        // A processor's own minimum and maximum may return either of two zeros, and may drop a NaN. So each extreme takes
        // its sign from the sign bits of all the values, and a sum that is NaN starts a search for one.
        double minimum = least[0], maximum = greatest[0];
        bool anyNegative = false, allNegative = true;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            minimum = Math.Min(minimum, least[lane]);
            maximum = Math.Max(maximum, greatest[lane]);
            anyNegative |= double.IsNegative(bitsInAny[lane]);
            allNegative &= double.IsNegative(bitsInAll[lane]);
        }

        double mean = values[0] + (Total(sums) / values.Length);
        if (double.IsNaN(mean) && HasNaN(values))
        {
            return new Moments(values.Length, double.NaN, double.NaN, double.NaN, double.NaN);
        }

        double squares = SquaredDistances(values, mean);
        return new Moments(values.Length, mean, squares, WithSign(minimum, anyNegative), WithSign(maximum, allNegative));
    }

    private static double WithSign(double value, bool negative) => negative ? -Math.Abs(value) : Math.Abs(value);

    private static bool HasNaN(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (double.IsNaN(value))
            {
                return true;
            }
        }

        return false;
    }

    private static double SquaredDistances(ReadOnlySpan<double> values, double mean)
    {
        Span<double> sums = stackalloc double[Lanes];
        var centre = new Vector<double>(mean);
        for (int lane = 0; lane < Lanes; lane += Vector<double>.Count)
        {
            Vector<double> sum = default;
            for (int i = lane; i < values.Length; i += Lanes)
            {
                Vector<double> deviation = Load(values, i) - centre;
                sum += deviation * deviation;
            }

            MemoryMarshal.Cast<double, Vector<double>>(sums[lane..])[0] = sum;
        }

        return Total(sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(ReadOnlySpan<double> values, int index) =>
        Unsafe.ReadUnaligned<Vector<double>>(ref Unsafe.As<double, byte>(ref Unsafe.Add(ref MemoryMarshal.GetReference(values), index)));

    private static double Total(ReadOnlySpan<double> sums) =>
        sums[0] + sums[1] + (sums[2] + sums[3]) + (sums[4] + sums[5] + (sums[6] + sums[7]));
}
