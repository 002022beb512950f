using System.Globalization;

namespace Variates.Compiler.Numerics;

// Conversion from and to decimal. It does its own arithmetic, because .NET Framework neither parses nor prints
// doubles with correct rounding, and a build must give the same tables under every host.
internal readonly partial struct Wide
{
    private const double Log10Of2 = 0.30102999566398120;
    private const double LeastNormal = 2.2250738585072014e-308;
    private const double TwoTo53 = 9007199254740992;

    // Digits past these cannot change a double-double.
    private const int ParsedDigits = 36;

    // A decimal exponent that is already beyond the range, and still far from overflowing a long.
    private const long ExponentLimit = 800_000_000_000_000_000;

    /// <summary>Reads a numeral such as -12.5e-400 at full width.</summary>
    /// <exception cref="FormatException">The text is not a decimal numeral.</exception>
    public static Wide Parse(string text)
    {
        int at = 0;
        bool negative = ReadSign(text, ref at), afterPoint = false, anyDigit = false;
        Wide digits = Zero;
        long exponent = 0;
        int significant = 0, zeros = 0;
        for (; at < text.Length && (IsDigit(text[at]) || (text[at] == '.' && !afterPoint)); at++)
        {
            if (text[at] == '.')
            {
                afterPoint = true;
                continue;
            }

            // Trailing zeros go into the exponent, so that 0.8 and 0.80 are the same number to the last bit.
            anyDigit = true;
            exponent -= afterPoint ? 1 : 0;
            if (text[at] == '0' || significant + zeros >= ParsedDigits)
            {
                zeros += significant > 0 ? 1 : 0;
                continue;
            }

            digits = TimesPowerOfTen(digits, zeros + 1) + (text[at] - '0');
            significant += zeros + 1;
            zeros = 0;
        }

        if (!anyDigit || !TryReadExponent(text, at, out long written))
        {
            throw new FormatException($"'{text}' is not a decimal numeral.");
        }

        Wide size = digits.IsZero ? Zero : TimesPowerOfTen(digits, exponent + zeros + written);
        return negative ? -size : size;
    }

    /// <summary>Reads a double as the shortest decimal that rounds to it: 0.1 becomes one tenth.</summary>
    public static Wide FromDecimal(double value)
    {
        double size = Math.Abs(value);
        if (value - value != 0 || (size <= TwoTo53 && Math.Floor(size) == size))
        {
            return value;
        }

        // A normal double keeps any 15 digits, so rounding it to 15 finds every shorter numeral too.
        for (int count = size < LeastNormal ? 1 : 15; count <= 17; count++)
        {
            (long digits, long exponent) = RoundToDigits(size, count);
            Wide candidate = TimesPowerOfTen(FromInteger(digits), exponent);
            if ((double)candidate == size)
            {
                return value < 0 ? -candidate : candidate;
            }
        }

        return value;
    }

    /// <summary>Writes six significant digits, or all of an integer below 1e15, for messages.</summary>
    public override string ToString() => ToString(IsInteger && Abs(this) < 1e15 && Abs(this) >= 1e6 ? 15 : 6);

    /// <summary>Writes up to <paramref name="count"/> significant digits, from 1 to 18.</summary>
    public string ToString(int count)
    {
        if (!IsFinite || IsZero)
        {
            return IsNaN ? "NaN" : IsZero ? "0" : high > 0 ? "inf" : "-inf";
        }

        (long rounded, long exponent) = RoundToDigits(Abs(this), count);
        string digits = rounded.ToString(CultureInfo.InvariantCulture);
        long leading = exponent + digits.Length - 1;
        string size = leading < -4 || leading >= Math.Max(count, 6)
            ? digits.Insert(1, digits.Length > 1 ? "." : "") + "e" + leading.ToString(CultureInfo.InvariantCulture)
            : exponent >= 0 ? digits + new string('0', (int)exponent)
            : leading >= 0 ? digits.Insert((int)leading + 1, ".")
            : "0." + new string('0', (int)(-leading - 1)) + digits;
        return high < 0 ? "-" + size : size;
    }

    // Returns digits without trailing zeros, such that size is about digits * 10^exponent.
    private static (long Digits, long Exponent) RoundToDigits(Wide size, int count)
    {
        long exponent = (long)Math.Floor(size.Exponent * Log10Of2) - count + 1;
        Wide scaled = TimesPowerOfTen(size, -exponent), limit = WideMath.Pow(10, count);
        for (; scaled >= limit && scaled.IsFinite; exponent++)
        {
            scaled /= 10;
        }

        for (; scaled * 10 < limit && !scaled.IsZero; exponent--)
        {
            scaled *= 10;
        }

        long digits = scaled.IsFinite ? Math.Max(1, Floor(scaled + 0.5).ToInteger()) : 1;
        for (; digits % 10 == 0; exponent++)
        {
            digits /= 10;
        }

        return (digits, exponent);
    }

    private static Wide TimesPowerOfTen(Wide value, long exponent) =>
        exponent >= 0 ? value * WideMath.Pow(10, exponent) : value / WideMath.Pow(10, -exponent);

    private static bool IsDigit(char c) => c is >= '0' and <= '9';

    /// <summary>Moves past a sign if there is one, and returns whether it is a minus.</summary>
    private static bool ReadSign(string text, ref int at) => at < text.Length && text[at] is '+' or '-' && text[at++] == '-';

    private static bool TryReadExponent(string text, int at, out long exponent)
    {
        exponent = 0;
        if (at == text.Length)
        {
            return true;
        }

        if (text[at++] is not ('e' or 'E'))
        {
            return false;
        }

        bool negative = ReadSign(text, ref at);
        int start = at;
        for (; at < text.Length && IsDigit(text[at]); at++)
        {
            exponent = Math.Min((exponent * 10) + (text[at] - '0'), ExponentLimit);
        }

        exponent = negative ? -exponent : exponent;
        return at > start && at == text.Length;
    }
}
