namespace Variates.Compiler.Inversion;

/// <summary>The spacing of doubles, which .NET Standard 2.0 does not tell.</summary>
internal static class Doubles
{
    public static bool IsFinite(double x) => x - x == 0;

    public static double Next(double x) => x == 0 ? double.Epsilon : BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(x) + (x > 0 ? 1 : -1));

    public static double Previous(double x) => -Next(-x);

    /// <summary>The distance to the next double toward 0.</summary>
    public static double Ulp(double x) => Math.Abs(x) - Previous(Math.Abs(x));

    /// <summary>2^exponent, for a normal result.</summary>
    public static double Power(int exponent) => BitConverter.Int64BitsToDouble((1023L + exponent) << 52);
}
