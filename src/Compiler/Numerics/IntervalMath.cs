namespace Variates.Compiler.Numerics;

/// <summary>The elementary functions on intervals. Each bounds the values on the part of its argument where it is defined.</summary>
internal static class IntervalMath
{
    /// <summary>A bound on the relative error of an elementary function, beside that from the rounding of its argument.</summary>
    public const double ElementaryError = 1e-29;

    /// <summary>The same for a special function.</summary>
    public const double SpecialError = 1e-26;

    // Past this size an angle has too few digits left after the point to be placed within its period.
    private const double LargestAngle = 1e20;

    public static Interval Increasing(Func<Wide, Wide> f, Interval a, Interval domain, Interval range, double error = ElementaryError) =>
        Monotone(f, a, domain, range, error, increasing: true);

    public static Interval Decreasing(Func<Wide, Wide> f, Interval a, Interval domain, Interval range, double error = ElementaryError) =>
        Monotone(f, a, domain, range, error, increasing: false);

    /// <summary>The interval between computed ends, within the range of the function. An end that is NaN falls back on the range.</summary>
    public static Interval Between(Wide low, Wide high, Interval range, double error)
    {
        var bounds = Interval.Outward(low.IsNaN ? range.Low : low, high.IsNaN ? range.High : high, error);
        return new(Clamp(bounds.Low, range), Clamp(bounds.High, range));
    }

    /// <summary>Mends the bounds of a function that is never 0, should the upper one have underflowed.</summary>
    public static Interval Positive(Interval a) => a.High.IsZero ? new(a.Low, Interval.Tiny) : a;

    public static Interval Abs(Interval a) => a.Low.Sign >= 0 ? a : a.High.Sign <= 0 ? -a : new(Wide.Zero, a.Magnitude);

    public static Interval Square(Interval a) => Abs(a) * Abs(a);

    public static Interval Sqrt(Interval a) => Increasing(WideMath.Sqrt, a, Interval.From(0), Interval.From(0), Interval.ArithmeticError);

    public static Interval Exp(Interval a) => Positive(Increasing(WideMath.Exp, a, Interval.Entire, Interval.From(0)));

    public static Interval Log(Interval a) =>
        Increasing(WideMath.Log, a, Interval.From(0), new(a.Low >= 1 ? 0 : Wide.NegativeInfinity, a.High <= 1 ? 0 : Wide.PositiveInfinity));

    public static Interval Pow(Interval a, Interval b)
    {
        const double LargestBySquaring = 1024;
        if (b.IsPoint && b.Low.IsInteger && Wide.Abs(b.Low) <= LargestBySquaring)
        {
            int n = (int)(double)b.Low;
            return n < 0 ? Wide.One / WholePower(a, -n) : WholePower(a, n);
        }

        Interval result = a.High.Sign >= 0 ? PositivePower(new(Wide.Max(a.Low, 0), a.High), b) : Interval.Empty;
        Interval exponents = Interval.Outward(b.Low, b.High, SpecialError);
        Wide first = Wide.Ceiling(exponents.Low), last = Wide.Floor(exponents.High);
        if (a.Low.Sign >= 0 || first > last)
        {
            return result;
        }

        // A negative base has powers at whole exponents only.
        Interval size = PositivePower(new(Wide.Max(-a.High, 0), -a.Low), b);
        return result.Hull(first != last ? size.Hull(-size) : (first * 0.5).IsInteger ? size : -size);
    }

    public static Interval Sin(Interval a) => Wave(WideMath.Sin, a, crest: 0.25);

    public static Interval Cos(Interval a) => Wave(WideMath.Cos, a, crest: 0);

    public static Interval Tan(Interval a) => Sin(a) / Cos(a);

    private static Wide Clamp(Wide value, Interval range) => Wide.Min(Wide.Max(value, range.Low), range.High);

    private static Interval Monotone(Func<Wide, Wide> f, Interval a, Interval domain, Interval range, double error, bool increasing)
    {
        // Widening the argument covers the error that grows with it, as in exp(1e6).
        a = Interval.Outward(a.Low, a.High).Intersect(domain);
        return a.IsEmpty ? a : increasing ? Between(f(a.Low), f(a.High), range, error) : Between(f(a.High), f(a.Low), range, error);
    }

    private static Interval PositivePower(Interval a, Interval b) =>
        a.High.IsZero && b.Low.Sign > 0 ? Wide.Zero : Exp(b * (a.High.IsZero ? new(Wide.NegativeInfinity, -Interval.Huge) : Log(a)));

    private static Interval WholePower(Interval a, int n)
    {
        if (n % 2 == 0)
        {
            return n == 0 ? Wide.One : Square(WholePower(a, n / 2));
        }

        return n == 1 ? a
            : a.HasZero && a.Low.Sign < 0 && a.High.Sign > 0 ? WholePower(new(a.Low, 0), n).Hull(WholePower(new(0, a.High), n))
            : a * WholePower(a, n - 1);
    }

    /// <summary>A function of period 2 pi that is 1 at the given fraction of its period, and -1 half a period on.</summary>
    private static Interval Wave(Func<Wide, Wide> f, Interval a, double crest)
    {
        if (!(a.Magnitude < LargestAngle) || a.High - a.Low >= 2 * WideMath.Pi)
        {
            return Interval.Unit;
        }

        a = Interval.Outward(a.Low, a.High);
        Wide from = (a.Low / (2 * WideMath.Pi)) - crest, to = (a.High / (2 * WideMath.Pi)) - crest;
        Wide first = f(a.Low), last = f(a.High);
        Wide low = Wide.Ceiling(from - 0.5) <= to - 0.5 ? -1 : Wide.Min(first, last);
        Wide high = Wide.Ceiling(from) <= to ? 1 : Wide.Max(first, last);
        return Between(low, high, Interval.Unit, ElementaryError);
    }
}
