using Variates.Compiler.Numerics;

namespace Variates.Compiler.Sums.Densities;

/// <summary>
/// A point near which a density may vary faster than around it. A sum has such a point only where each of its terms is at one, so
/// the landmarks of a sum are the sums of the landmarks, and no narrow feature has to be searched for.
/// </summary>
/// <param name="X">The position.</param>
/// <param name="Width">The width of a smooth feature, such as a peak. It is 0 at a break: a jump, kink, pole or end.</param>
/// <param name="Order">At a break, the power of the distance with which the CDF departs from a smooth curve: 1 at a jump.</param>
internal readonly record struct Landmark(Wide X, double Width, double Order)
{
    /// <summary>A break of a higher order is smooth enough for halving to resolve, and keeping it would multiply the breaks.</summary>
    public const double HighestOrder = 8;

    /// <summary>A landmark nearer to 0 than this is at 0, and none is narrower. A fit needs the room to probe for a power.</summary>
    private const double Finest = 1e20 * DensityFitter.LeastDistance;

    public bool IsBreak => Width == 0;

    public static Landmark Break(Wide x, double order = 1) => new(Resolved(x), 0, order);

    public static Landmark Feature(Wide x, double width) => new(Resolved(x), Math.Max(width, Finest), 0);

    public static Landmark operator +(Landmark a, Landmark b)
    {
        Wide x = Place.Sum(a.X, b.X);
        if (a.IsBreak && b.IsBreak)
        {
            return Break(x, a.Order + b.Order);
        }

        // Widths add as standard deviations do. Their squares could overflow.
        double wider = Math.Max(a.Width, b.Width), ratio = Math.Min(a.Width, b.Width) / wider;
        return Feature(x, wider * Math.Sqrt(1 + (ratio * ratio)));
    }

    public Landmark Mirrored() => this with { X = -X };

    private static Wide Resolved(Wide x) => Math.Abs((double)x) < Finest ? Wide.Zero : x;
}
