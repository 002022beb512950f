using System.ComponentModel;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace Variates.CompilerServices;

/// <summary>Checks the arguments of generated members. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Arguments
{
    /// <summary>Returns the exception for a value that is not in a range, which is given in words.</summary>
    public static ArgumentOutOfRangeException OutOfRange(string name, double value, string range) =>
        new(name, value, $"The value must be {range}.");

    /// <summary>Returns the exception for values that each lie in their range, but never occur together.</summary>
    public static ArgumentOutOfRangeException Incompatible(string names) =>
        new(names, "The values cannot occur together: one lies outside the support that the others leave it.");

    /// <summary>Returns the exception for a value that fails a condition, which is given as a sentence.</summary>
    public static ArgumentOutOfRangeException Unmet(string name, double? value, string condition) => new(name, value, condition);

    /// <summary>Returns a draw, unless it has reached the limit at which its sampler saturates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Representable(double draw, double limit, string names, string variable) =>
        Math.Abs(draw) < limit ? draw : throw Overflow(limit, names, variable);

    /// <summary>Requires that no draw have reached the limit at which its sampler saturates.</summary>
    public static void Representable(ReadOnlySpan<double> draws, double limit, string names, string variable)
    {
        double greatest = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(limit) - 1);
        if (FirstOutside(draws, -greatest, greatest) >= 0)
        {
            throw Overflow(limit, names, variable);
        }
    }

    /// <summary>Requires that every value lie in a closed range, which is also given in words.</summary>
    public static void Within(ReadOnlySpan<double> values, double low, double high, string name, string range)
    {
        if (FirstOutside(values, low, high) is >= 0 and int index)
        {
            throw OutOfRange(name, values[index], range);
        }
    }

    /// <summary>Returns the index of the first value that is 0, or -1.</summary>
    public static int FirstZero(ReadOnlySpan<double> values)
    {
        int index = 0;
        foreach (Vector<double> lanes in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            if (Vector.EqualsAny(lanes, Vector<double>.Zero))
            {
                break;
            }

            index += Vector<double>.Count;
        }

        while (index < values.Length && values[index] != 0)
        {
            index++;
        }

        return index < values.Length ? index : -1;
    }

    /// <summary>Refuses inputs that the draws would overwrite before they are read.</summary>
    public static void SameOrApart<T>(ReadOnlySpan<T> inputs, Span<T> into, string name)
    {
        if (inputs.Overlaps(into, out int offset) && offset != 0)
        {
            throw new ArgumentException("The span overlaps the draws without being the same span.", name);
        }
    }

    /// <summary>Returns the value, unless it is NaN.</summary>
    public static double Number(double value, string name) => double.IsNaN(value) ? throw OutOfRange(name, value, "a number") : value;

    /// <summary>Returns the value, if it is from 0 to 1.</summary>
    public static double Probability(double value, string name) =>
        value is >= 0 and <= 1 ? value : throw OutOfRange(name, value, "from 0 to 1");

    /// <summary>Requires that a span have so many elements for each draw.</summary>
    public static void Length(int length, int draws, int each, string name)
    {
        if (length != (long)draws * each)
        {
            throw new ArgumentException(Invariant($"The span has {length} elements, but {draws} draws need {(long)draws * each}."), name);
        }
    }

    private static ArgumentOutOfRangeException Overflow(double limit, string names, string variable) =>
        new(names, Invariant($"At these values a draw of {variable} reached ±{limit}, which is the most that its type can hold."));

    /// <summary>Returns the index of the first value that is NaN or outside a closed range, or -1.</summary>
    private static int FirstOutside(ReadOnlySpan<double> values, double low, double high)
    {
        int index = 0;
        Vector<double> lows = new(low), highs = new(high);
        foreach (Vector<double> lanes in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            if (!Vector.GreaterThanOrEqualAll(lanes, lows) || !Vector.LessThanOrEqualAll(lanes, highs))
            {
                break;
            }

            index += Vector<double>.Count;
        }

        while (index < values.Length && values[index] >= low && values[index] <= high)
        {
            index++;
        }

        return index < values.Length ? index : -1;
    }
}
