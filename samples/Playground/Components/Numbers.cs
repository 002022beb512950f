using System.Globalization;

namespace Playground.Components;

internal static class Numbers
{
    /// <summary>Writes a number to so many significant digits, in a form that a law expression accepts.</summary>
    public static string Show(double value, int digits)
    {
        if (!double.IsFinite(value))
        {
            return double.IsNaN(value) ? "undefined" : value > 0 ? "inf" : "-inf";
        }

        string[] parts = value.ToString($"G{digits}", CultureInfo.InvariantCulture).Split('E');
        return parts is [string mantissa, string exponent] ? $"{mantissa}e{int.Parse(exponent, CultureInfo.InvariantCulture)}" : parts[0];
    }
}
