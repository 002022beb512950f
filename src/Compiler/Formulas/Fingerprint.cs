using Variates.Compiler.Numerics;

namespace Variates.Compiler.Formulas;

/// <summary>
/// A 128-bit hash of a formula's structure, which stands for it in comparisons: a derivative shares its subtrees so
/// heavily that walking two of them side by side would take exponential time. It is the same in every process.
/// </summary>
internal readonly record struct Fingerprint(ulong First, ulong Second) : IComparable<Fingerprint>
{
    // 2^64 over the golden ratio, which keeps zero from being a fixed point of the mixing.
    private const ulong Golden = 0x9E3779B97F4A7C15;

    public static Fingerprint Of(string name)
    {
        Fingerprint result = default;
        foreach (char letter in name)
        {
            result = result.With(letter);
        }

        return result;
    }

    public static Fingerprint Of(Wide value)
    {
        if (value.IsZero || !value.IsFinite)
        {
            return default(Fingerprint).With(value.IsNaN ? 3UL : (ulong)(value.Sign + 1));
        }

        Wide mantissa = Wide.Scale(value, -value.Exponent);
        double head = (double)mantissa, tail = (double)(mantissa - head);
        return new Fingerprint(Bits(head), Bits(tail)).With(unchecked((ulong)value.Exponent));
    }

    public Fingerprint With(ulong word) => With(new Fingerprint(word, 0));

    public Fingerprint With(Fingerprint other)
    {
        unchecked
        {
            ulong first = Mix(Mix(First + Golden) + other.First);
            ulong second = Mix(Mix(Second + first) + other.Second);
            return new(first + second, second);
        }
    }

    public int CompareTo(Fingerprint other) => First != other.First ? First.CompareTo(other.First) : Second.CompareTo(other.Second);

    public override int GetHashCode() => unchecked((int)First);

    private static ulong Bits(double value) => value == 0 ? 0 : unchecked((ulong)BitConverter.DoubleToInt64Bits(value));

    // The finalizer of SplitMix64.
    private static ulong Mix(ulong z)
    {
        unchecked
        {
            z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
            z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
            return z ^ (z >> 31);
        }
    }
}
