using System.Globalization;
using Variates.Compiler.Programs;

namespace Variates.Generator.Reading;

/// <summary>Spells a C# constant as the decimal that it was written as.</summary>
internal static class Numeral
{
    // Decimals of this many digits survive a trip through the type; with the greater count, every value of the type does.
    private const int FloatDigits = 6;
    private const int FloatRoundTripDigits = 9;
    private const int DoubleDigits = 15;
    private const int DoubleRoundTripDigits = 17;

    /// <summary>Returns null for NaN and for what is not a number.</summary>
    public static string? Of(object? value) => value switch
    {
        double number => double.IsNaN(number) ? null : Of(number),
        float number => float.IsNaN(number) ? null : Of(number),
        sbyte or byte or short or ushort or int or uint or long or ulong or decimal =>
            Convert.ToString(value, CultureInfo.InvariantCulture),
        _ => null,
    };

    /// <summary>Tries each length in turn, because the round-trip format differs between the runtimes that host a compiler.</summary>
    public static string Of(double value) => double.IsInfinity(value)
        ? Infinity(value)
        : Shortest(value, DoubleDigits, DoubleRoundTripDigits, text => DecimalText.RoundsTo(text, value));

    public static string Of(float value) => float.IsInfinity(value)
        ? Infinity(value)
        : Shortest(value, FloatDigits, FloatRoundTripDigits, text => DecimalText.RoundsTo(text, value));

    private static string Infinity(double value) => value > 0 ? "inf" : "-inf";

    private static string Shortest(double value, int fewest, int most, Func<string, bool> readsBack)
    {
        if (value == 0)
        {
            return "0";
        }

        for (int digits = fewest; ; digits++)
        {
            string text = value.ToString(FormattableString.Invariant($"G{digits}"), CultureInfo.InvariantCulture);
            if (digits == most || readsBack(text))
            {
                return text.Replace("E+", "e").Replace('E', 'e');
            }
        }
    }
}
