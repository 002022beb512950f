using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;

namespace Variates.Compiler.Sums.Densities;

/// <summary>A positive function on a tract, known by its logarithm: a factor of the integrand of a convolution.</summary>
internal abstract class Patch(Tract tract)
{
    /// <summary>A double's ends of a tract may be off by this share of the numbers that were added to find them.</summary>
    public const double SearchSlack = 1e-15;

    public Tract Tract { get; } = tract;

    /// <summary>About the logarithm of the greatest value.</summary>
    public double LogPeak { get; protected init; }

    /// <summary>About the logarithm of the integral.</summary>
    public double LogMass { get; protected init; }

    /// <summary>On a stub: the power of the distance from the origin with which the integral grows.</summary>
    public virtual double Rate => 1;

    /// <summary>The first of the ordered patches that ends at or after x.</summary>
    public static int FirstReaching(Patch[] patches, double x)
    {
        int low = 0, high = patches.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = patches[middle].Tract.High < x ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The logarithm of the function that the ordered patches make up, at <paramref name="place"/> less a shift.</summary>
    public static double LogAt(Patch[] patches, Place place, Wide shift)
    {
        var moved = new Place(shift, Wide.Zero);
        double x = (double)(place.Value - shift), slack = SearchSlack * (Math.Abs(x) + Math.Abs((double)shift));
        for (int i = FirstReaching(patches, x - slack); i < patches.Length && patches[i].Tract.Low <= x + slack; i++)
        {
            Tract tract = patches[i].Tract;
            bool isWellInside = tract.Low < x - slack && x + slack < tract.High;
            if (isWellInside || (place.From(moved, tract.Start).Sign >= 0 && place.From(moved, tract.End).Sign < 0))
            {
                Wide distance = Wide.Abs(place.From(moved, tract.Origin));
                bool underflows = tract.Grading == Grading.Stub && distance < DensityFitter.LeastDistance * Math.Max(1, tract.Width);
                return patches[i].LogAt(underflows ? (double)WideMath.Log(distance / tract.Far) : tract.Coordinate((double)distance));
            }
        }

        return double.NegativeInfinity;
    }

    public abstract double LogAt(double coordinate);

    /// <summary>Adds the logarithm at each coordinate to the matching total.</summary>
    public virtual void AddLogs(double[] coordinates, double[] totals)
    {
        for (int i = 0; i < coordinates.Length; i++)
        {
            totals[i] += LogAt(coordinates[i]);
        }
    }
}

/// <summary>A part of a density.</summary>
internal abstract class DensityPatch(Tract tract) : Patch(tract)
{
    /// <summary>The patch times e to the power of <paramref name="logFactor"/>.</summary>
    public abstract DensityPatch Scaled(double logFactor);

    /// <summary>The patch of the density of -x.</summary>
    public abstract DensityPatch Mirrored();
}

/// <summary>A density whose logarithm is a Chebyshev series, so that a normal tail or a power law takes only a few terms.</summary>
internal sealed class SeriesPatch : DensityPatch
{
    private readonly double[] series;

    public SeriesPatch(Tract tract, double[] series, double logPeak, double logMass)
        : base(tract) => (this.series, LogPeak, LogMass) = (series, logPeak, logMass);

    public override double LogAt(double coordinate) => Chebyshev.Evaluate(series, coordinate);

    /// <summary>Runs three of Clenshaw's recurrences side by side, since one alone leaves the processor waiting on each step.</summary>
    public override void AddLogs(double[] coordinates, double[] totals)
    {
        double[] terms = series;
        for (int i = 0; i < coordinates.Length; i += 3)
        {
            double x = (4 * coordinates[i]) - 2, y = (4 * coordinates[i + 1]) - 2, z = (4 * coordinates[i + 2]) - 2;
            double x1 = 0, x2 = 0, y1 = 0, y2 = 0, z1 = 0, z2 = 0;
            for (int k = terms.Length - 1; k > 0; k--)
            {
                double term = terms[k];
                (x1, x2) = (term - x2 + (x * x1), x1);
                (y1, y2) = (term - y2 + (y * y1), y1);
                (z1, z2) = (term - z2 + (z * z1), z1);
            }

            totals[i] += terms[0] - x2 + (x / 2 * x1);
            totals[i + 1] += terms[0] - y2 + (y / 2 * y1);
            totals[i + 2] += terms[0] - z2 + (z / 2 * z1);
        }
    }

    public override DensityPatch Scaled(double logFactor)
    {
        double[] scaled = [.. series];
        scaled[0] += logFactor;
        return new SeriesPatch(Tract, scaled, LogPeak + logFactor, LogMass + logFactor);
    }

    public override DensityPatch Mirrored()
    {
        double[] mirrored = Tract.IsLinear ? [.. series.Select((term, k) => k % 2 == 0 ? term : -term)] : series;
        return new SeriesPatch(Tract.Mirrored(), mirrored, LogPeak, LogMass);
    }
}

/// <summary>A density on a stub, which is a power of the distance from the origin: a pole or a zero.</summary>
internal sealed class PowerPatch : DensityPatch
{
    private readonly double logAtEdge, power;

    public PowerPatch(Tract tract, double logAtEdge, double power)
        : base(tract)
    {
        (this.logAtEdge, this.power) = (logAtEdge, power);
        LogPeak = power < 0 ? double.PositiveInfinity : logAtEdge;
        LogMass = logAtEdge + DoubleMath.Log(tract.Width / Rate);
    }

    public override double Rate => power + 1;

    public override double LogAt(double coordinate) => power == 0 ? logAtEdge : logAtEdge + (power * coordinate);

    public override DensityPatch Scaled(double logFactor) => new PowerPatch(Tract, logAtEdge + logFactor, power);

    public override DensityPatch Mirrored() => new PowerPatch(Tract.Mirrored(), logAtEdge, power);
}
