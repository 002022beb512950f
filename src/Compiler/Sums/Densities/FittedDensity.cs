using Variates.Compiler.Numerics;

namespace Variates.Compiler.Sums.Densities;

/// <summary>
/// A density as patches in increasing order, with none where it is negligible. Its support runs from <paramref name="low"/> to
/// <paramref name="high"/>, which may lie far beyond the patches.
/// </summary>
internal sealed class FittedDensity(
    DensityPatch[] patches, IReadOnlyList<Landmark> landmarks, Wide low, Wide high, Cumulative? cumulative, Effort effort)
{
    /// <summary>A check compares at this many places at most, spread over the levels of the CDF.</summary>
    private const int MostChecks = 48;

    /// <summary>A place with less than this in its tail cannot show an error that counts.</summary>
    private const double LeastCheckedTail = 1e-13;

    private const double GreatestLogOfDouble = 700;
    private const int ValueCost = 10;

    public DensityPatch[] Patches => patches;

    public IReadOnlyList<Landmark> Landmarks => landmarks;

    public Wide Low => low;

    public Wide High => high;

    /// <summary>Whether the outermost patch on each side is a power law that goes on for ever.</summary>
    public (bool Below, bool Above) IsOpen { get; init; }

    public Cumulative Cumulative => cumulative ??= new(patches, effort);

    public double Mass => Cumulative.Total;

    /// <summary>The logarithm of the density at <paramref name="place"/> less a shift.</summary>
    public double LogAt(Place place, Wide shift = default) => Patch.LogAt(patches, place, shift);

    /// <summary>The density at x, however far out a power law carries it.</summary>
    public Wide ValueAt(Wide x)
    {
        effort.Spend(ValueCost);
        DensityPatch first = patches[0], last = patches[patches.Length - 1];
        DensityPatch? open = IsOpen.Below && x < first.Tract.Low ? first : IsOpen.Above && x > last.Tract.High ? last : null;
        if (open is null)
        {
            double log = LogAt(new(Wide.Zero, x));
            return Math.Abs(log) < GreatestLogOfDouble ? DoubleMath.Exp(log) : WideMath.Exp(log);
        }

        // So far out, the rounding of a logarithm in doubles would look like roughness.
        double atEdge = open.LogAt(0), power = (open.LogAt(1) - atEdge) / open.Tract.Length;
        return WideMath.Exp(atEdge + (power * WideMath.Log(Wide.Abs(x - open.Tract.Origin.Value) / open.Tract.Near)));
    }

    public FittedDensity Scaled(double factor)
    {
        double logFactor = DoubleMath.Log(factor);
        return new([.. patches.Select(patch => patch.Scaled(logFactor))], landmarks, low, high, null, effort) { IsOpen = IsOpen };
    }

    /// <summary>The same density, known to be smooth where it fades out at its ends.</summary>
    public FittedDensity WithoutBreaks() =>
        new(patches, [.. landmarks.Where(each => !each.IsBreak)], low, high, cumulative, effort) { IsOpen = IsOpen };

    /// <summary>The density of -x.</summary>
    public FittedDensity Mirrored()
    {
        DensityPatch[] mirrored = [.. Enumerable.Reverse(patches).Select(patch => patch.Mirrored())];
        return new(mirrored, [.. landmarks.Select(each => each.Mirrored())], -high, -low, null, effort)
        {
            IsOpen = (IsOpen.Above, IsOpen.Below),
        };
    }

    /// <summary>The greatest difference between this density's integral and a second computation of the same, its total included.</summary>
    public double DistanceFrom(Func<Place, double> below, double total)
    {
        List<(Place End, double Below)> levels =
            [.. Cumulative.Levels.Where(level => Math.Min(level.Below, Mass - level.Below) > LeastCheckedTail)];
        int stride = 1 + (levels.Count / MostChecks);
        double worst = Math.Abs(Mass - total);
        for (int i = stride / 2; i < levels.Count; i += stride)
        {
            worst = Math.Max(worst, Math.Abs(below(levels[i].End) - levels[i].Below));
        }

        return worst;
    }
}
