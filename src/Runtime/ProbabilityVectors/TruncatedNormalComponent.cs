namespace Variates;

/// <summary>
/// A normal law with a positive mean, cut off at a number of standard deviations and at 0. The paper rejects; this inverts.
/// </summary>
internal sealed class TruncatedNormalComponent(double mean, double sigma, double cutoff) : InvertedComponent
{
    private readonly double _below = StandardNormal.Cdf(-Math.Min(cutoff, mean / sigma));
    private readonly double _above = StandardNormal.Cdf(-cutoff);

    protected override double Invert(double u)
    {
        // Each half is measured from its own end, which keeps the digits of the upper tail.
        double mass = 1 - _below - _above;
        double lower = _below + (u * mass);
        double z = lower < 0.5 ? StandardNormal.Transform(lower) : -StandardNormal.Transform(_above + ((1 - u) * mass));
        return Math.Max(0, mean + (sigma * Math.Clamp(z, -cutoff, cutoff)));
    }
}
