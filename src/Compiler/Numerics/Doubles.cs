namespace Variates.Compiler.Numerics;

/// <summary>The spacing of doubles, which .NET Standard 2.0 does not tell.</summary>
internal static class Doubles
{
    // A float has 29 bits fewer than a double.
    private const double UlpRatio = 1 << 29;

    public static bool IsFinite(double x) => x - x == 0;

    public static double Next(double x) =>
        x == 0 ? double.Epsilon : BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(x) + (x > 0 ? 1 : -1));

    public static double Previous(double x) => -Next(-x);

    /// <summary>The distance to the next double toward 0.</summary>
    public static double Ulp(double x) => Math.Abs(x) - Previous(Math.Abs(x));

    public static double FloatUlp(double x) => Math.Max(Ulp(x) * UlpRatio, float.Epsilon);

    /// <summary>Returns the least finite float that is not below x.</summary>
    public static double CeilingFloat(double x)
    {
        double nearest = (float)Math.Max(x, float.MinValue);
        return nearest >= x ? nearest : (float)(nearest + FloatUlp(nearest > 0 ? Next(nearest) : nearest));
    }

    /// <summary>2^exponent, for a normal result.</summary>
    public static double Power(int exponent) => BitConverter.Int64BitsToDouble((1023L + exponent) << 52);
}
