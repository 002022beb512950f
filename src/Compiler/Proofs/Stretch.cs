using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Proofs;

/// <summary>The values of one slot in a box: an interval with open or closed ends, or the whole numbers in one.</summary>
internal readonly record struct Stretch(Wide Low, Wide High, bool LowOpen = false, bool HighOpen = false, bool Whole = false)
{
    /// <summary>No double lies beyond this, so that no search goes further.</summary>
    public static readonly Wide Far = Wide.Scale(1, 1100);

    /// <summary>No double but 0 lies within this.</summary>
    public static readonly Wide Near = 1 / Far;

    // A stretch this narrow beside its ends holds a few thousand wide numbers, and formulas on it are all rounding.
    private const double Narrowest = 1e-27;

    // Ends further apart than this factor are bisected in the exponent.
    private const double WidestRatio = 16;

    public Interval Bounds => new(Low, High);

    public bool IsPoint => Low == High;

    public bool IsEmpty => !(Low <= High) || (IsPoint && (LowOpen || HighOpen || !Low.IsFinite));

    public bool CanSplit =>
        Low < Far && High > -Far && Bounds.Magnitude > Near && (!Bounds.IsBounded || High - Low > Bounds.Magnitude * Narrowest);

    /// <summary>Where to bisect: at 0, then in the exponent, and only then in the middle. Any scale is reached in a dozen steps.</summary>
    public Wide Centre => Whole ? Wide.Max(Low, Wide.Min(High, Wide.Floor(Between(Low, High)))) : Between(Low, High);

    public static Stretch Integers(Wide low, Wide high) =>
        new(Wide.Ceiling(Rounding.Snap(low)), Wide.Floor(Rounding.Snap(high)), Whole: true);

    public static Wide Between(Wide low, Wide high)
    {
        if (low.Sign < 0)
        {
            return high.Sign > 0 ? Wide.Zero : -Between(-high, -low);
        }

        if (high <= low * WidestRatio || (low.IsZero && high <= 2 && high * WidestRatio >= 1))
        {
            return (low + high) * 0.5;
        }

        return low <= 0.5 && high > 2 ? Wide.One
            : low.IsZero ? high * high
            : !high.IsFinite ? Wide.Max(2 * low, low * low)
            : Wide.Scale(1, (low.Exponent + high.Exponent + 1) >> 1);
    }

    /// <summary>The part above a bound.</summary>
    public Stretch Above(Wide bound, bool open)
    {
        if (Whole)
        {
            return this with { Low = Wide.Max(Low, open ? Wide.Floor(Rounding.Snap(bound)) + 1 : Wide.Ceiling(Rounding.Snap(bound))) };
        }

        return Rounding.AreClose(bound, Low) ? this with { LowOpen = LowOpen || open }
            : bound < Low ? this
            : this with { Low = Rounding.AreClose(bound, High) ? High : bound, LowOpen = open };
    }

    public Stretch Below(Wide bound, bool open) => Mirrored().Above(-bound, open).Mirrored();

    public (Stretch Lower, Stretch Upper) Split(Wide at) => (Below(at, open: at == High), Above(at, open: at != High));

    private Stretch Mirrored() => new(-High, -Low, HighOpen, LowOpen, Whole);
}
