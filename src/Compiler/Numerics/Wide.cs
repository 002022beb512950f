using System.Runtime.CompilerServices;

namespace Variates.Compiler.Numerics;

/// <summary>
/// The build-time number: a double-double (about 32 digits) times a power of two of its own, so that x^399 does not
/// overflow and exp(-800) does not underflow. It uses only + - * / on doubles, and so is the same on every system.
/// </summary>
internal readonly partial struct Wide : IEquatable<Wide>, IComparable<Wide>
{
    // The value is (high + low) * 2^(Step * scale). Rescaling is rare, which keeps ordinary arithmetic at double-double speed.
    private const int Step = 512;
    private const double StepUp = 1.3407807929942597e154; // 2^512
    private const double StepDown = 1 / StepUp;
    private const double Greatest = 1.157920892373162e77; // 2^256
    private const double Least = 1 / Greatest;

    // Past 2^(2^61) a value counts as infinite, or as zero.
    private const long ScaleLimit = 1L << 52;

    private readonly double high;
    private readonly double low;
    private readonly long scale;

    private Wide(double high, double low, long scale)
    {
        this.high = high;
        this.low = low;
        this.scale = scale;
    }

    public static Wide Zero => default;

    public static Wide One => new(1, 0, 0);

    public static Wide NaN => new(double.NaN, 0, 0);

    public static Wide PositiveInfinity => new(double.PositiveInfinity, 0, 0);

    public static Wide NegativeInfinity => new(double.NegativeInfinity, 0, 0);

    public bool IsNaN => double.IsNaN(high);

    // netstandard2.0 has no double.IsFinite. Here and below the test is x - x, which is 0 for a finite x and NaN for any other.
    public bool IsFinite => high - high == 0;

    public bool IsZero => high == 0;

    public bool IsInteger => IsFinite && Floor(this) == this;

    /// <summary>-1, 0 or 1; 0 for NaN.</summary>
    public int Sign => high > 0 ? 1 : high < 0 ? -1 : 0;

    /// <summary>The floor of the base-2 logarithm of the leading double, for a finite value other than 0.</summary>
    public long Exponent => (scale * Step) + ((BitConverter.DoubleToInt64Bits(high) >> 52) & 0x7FF) - 1023;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Wide(double value) => Make(value, 0, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Wide(DoubleDouble value) => Make(value.High, value.Low, 0);

    /// <summary>Rounds to the nearest double, which may be 0 or infinite.</summary>
    public static explicit operator double(Wide value) => value.scale switch
    {
        0 => value.high,
        1 => value.high * StepUp,
        2 => value.high * StepUp * StepUp,
        -1 => value.high * StepDown,
        -2 => RoundNearUnderflow(value.high, value.low),
        > 0 => value.high * double.PositiveInfinity,
        _ => 0,
    };

    public static Wide operator -(Wide a) => new(-a.high, -a.low, a.scale);

    public static Wide operator +(Wide a, Wide b)
    {
        if (a.scale != b.scale)
        {
            return AddUnequalScales(a, b);
        }

        double sum = a.high + b.high;
        if (sum - sum != 0)
        {
            return new(sum, 0, 0);
        }

        double lows = a.low + b.low;
        double error = DoubleDouble.SumError(a.high, b.high, sum) + lows;
        double first = sum + error;
        error = error - (first - sum) + DoubleDouble.SumError(a.low, b.low, lows);
        sum = first + error;
        return Make(sum, error - (sum - first), a.scale);
    }

    public static Wide operator -(Wide a, Wide b) => a + -b;

    public static Wide operator *(Wide a, Wide b)
    {
        double product = a.high * b.high;
        if (product - product != 0)
        {
            return new(product, 0, 0);
        }

        double error = DoubleDouble.ProductError(a.high, b.high, product) + ((a.high * b.low) + (a.low * b.high));
        double sum = product + error;
        return Make(sum, error - (sum - product), a.scale + b.scale);
    }

    public static Wide operator /(Wide a, Wide b)
    {
        double quotient = a.high / b.high;
        if (quotient - quotient != 0 || quotient == 0)
        {
            return new(quotient, 0, 0);
        }

        double product = quotient * b.high;
        double rest = (a.high - product - DoubleDouble.ProductError(quotient, b.high, product) + a.low - (quotient * b.low)) / b.high;
        double sum = quotient + rest;
        return Make(sum, rest - (sum - quotient), a.scale - b.scale);
    }

    public static bool operator <(Wide a, Wide b) =>
        a.scale == b.scale ? a.high < b.high || (a.high == b.high && a.low < b.low) : (a - b).high < 0;

    public static bool operator >(Wide a, Wide b) => b < a;

    public static bool operator <=(Wide a, Wide b) => a < b || a == b;

    public static bool operator >=(Wide a, Wide b) => b <= a;

    public static bool operator ==(Wide a, Wide b) => a.high == b.high && a.low == b.low && a.scale == b.scale;

    public static bool operator !=(Wide a, Wide b) => !(a == b);

    /// <summary>Converts exactly, where a cast would first round to a double.</summary>
    public static Wide FromInteger(long value) => (Wide)(double)(value & ~0xFFFFFFFFL) + (double)(value & 0xFFFFFFFFL);

    public static Wide Abs(Wide a) => a.high < 0 ? -a : a;

    public static Wide Min(Wide a, Wide b) => a < b || a.IsNaN ? a : b;

    public static Wide Max(Wide a, Wide b) => a > b || a.IsNaN ? a : b;

    /// <summary>Returns a * 2^power, exactly.</summary>
    public static Wide Scale(Wide a, long power)
    {
        double factor = BitConverter.Int64BitsToDouble((1023 + (power % Step)) << 52);
        return Make(a.high * factor, a.low * factor, a.scale + (power / Step));
    }

    public static Wide Floor(Wide a)
    {
        if (a.scale != 0)
        {
            return a.scale > 0 ? a : a.high < 0 ? -One : Zero;
        }

        double whole = Math.Floor(a.high);
        return whole != a.high || !a.IsFinite ? whole : (Wide)whole + Math.Floor(a.low);
    }

    public static Wide Ceiling(Wide a) => -Floor(-a);

    /// <summary>Drops the exponent of its own. For values within the range of double; smaller ones become 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DoubleDouble ToDoubleDouble() => scale == 0 ? new(high, low) : new((double)this, (double)new Wide(low, 0, scale));

    /// <summary>Converts an integer in the range of long, exactly.</summary>
    public long ToInteger()
    {
        // The leading double of long.MaxValue is 2^63, which a long cannot hold.
        const double TwoTo63 = 9223372036854775808.0;
        return high >= TwoTo63 ? long.MaxValue + ((long)low + 1) : (long)high + (long)low;
    }

    public bool Equals(Wide other) => this == other || (IsNaN && other.IsNaN);

    public override bool Equals(object? obj) => obj is Wide other && Equals(other);

    public override int GetHashCode() => (high + 0.0).GetHashCode() ^ (int)scale;

    public int CompareTo(Wide other) => this < other ? -1 : other < this ? 1 : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Wide Make(double high, double low, long scale)
    {
        double size = Math.Abs(high);
        return size >= Least && size < Greatest && scale == 0 ? new(high, low, 0) : Rescale(high, low, scale);
    }

    private static Wide Rescale(double high, double low, long scale)
    {
        if (high == 0 || high - high != 0)
        {
            return new(high, 0, 0);
        }

        for (; Math.Abs(high) >= Greatest; scale++)
        {
            high *= StepDown;
            low *= StepDown;
        }

        for (; Math.Abs(high) < Least; scale--)
        {
            high *= StepUp;
            low *= StepUp;
        }

        return scale > ScaleLimit ? new(high * double.PositiveInfinity, 0, 0) : scale < -ScaleLimit ? Zero : new(high, low, scale);
    }

    // A subnormal double has fewer bits than the high part, so where that lies halfway, the low part decides.
    private static double RoundNearUnderflow(double high, double low)
    {
        const double HalfSpacing = double.Epsilon * StepUp * StepUp / 2;
        double rounded = high * StepDown * StepDown, rest = high - (rounded * StepUp * StepUp);
        return rest == HalfSpacing && low > 0 ? rounded + double.Epsilon
            : rest == -HalfSpacing && low < 0 ? rounded - double.Epsilon
            : rounded;
    }

    private static Wide AddUnequalScales(Wide a, Wide b)
    {
        if (a.IsZero || !b.IsFinite)
        {
            return b;
        }

        if (b.IsZero || !a.IsFinite)
        {
            return a;
        }

        (Wide large, Wide small) = a.scale > b.scale ? (a, b) : (b, a);

        // A far smaller term still fits in the low part, which keeps 1 - (1 - 1e-300) from being 0.
        double factor = (large.scale - small.scale) switch { 1 => StepDown, 2 => StepDown * StepDown, _ => 0 };
        return large + new Wide(small.high * factor, small.low * factor, large.scale);
    }
}
