using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws;

/// <summary>A range of u, <paramref name="width"/> wide, over which a quantile formula rises smoothly.</summary>
internal sealed class QuantilePanel(
    QuantileArm lower, QuantileArm upperArm, Wide width, IReadOnlyList<Wide> turns, Site site, Budget budget)
    : Panel(lower.End, upperArm.End, width)
{
    /// <summary>The error allowed in a moment, as a share of it. It is that of the panels of a density.</summary>
    private const double MomentError = 1e-13;

    private readonly Wide width = width;
    private readonly Wide median = lower.Value(width / 2);

    public override Wide Share(Wide x, bool upper)
    {
        Wide share = (x > median ? upperArm : lower).Solve(x) / width;
        return upper == (x > median) ? share : 1 - share;
    }

    public override Wide Locate(Wide share, bool upper) =>
        share <= 0.5 ? (upper ? upperArm : lower).Value(share * width) : (upper ? lower : upperArm).Value((1 - share) * width);

    public override Wide Slope(Wide x)
    {
        QuantileArm arm = x > median ? upperArm : lower;
        Wide v = arm.Solve(x);
        return v.IsZero && x != From && x != To ? 0 : 1 / (arm.Slope(v) * width);
    }

    public override (Wide First, Wide Second) Moments(Wide centre) =>
        Shift(median - centre, 1, Mean(upperArm, 1) - Mean(lower, 1), Mean(upperArm, 2) + Mean(lower, 2));

    /// <summary>One half's share in the mean of a power of the distance from the median.</summary>
    private Wide Mean(QuantileArm arm, int order)
    {
        Wide[] marks = [.. turns.Select(v => arm == lower ? v : width - v).Where(v => v < width / 2).OrderBy(v => v)];
        try
        {
            var half = new Section(0, width / 2, v => WideMath.Pow(Wide.Abs(arm.Value(v) - median), order), marks);
            return Paneling.Integrate([half], Precision.Absolute(MomentError), site, budget).Mass / width;
        }
        catch (FaultException fault) when (fault.Finding.Fault == Fault.Total)
        {
            return Wide.PositiveInfinity;
        }
    }
}
