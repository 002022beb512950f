using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>
/// An interval with its mass. It is given as distances from a mark, its anchor, so that it can come far closer to a pole than doubles
/// are spaced there. For a count the anchor lies halfway between two integers, and the distances are whole.
/// </summary>
internal struct AnchoredPanel
{
    /// <summary>Distances stay below this, so that probes a few octaves further out are still doubles.</summary>
    public const double FarHorizon = 1e280;

    /// <summary>The same next to an anchor at 0.</summary>
    private const double NearHorizon = 1e-280;

    /// <summary>2^-70. At this share of its anchor, a distance still has 11 digits in a wide number.</summary>
    private const double HorizonShare = 8.470329472543003e-22;

    public Wide Anchor;
    public double Near;
    public double Far;

    /// <summary>1 if the panel lies above its anchor, and -1 if below.</summary>
    public int Direction;

    /// <summary>How often an end panel, which touches its anchor or infinity, has been cut back.</summary>
    public byte Cuts;
    public bool MustSplit;

    /// <summary>Where this is not 0, the mass between the end and a distance d goes as d to this power.</summary>
    public double Exponent;
    public Wide Mass;
    public Wide Error;

    /// <summary>The mass that the panel would have if its density were everywhere its least.</summary>
    public Wide Least;

    /// <summary>The masses of the panels before and after this one.</summary>
    public Wide Below, Above;

    /// <summary>The lower end, rounded.</summary>
    public double Start;

    /// <summary>Whether the nodes are spaced evenly in the logarithm of the distance, in which a power law is smooth.</summary>
    public readonly bool IsLogarithmic => Near > 0 && Far > 2 * Near;

    public readonly bool IsEndless => double.IsInfinity(Far);

    /// <summary>The least distance at which the formula is evaluated.</summary>
    public readonly double Horizon => Math.Max(NearHorizon, Math.Abs((double)Anchor) * HorizonShare);

    /// <summary>The mass, or 0 while it does not have even one digit.</summary>
    public readonly Wide KnownMass => Error + Error <= Mass ? Mass : Wide.Zero;

    public static AnchoredPanel Of(Wide anchor, int direction, double near, double far, int cuts = 0) =>
        new() { Anchor = anchor, Direction = direction, Near = near, Far = far, Cuts = (byte)cuts };
}
