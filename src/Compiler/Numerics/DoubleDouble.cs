using System.Runtime.CompilerServices;

namespace Variates.Compiler.Numerics;

/// <summary>
/// An unevaluated sum of two doubles (Dekker 1971), with no care for overflow, infinities or NaN. It is the inside of
/// the functions of <see cref="WideMath"/>, once they have reduced their argument to a moderate size.
/// </summary>
internal readonly struct DoubleDouble(double high, double low)
{
    // Dekker's constant, 2^27 + 1, which cuts a double into halves whose products are exact.
    private const double Splitter = 134217729;

    public readonly double High = high;
    public readonly double Low = low;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator DoubleDouble(double value) => new(value, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator -(DoubleDouble a) => new(-a.High, -a.Low);

    /// <summary>Adds with an error relative to the larger operand, not to the sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        double sum = a.High + b.High;
        return Normalize(sum, SumError(a.High, b.High, sum) + (a.Low + b.Low));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + new DoubleDouble(-b.High, -b.Low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        double product = a.High * b.High;
        return Normalize(product, ProductError(a.High, b.High, product) + ((a.High * b.Low) + (a.Low * b.High)));
    }

    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        double quotient = a.High / b.High;
        double product = quotient * b.High;
        double rest = a.High - product - ProductError(quotient, b.High, product) + a.Low - (quotient * b.Low);
        return Normalize(quotient, rest / b.High);
    }

    /// <summary>Sums coefficients[i] * x^i. Terms from <paramref name="wideTerms"/> on are small enough for plain doubles.</summary>
    public static DoubleDouble Polynomial(DoubleDouble[] coefficients, int wideTerms, DoubleDouble x)
    {
        double tail = 0;
        for (int i = coefficients.Length - 1; i >= wideTerms; i--)
        {
            tail = (tail * x.High) + coefficients[i].High;
        }

        DoubleDouble sum = tail;
        for (int i = wideTerms - 1; i >= 0; i--)
        {
            sum = (sum * x) + coefficients[i];
        }

        return sum;
    }

    /// <summary>Returns a + b - sum exactly, where sum is a + b rounded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SumError(double a, double b, double sum)
    {
        double share = sum - a;
        return a - (sum - share) + (b - share);
    }

    /// <summary>Returns a * b - product exactly, where product is a * b rounded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ProductError(double a, double b, double product)
    {
        double spreadA = Splitter * a, spreadB = Splitter * b;
        double headA = spreadA - (spreadA - a), headB = spreadB - (spreadB - b);
        double tailA = a - headA, tailB = b - headB;
        return (headA * headB) - product + (headA * tailB) + (tailA * headB) + (tailA * tailB);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble Normalize(double large, double small)
    {
        double sum = large + small;
        return new(sum, small - (sum - large));
    }
}
