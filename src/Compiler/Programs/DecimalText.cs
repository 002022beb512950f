using System.Globalization;
using System.Numerics;

namespace Variates.Compiler.Programs;

/// <summary>
/// Decides in exact arithmetic whether a decimal numeral stands for a given binary number. <c>double.Parse</c> cannot tell:
/// on .NET Framework, where Visual Studio runs the generator, it is not correctly rounded, while the C# compiler is.
/// </summary>
internal static class DecimalText
{
    /// <summary>True if the finite <paramref name="value"/> is the nearest double to a numeral such as <c>-1.25E-07</c>.</summary>
    public static bool RoundsTo(string text, double value) =>
        RoundsTo(text, BitConverter.DoubleToInt64Bits(Math.Abs(value)), value < 0, 52, -1074);

    /// <summary>True if the finite <paramref name="value"/> is the nearest float to the numeral.</summary>
    public static bool RoundsTo(string text, float value) =>
        RoundsTo(text, BitConverter.ToInt32(BitConverter.GetBytes(Math.Abs(value)), 0), value < 0, 23, -149);

    private static bool RoundsTo(string text, long bits, bool negative, int fractionBits, int leastExponent)
    {
        (BigInteger digits, int decimalExponent) = Read(text);
        digits = negative ? -digits : digits;

        long hiddenBit = 1L << fractionBits;
        long fraction = bits & (hiddenBit - 1);
        int biasedExponent = (int)(bits >> fractionBits);
        long mantissa = biasedExponent == 0 ? fraction : fraction + hiddenBit;

        // The unit is a quarter of an ulp, because just below a power of two the numbers are twice as close.
        int binaryExponent = leastExponent + Math.Max(biasedExponent - 1, 0) - 2;
        BigInteger numeral = (digits * BigInteger.Pow(10, Math.Max(decimalExponent, 0))) << Math.Max(-binaryExponent, 0);
        BigInteger unit = BigInteger.Pow(10, Math.Max(-decimalExponent, 0)) << Math.Max(binaryExponent, 0);
        BigInteger low = unit * ((4 * mantissa) - (fraction == 0 && biasedExponent > 1 ? 1 : 2));
        BigInteger high = unit * ((4 * mantissa) + 2);

        // A tie goes to the even mantissa.
        return mantissa % 2 == 0 ? low <= numeral && numeral <= high : low < numeral && numeral < high;
    }

    private static (BigInteger Digits, int Exponent) Read(string text)
    {
        string[] parts = text.Split('e', 'E');
        int exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        int point = parts[0].IndexOf('.');
        int decimals = point < 0 ? 0 : parts[0].Length - point - 1;
        return (BigInteger.Parse(parts[0].Replace(".", string.Empty), CultureInfo.InvariantCulture), exponent - decimals);
    }
}
