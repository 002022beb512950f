using System.ComponentModel;
using static System.FormattableString;

namespace Variates.CompilerServices;

/// <summary>Checks the arguments of generated members. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Arguments
{
    /// <summary>Returns the exception for a value that is not in a range, which is given in words.</summary>
    public static ArgumentOutOfRangeException OutOfRange(string name, double value, string range) => new(name, value, $"The value must be {range}.");

    /// <summary>Returns the exception for values that each lie in their range, but never occur together.</summary>
    public static ArgumentOutOfRangeException Incompatible(string names) =>
        new(names, "The values cannot occur together: one lies outside the support that the others leave it.");

    /// <summary>Returns the value, unless it is NaN.</summary>
    public static double Number(double value, string name) => double.IsNaN(value) ? throw OutOfRange(name, value, "a number") : value;

    /// <summary>Returns the value, if it is from 0 to 1.</summary>
    public static double Probability(double value, string name) => value is >= 0 and <= 1 ? value : throw OutOfRange(name, value, "from 0 to 1");

    /// <summary>Requires that a span have so many elements for each draw.</summary>
    public static void Length(int length, int draws, int each, string name)
    {
        if (length != (long)draws * each)
        {
            throw new ArgumentException(Invariant($"The span has {length} elements, but {draws} draws need {(long)draws * each}."), name);
        }
    }
}
