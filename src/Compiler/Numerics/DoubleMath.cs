namespace Variates.Compiler.Numerics;

/// <summary>
/// Exponentials and logarithms of doubles, to about 1 ulp. Those of <see cref="Math"/> come from the C library of the
/// host and differ between systems in the last bit; these use only + - * /.
/// </summary>
internal static class DoubleMath
{
    public const double Sqrt2 = 1.4142135623730951;

    // ln 2 as a head of 32 bits, whose multiples are exact, and the rest.
    private const double Ln2Head = 0.6931471803691238;
    private const double Ln2Rest = 1.9082149292705877e-10;
    private const double Ln2 = 0.6931471805599453;
    private const double Log2OfE = 1.4426950408889634;
    private const double Log2OfERest = 2.0355273740931033e-17;

    // Beyond 2^1100 and 2^-1100 a double has overflowed or underflowed.
    private const double GreatestOctaves = 1100;
    private const double LeastNormal = 2.2250738585072014e-308;
    private const int MantissaBits = 52;
    private const int ExponentBias = 1023;

    public static double Exp(double x)
    {
        double octaves = Math.Round(x * Log2OfE);
        if (!(Math.Abs(octaves) < GreatestOctaves))
        {
            return Saturate(x);
        }

        double head = x - (octaves * Ln2Head), rest = octaves * Ln2Rest;
        return Scale(1 + (head + (ExpCurvature(head - rest) - rest)), (int)octaves);
    }

    public static double Exp2(double x)
    {
        double octaves = Math.Round(x);
        if (!(Math.Abs(octaves) < GreatestOctaves))
        {
            return Saturate(x);
        }

        double r = (x - octaves) * Ln2;
        return Scale(1 + (r + ExpCurvature(r)), (int)octaves);
    }

    public static double Expm1(double x)
    {
        double octaves = Math.Round(x * Log2OfE);
        if (!(Math.Abs(octaves) <= MantissaBits))
        {
            return Exp(x) - 1;
        }

        double head = x - (octaves * Ln2Head), rest = octaves * Ln2Rest, power = PowerOfTwo((int)octaves);
        return power - 1 + (power * head) + (power * (ExpCurvature(head - rest) - rest));
    }

    public static double Log(double x)
    {
        if (!(x > 0 && x <= double.MaxValue))
        {
            return LogOfSpecial(x);
        }

        double t = Mantissa(x, out int octaves) - 1;
        return (octaves * Ln2Head) + (t + (LogCurvature(t) + (octaves * Ln2Rest)));
    }

    public static double Log2(double x)
    {
        if (!(x > 0 && x <= double.MaxValue))
        {
            return LogOfSpecial(x);
        }

        double t = Mantissa(x, out int octaves) - 1, first = t * Log2OfE;
        double rest = DoubleDouble.ProductError(t, Log2OfE, first) + (t * Log2OfERest) + (LogCurvature(t) * Log2OfE);
        return octaves + (first + rest);
    }

    public static double Log1p(double x)
    {
        double sum = 1 + x;
        if (sum > Sqrt2 / 2 && sum < Sqrt2)
        {
            return x + LogCurvature(x);
        }

        if (!(sum > 0 && sum <= double.MaxValue))
        {
            return LogOfSpecial(sum);
        }

        double t = Mantissa(sum, out int octaves) - 1, lost = DoubleDouble.SumError(1, x, sum) / sum;
        return (octaves * Ln2Head) + (t + (LogCurvature(t) + ((octaves * Ln2Rest) + lost)));
    }

    // exp(r) - 1 - r for |r| <= ln 2 / 2, by Taylor's series to r^14 in Estrin's order.
    private static double ExpCurvature(double r)
    {
        double r2 = r * r, r4 = r2 * r2;
        double low = (1.0 / 6) + (r * (1.0 / 24)) + (r2 * ((1.0 / 120) + (r * (1.0 / 720))));
        double middle = (1.0 / 5040) + (r * (1.0 / 40320)) + (r2 * ((1.0 / 362880) + (r * (1.0 / 3628800))));
        double high = (1.0 / 39916800) + (r * (1.0 / 479001600)) + (r2 * ((1.0 / 6227020800) + (r * (1.0 / 87178291200))));
        return r2 * (0.5 + (r * (low + (r4 * (middle + (r4 * high))))));
    }

    // log(1 + t) - t for 1 + t between 1 / sqrt(2) and sqrt(2), from the series of 2 atanh(s), s = t / (2 + t).
    private static double LogCurvature(double t)
    {
        double s = t / (2 + t), z = s * s, z2 = z * z, half = 0.5 * t * t;
        double even = (2.0 / 3) + (z2 * ((2.0 / 7) + (z2 * ((2.0 / 11) + (z2 * ((2.0 / 15) + (z2 * (2.0 / 19))))))));
        double odd = (2.0 / 5) + (z2 * ((2.0 / 9) + (z2 * ((2.0 / 13) + (z2 * ((2.0 / 17) + (z2 * (2.0 / 21))))))));
        return (s * (half + (z * even) + (z2 * odd))) - half;
    }

    // x / 2^octaves, between 1 / sqrt(2) and sqrt(2).
    private static double Mantissa(double x, out int octaves)
    {
        int lift = x < LeastNormal ? MantissaBits : 0;
        long bits = BitConverter.DoubleToInt64Bits(x * PowerOfTwo(lift));
        long exponent = (bits - BitConverter.DoubleToInt64Bits(Sqrt2 / 2)) >> MantissaBits;
        octaves = (int)exponent - lift;
        return BitConverter.Int64BitsToDouble(bits - (exponent << MantissaBits));
    }

    // In two factors, so that neither leaves the range of double before the result does.
    private static double Scale(double x, int octaves) => x * PowerOfTwo(octaves >> 1) * PowerOfTwo(octaves - (octaves >> 1));

    private static double PowerOfTwo(int exponent) => BitConverter.Int64BitsToDouble((long)(ExponentBias + exponent) << MantissaBits);

    private static double Saturate(double x) => x > 0 ? double.PositiveInfinity : x < 0 ? 0 : x;

    private static double LogOfSpecial(double x) => x == 0 ? double.NegativeInfinity : x > 0 ? x : double.NaN;
}
