using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws.Images;

/// <summary>
/// A density next to an end other than 0, as a power of the distance. A formula such as 1 / (1 - x) stretches that last sliver
/// over a whole tail, in which x itself has no digits left to tell it from the end.
/// </summary>
internal sealed class EndBehaviour
{
    /// <summary>This many octaves from the end, x has half its digits left, and the density is one power to a double's rounding.</summary>
    private const int NearOctaves = 56;

    private const int PowerOctaves = 4;

    private readonly Wide end;
    private readonly Wide reach;
    private readonly Wide densityAtReach;
    private readonly Wide power;
    private readonly Func<Wide, Wide> distance;

    private EndBehaviour(Wide end, Wide reach, Wide densityAtReach, Wide power, Func<Wide, Wide> distance) =>
        (this.end, this.reach, this.densityAtReach, this.power, this.distance) = (end, reach, densityAtReach, power, distance);

    /// <summary>The behaviour at the lower or upper end of a section, or null where the density is level there or is no power.</summary>
    /// <param name="section">The source's density.</param>
    /// <param name="upper">Which end.</param>
    /// <param name="inverse">The source's x as a formula of the image's y.</param>
    /// <param name="budget">Is charged for each evaluation.</param>
    public static EndBehaviour? Of(Section section, bool upper, Expr inverse, Budget budget)
    {
        var ray = new Ray(upper ? section.To : section.From, upper);
        if (!ray.Anchor.IsFinite || ray.Anchor.IsZero)
        {
            return null;
        }

        Wide reach = Wide.Scale(Wide.Min(Wide.Abs(ray.Anchor), section.To - section.From), -NearOctaves);
        Wide density = section.Density(ray.At(reach));
        Wide ratio = section.Density(ray.At(Wide.Scale(reach, PowerOctaves))) / density;
        Wide power = WideMath.Log(ratio) / (PowerOctaves * WideMath.Ln2);
        return Wide.Abs(power) > PowerPanel.Margin && power.IsFinite
            ? new(ray.Anchor, reach, density, power, PieceMeasure.Function(Cancellation.Remove(inverse - ray.Anchor), budget))
            : null;
    }

    /// <summary>The source's density at the x that gives y, or null if that x is not next to the end.</summary>
    public Wide? DensityAt(Wide x, Wide y) =>
        Wide.Abs(x - end) < reach ? densityAtReach * WideMath.Pow(Wide.Abs(distance(y)) / reach, power) : null;
}
