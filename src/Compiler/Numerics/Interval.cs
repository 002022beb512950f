namespace Variates.Compiler.Numerics;

/// <summary>
/// A closed interval that holds a value for certain: each operation rounds outward. An infinite end means that there is
/// no bound on that side, and NaN ends that there is no value.
/// </summary>
internal readonly record struct Interval(Wide Low, Wide High)
{
    /// <summary>2^-101, a bound on the relative error of one arithmetic operation on wide numbers.</summary>
    public const double ArithmeticError = 3.944304526105059e-31;

    /// <summary>Stands for a lower bound that overflowed.</summary>
    public static readonly Wide Huge = Wide.Scale(1, 1L << 60);

    /// <summary>Stands for an upper bound that underflowed.</summary>
    public static readonly Wide Tiny = 1 / Huge;

    public static Interval Entire => new(Wide.NegativeInfinity, Wide.PositiveInfinity);

    public static Interval Empty => new(Wide.NaN, Wide.NaN);

    public static Interval Unit => new(-1, 1);

    public static Interval Probability => new(0, 1);

    public bool IsEmpty => Low.IsNaN || High.IsNaN;

    public bool IsPoint => Low == High;

    public bool IsBounded => Low.IsFinite && High.IsFinite;

    public bool HasZero => Low.Sign <= 0 && High.Sign >= 0 && !IsEmpty;

    /// <summary>The greatest absolute value.</summary>
    public Wide Magnitude => Wide.Max(Wide.Abs(Low), Wide.Abs(High));

    public static implicit operator Interval(Wide value) => value.IsFinite ? new(value, value) : Outward(value, value);

    public static Interval operator -(Interval a) => new(-a.High, -a.Low);

    public static Interval operator +(Interval a, Interval b) => Outward(a.Low + b.Low, a.High + b.High);

    public static Interval operator -(Interval a, Interval b) => Outward(a.Low - b.High, a.High - b.Low);

    public static Interval operator *(Interval a, Interval b)
    {
        if (a.IsEmpty || b.IsEmpty)
        {
            return Empty;
        }

        if (a.Low.Sign >= 0)
        {
            return Outward(Times(b.Low.Sign >= 0 ? a.Low : a.High, b.Low, -1), Times(b.High.Sign >= 0 ? a.High : a.Low, b.High, 1));
        }

        if (a.High.Sign <= 0)
        {
            return -(-a * b);
        }

        if (b.Low.Sign >= 0 || b.High.Sign <= 0)
        {
            return b * a;
        }

        // Both intervals hold 0 inside them.
        Wide least = Wide.Min(Times(a.Low, b.High, -1), Times(a.High, b.Low, -1));
        Wide greatest = Wide.Max(Times(a.Low, b.Low, 1), Times(a.High, b.High, 1));
        return Outward(least, greatest);
    }

    public static Interval operator /(Interval a, Interval b) =>
        b.IsEmpty ? b
        : b.Low.Sign >= 0 && b.High.Sign > 0 ? a * Outward(1 / b.High, b.Low.IsZero ? Wide.PositiveInfinity : 1 / b.Low)
        : b.Low.Sign < 0 && b.High.Sign <= 0 ? -(a / -b)
        : a * Entire;

    public static Interval From(Wide low) => new(low, Wide.PositiveInfinity);

    /// <summary>The interval between two computed ends, each of which may be off by a relative <paramref name="error"/>.</summary>
    public static Interval Outward(Wide low, Wide high, double error = ArithmeticError) => new(Below(low, error), -Below(-high, error));

    public bool Contains(Wide value) => Low <= value && value <= High;

    public Interval Hull(Interval other) =>
        IsEmpty ? other : other.IsEmpty ? this : new(Wide.Min(Low, other.Low), Wide.Max(High, other.High));

    public Interval Intersect(Interval other)
    {
        Wide low = Wide.Max(Low, other.Low), high = Wide.Min(High, other.High);
        return low <= high ? new(low, high) : Empty;
    }

    /// <summary>Bounds on the lesser of a value in this interval and one in the other.</summary>
    public Interval Least(Interval other) => new(Wide.Min(Low, other.Low), Wide.Min(High, other.High));

    public override string ToString() => FormattableString.Invariant($"[{(double)Low:R}, {(double)High:R}]");

    private static Wide Below(Wide value, double error) =>
        value.IsFinite ? value - (Wide.Abs(value) * error) : value.Sign > 0 ? Huge : value;

    /// <summary>A product of ends, as a bound on the given side. An infinite end is never reached, so 0 times it is 0.</summary>
    private static Wide Times(Wide a, Wide b, int side)
    {
        int sign = a.Sign * b.Sign;
        Wide product = sign == 0 ? Wide.Zero : a * b;
        return product.IsZero && sign == side ? sign * Tiny : product;
    }
}
