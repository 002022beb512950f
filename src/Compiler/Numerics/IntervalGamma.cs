using static Variates.Compiler.Numerics.IntervalMath;

namespace Variates.Compiler.Numerics;

/// <summary>The gamma function and its relatives on intervals, from their monotonicity and the convexity of lgamma.</summary>
internal static class IntervalGamma
{
    // lgamma has its least value on the positive axis, -0.12148629..., between these arguments.
    private const double BeforeMinimum = 1.4616321449;
    private const double AfterMinimum = 1.4616321450;
    private const double BelowMinimum = -0.12148629053585;

    // The incomplete functions lose digits to their prefactor when a shape is large.
    private const double IncompleteError = 1e-20;

    // Past this shape their series are too long to be worth a bound better than [0, 1].
    private const double LargestShape = 1e6;

    public static Interval LogGamma(Interval a)
    {
        if (HasPole(a))
        {
            return Interval.Entire;
        }

        a = Interval.Outward(a.Low, a.High);
        Wide first = a.Low.IsZero ? Wide.PositiveInfinity : WideMath.LogGamma(a.Low);
        Wide last = a.High.IsFinite ? WideMath.LogGamma(a.High) : a.High;
        Wide least = Wide.Min(first, last);
        if (a.Low.Sign >= 0)
        {
            least = a.Low < AfterMinimum && a.High > BeforeMinimum ? BelowMinimum : least;
        }
        else if (WideMath.Polygamma(0, a.Low) is { Sign: < 0 } slope && WideMath.Polygamma(0, a.High).Sign > 0)
        {
            least = first + (slope * (a.High - a.Low));
        }

        return Between(least, Wide.Max(first, last), Interval.Entire, ElementaryError) + new Interval(-ElementaryError, ElementaryError);
    }

    public static Interval Gamma(Interval a) =>
        HasPole(a) ? Interval.Entire : a.Low.Sign >= 0 || (Wide.Floor(a.Low) * 0.5).IsInteger ? Exp(LogGamma(a)) : -Exp(LogGamma(a));

    public static Interval Polygamma(int order, Interval a)
    {
        if (a.Low.Sign < 0 || a.High.IsZero)
        {
            return Interval.Entire;
        }

        Wide At(Wide x) => x.IsZero || !x.IsFinite ? Wide.NaN : WideMath.Polygamma(order, x);
        return order == 0 ? Increasing(At, a, Interval.From(0), Interval.Entire, SpecialError) + new Interval(-SpecialError, SpecialError)
            : order % 2 == 1 ? Decreasing(At, a, Interval.From(0), Interval.From(0), SpecialError)
            : Increasing(At, a, Interval.From(0), -Interval.From(0), SpecialError);
    }

    public static Interval Beta(Interval a, Interval b) => a.Low.Sign < 0 || b.Low.Sign < 0
        ? Interval.Entire
        : Positive(Between(WideMath.Beta(a.High, b.High), WideMath.Beta(a.Low, b.Low), Interval.From(0), IncompleteError));

    public static Interval Choose(Interval n, Interval k)
    {
        // Whole arguments come out of arithmetic a rounding wide, and may sit on a zero or between two poles.
        if (Whole(n) is { } top && Whole(k) is { } bottom)
        {
            Wide value = WideMath.Choose(top, bottom);
            return Between(value, value, Interval.Entire, IncompleteError);
        }

        Interval all = n + Wide.One, chosen = k + Wide.One, rest = all - k;
        return all.Low.Sign >= 0 && chosen.Low.Sign >= 0 && rest.Low.Sign >= 0
            ? Exp(LogGamma(all) - LogGamma(chosen) - LogGamma(rest))
            : Gamma(all) / Gamma(chosen) / Gamma(rest);
    }

    public static Interval Lower(Interval a, Interval x) => Incomplete(
        a,
        x.Intersect(Interval.From(0)),
        z => (WideMath.GammaLower(a.High, z.Low), WideMath.GammaLower(a.Low, z.High)));

    public static Interval Upper(Interval a, Interval x) => Incomplete(
        a,
        x.Intersect(Interval.From(0)),
        z => (WideMath.GammaUpper(a.Low, z.High), WideMath.GammaUpper(a.High, z.Low)));

    public static Interval BetaRegularized(Interval a, Interval b, Interval x) => Incomplete(
        a.Hull(b),
        x.Intersect(Interval.Probability),
        z => (WideMath.BetaRegularized(a.High, b.Low, z.Low), WideMath.BetaRegularized(a.Low, b.High, z.High)));

    private static Interval Incomplete(Interval shapes, Interval x, Func<Interval, (Wide Low, Wide High)> corners)
    {
        if (x.IsEmpty || shapes.Low.Sign <= 0 || shapes.High > LargestShape)
        {
            return x.IsEmpty ? x : Interval.Probability;
        }

        (Wide low, Wide high) = corners(x);
        return Positive(Between(low, high, Interval.Probability, IncompleteError));
    }

    private static Wide? Whole(Interval a) =>
        a.IsBounded && Wide.Floor(a.High) is var whole && whole >= a.Low && a.High - a.Low <= a.Magnitude * ElementaryError ? whole : null;

    /// <summary>Whether a pole lies in the interval, other than 0 at its lower end.</summary>
    private static bool HasPole(Interval a) => a.Low.Sign < 0 ? Wide.Ceiling(a.Low) <= a.High : a.High.IsZero;
}
