using Variates.Compiler.Numerics;

namespace Variates.Compiler.Quadrature;

/// <summary>
/// The last of a tail or a pole, continued as a power law. From distance <paramref name="edge"/> on, the share that
/// remains is (t / edge)^<paramref name="power"/>: a positive power runs in to the anchor, a negative one out to infinity.
/// </summary>
internal sealed class PowerPanel(Ray ray, Wide edge, Wide power, Wide mass)
    : Panel(Wide.Min(ray.At(edge), End(ray, power)), Wide.Max(ray.At(edge), End(ray, power)), mass)
{
    /// <summary>A power is measured to about 1e-13; one this near the boundary of convergence is taken to be on it.</summary>
    public const double Margin = 1e-9;

    /// <summary>The mean of a power of t, where the tail is not quite the power law that stands for it.</summary>
    public Func<int, Wide>? MeanPower { get; init; }

    private bool EndsAbove => (power.Sign < 0) != ray.Leftward;

    public override Wide Share(Wide x, bool upper)
    {
        Wide remaining = WideMath.Pow(ray.DistanceTo(x) / edge, power);
        return upper == EndsAbove ? remaining : 1 - remaining;
    }

    public override Wide Locate(Wide share, bool upper) =>
        ray.At(edge * WideMath.Pow(Wide.Max(0, upper == EndsAbove ? share : 1 - share), 1 / power));

    public override Wide Slope(Wide x) => Wide.Abs(power) / edge * WideMath.Pow(ray.DistanceTo(x) / edge, power - 1);

    public override (Wide First, Wide Second) Moments(Wide centre) => Shift(ray.Anchor - centre, ray.Sign * edge, Moment(1), Moment(2));

    private static Wide End(Ray ray, Wide power) => ray.At(power.Sign > 0 ? 0 : Wide.PositiveInfinity);

    private Wide Moment(int order) => MeanPower is not null ? MeanPower(order) / WideMath.Pow(edge, order)
        : power.Sign < 0 && power + order > -Margin ? Wide.PositiveInfinity : power / (power + order);
}
