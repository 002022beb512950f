using Variates.Compiler.Numerics;

namespace Variates.Compiler.Sums.Densities;

/// <summary>The unbounded side of a density beyond its outermost anchor: where it becomes negligible, and how it goes on.</summary>
internal sealed class UnboundedSide
{
    /// <summary>The edge lies where the mass beyond is between the negligible and e^-4 of that.</summary>
    private const double EdgeWindow = 4;

    /// <summary>The search for the edge goes outward by this factor, and then back by halving.</summary>
    private const double Growth = 4;
    private const int MostHalvings = 10;

    /// <summary>The slope and the bend of a tail are read in steps of this share of the distance to its edge.</summary>
    private const double Step = 0.2;

    /// <summary>A continuation ends when it has fallen by e^-60, below anything that a sum with it can show.</summary>
    private const double ContinuedFall = 60;

    /// <summary>A power this near a whole number is that number, so that rounding does not decide whether a moment diverges.</summary>
    private const double WholePowerWithin = 1e-6;

    /// <summary>
    /// An exponential tail falls like a power of about 70 at its edge. One steeper than this is continued as an exponential whatever its
    /// bend, which is rough there. A power would give an exponential of the total infinite moments.
    /// </summary>
    private const double SteepestPower = 40;

    private static readonly double LogNegligible = DoubleMath.Log(DensityFitter.Negligible);

    private readonly Func<Place, double> log;
    private readonly int sign;
    private readonly double reach;

    public UnboundedSide(Func<Place, double> log, Anchor anchor, int sign)
    {
        (this.log, Anchor, this.sign) = (log, anchor, sign);
        reach = Reach(double.IsInfinity(anchor.Clearance) ? 1 : anchor.Clearance);
    }

    public Anchor Anchor { get; }

    public Place Edge => At(reach);

    /// <summary>
    /// Continues the tail as a power or an exponential, whichever it is more like. A cliff at the edge would bend the last of the
    /// tail of the next sum, and with it the power that says which moments are finite.
    /// </summary>
    public DensityPatch? Continuation()
    {
        double outer = log(Edge), middle = log(At((1 - Step) * reach));
        double bendAsPower = Math.Abs(outer - (2 * middle) + log(At((1 - Step) * (1 - Step) * reach)));
        double bendAsExponential = Math.Abs(outer - (2 * middle) + log(At((1 - (2 * Step)) * reach)));
        double power = (middle - outer) / DoubleMath.Log(1 / (1 - Step));
        if (!(power > 1) || double.IsInfinity(power))
        {
            return null;
        }

        power = Math.Abs(power - Math.Round(power)) < WholePowerWithin && power > 1.5 ? Math.Round(power) : power;
        double logMass = outer + DoubleMath.Log(reach / (power - 1));
        if (bendAsExponential < bendAsPower || power > SteepestPower)
        {
            Place end = At(reach * (1 + (Step * ContinuedFall / (middle - outer))));
            Tract line = sign > 0 ? Tract.Linear(Edge, end) : Tract.Linear(end, Edge);
            return new SeriesPatch(line, [outer - (ContinuedFall / 2), -sign * ContinuedFall / 2], outer, logMass);
        }

        double growth = Math.Min(DensityFitter.GreatestDistance, DoubleMath.Exp(ContinuedFall / (power - 1)));
        double far = Math.Max(Growth * reach, Math.Min(DensityFitter.GreatestDistance, reach * growth));
        Tract tract = Tract.Graded(Anchor.Place, Edge, At(far));
        double fall = power * tract.Length;
        return new SeriesPatch(tract, [outer - (fall / 2), -fall / 2], outer, logMass);
    }

    private Place At(double distance) => Anchor.Place.Plus(sign * distance);

    /// <summary>About the logarithm of the mass beyond a distance.</summary>
    private double Level(double distance) => log(At(distance)) + DoubleMath.Log(distance);

    private double Reach(double start)
    {
        double near = start, far = start, level = Level(start), before;
        do
        {
            (near, far, before) = (far, Growth * far, level);
            level = Level(far);
        }
        while ((level > LogNegligible || level > before) && far < DensityFitter.GreatestDistance / (Growth * Growth));

        for (int i = 0; i < MostHalvings && level < LogNegligible - EdgeWindow && before > LogNegligible; i++)
        {
            double middle = near * Math.Sqrt(far / near), there = Level(middle);
            (near, far, level) = there > LogNegligible ? (middle, far, level) : (near, middle, there);
        }

        return far;
    }
}
