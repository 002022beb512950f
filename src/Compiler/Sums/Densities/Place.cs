using Variates.Compiler.Numerics;

namespace Variates.Compiler.Sums.Densities;

/// <summary>
/// A point, as a landmark's position and an offset from it. Keeping the two apart keeps every digit of a tiny offset, which a
/// pole needs: the law of <c>5 + gamma(0.1, 1)</c> has a thousandth of its mass within 1e-30 of 5.
/// </summary>
internal readonly record struct Place(Wide Anchor, Wide Offset)
{
    /// <summary>Anchors that agree to this share of their size differ only by rounding, as 0.1 + 0.2 and 0.3 do.</summary>
    private const double AnchorRounding = 1e-27;

    public Wide Value => Anchor + Offset;

    public static Place operator -(Place place) => new(-place.Anchor, -place.Offset);

    /// <summary>Adds two anchors, and gives exactly 0 where they cancel but for rounding.</summary>
    public static Wide Sum(Wide a, Wide b) => WithoutRounding(a + b, a, b);

    public static bool AreSame(Wide a, Wide b) => a == b || Sum(a, -b).IsZero;

    public Place Plus(Wide distance) => new(Anchor, Offset + distance);

    /// <summary>The signed distance from <paramref name="origin"/> to this place.</summary>
    public Wide From(Place origin) => Sum(Anchor, -origin.Anchor) + (Offset - origin.Offset);

    /// <summary>
    /// The signed distance from the sum of two places to this one. The offset of <paramref name="fine"/> is taken off last, so
    /// that it counts even where it is far smaller than the rounding of the rest.
    /// </summary>
    public Wide From(Place coarse, Place fine)
    {
        Wide anchors = WithoutRounding(Anchor - coarse.Anchor - fine.Anchor, coarse.Anchor, fine.Anchor);
        return anchors + (Offset - coarse.Offset) - fine.Offset;
    }

    private static Wide WithoutRounding(Wide result, Wide a, Wide b)
    {
        double size = Math.Abs((double)a) + Math.Abs((double)b);
        return Math.Abs((double)result) < AnchorRounding * size ? Wide.Zero : result;
    }
}
