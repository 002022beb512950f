using Variates.Compiler.Numerics;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>The share of the steps in a count's CDF that is left when another law is combined with it, from 0 to 1.</summary>
/// <param name="Atoms">The mass of the other law's atoms, which smooth nothing.</param>
/// <param name="Variation">The total variation of its density, which bounds the ripple that the rest leaves.</param>
internal sealed record Ripple(double Atoms, double Variation)
{
    /// <summary>The measurement wraps this many steps to each side of the median, and looks at this many points of a step.</summary>
    private const int Periods = 2048, Phases = 8;

    private const int LookupCost = 10;

    /// <summary>For a product, the ripple is measured at these values of the count. Shorter steps would wrap too little.</summary>
    private static readonly double[] MeasuredValues = [1, 8, 64, 512];

    /// <summary>A uniform law leaves no ripple if it is a whole number of steps wide. It cannot be that for this step too.</summary>
    private const double SecondStep = 0.7548776662466927;

    /// <summary>The Euler-Maclaurin formula bounds the ripple by the step times the total variation times this.</summary>
    private const double VariationShare = 1.0 / 8;

    /// <summary>The steps as they are, with no law to smooth them.</summary>
    public static Ripple Full { get; } = new(1, 0);

    /// <summary>Whether the count is multiplied. In logarithms its steps near k are then 1 / k long.</summary>
    private bool IsProduct { get; init; }

    /// <summary>The ripple that the density leaves at some values of the count. For a smooth law it is far below the bound.</summary>
    private (double Value, double Share)[] Measured { get; init; } = [];

    /// <summary>The ripple when a law is added to a count: about how far its fractional part is from uniform.</summary>
    public static Ripple OfTerm(FittedMeasure term, Effort effort) => term is { Density: { } density, HasWideCount: false }
        ? new(term.Atoms.Mass, TotalVariation(density)) { Measured = [(0, Measure(density, 1, effort))] }
        : new(term.Mass, 0);

    /// <summary>The ripple when a law multiplies or divides a count.</summary>
    public static Ripple OfFactor(FittedMeasure factor, Effort effort)
    {
        if (factor.HasWideCount)
        {
            return Full;
        }

        FittedMeasure?[] sides = [LogScale.OfPositiveSide(factor, effort), LogScale.OfPositiveSide(factor.Mirrored(), effort)];
        FittedDensity[] densities = [.. sides.Select(side => side?.Density).OfType<FittedDensity>()];
        double Worst(double k) => densities.Sum(side => Math.Max(Measure(side, 1 / k, effort), Measure(side, SecondStep / k, effort)));
        double atoms = sides.Sum(side => side?.Atoms.Mass ?? 0);
        return new(atoms, densities.Sum(TotalVariation)) { IsProduct = true, Measured = [.. MeasuredValues.Select(k => (k, Worst(k)))] };
    }

    /// <summary>The ripple near one value of the count, if all the values around it are taken for continuous.</summary>
    public double Near(double value)
    {
        // A shorter step leaves no more ripple, and less in proportion unless the density has a pole.
        double size = Math.Abs(value);
        bool shrinks = IsProduct && Variation < double.PositiveInfinity;
        return Measured.Where(each => each.Value <= size)
            .Select(each => Atoms + (shrinks ? each.Share * each.Value / size : each.Share))
            .Append(BoundNear(value)).Min();
    }

    /// <summary>A bound on the ripple near one value of the count, which also holds where listed values meet continuous ones.</summary>
    public double BoundNear(double value)
    {
        double step = IsProduct ? 1 / Math.Max(1, Math.Abs(value)) : 1;
        double bound = Atoms + (VariationShare * step * Variation);

        // The variation of a density with a pole is infinite or NaN.
        return bound < 1 ? bound : 1;
    }

    private static double TotalVariation(FittedDensity density)
    {
        double[] heights = [0, .. Survey.Profile(density.Patches).Select(point => DoubleMath.Exp(point.Log))];
        return heights.Zip(heights.Skip(1), (a, b) => Math.Abs(a - b)).Sum();
    }

    /// <summary>Wraps the middle of a density around one step. What lies beyond the periods that are summed counts in full.</summary>
    private static double Measure(FittedDensity density, double step, Effort effort)
    {
        effort.Spend(2L * Phases * Periods * LookupCost);
        Cumulative cumulative = density.Cumulative;
        Place start = cumulative.Quantile(0.5).Plus(-Periods * step);
        double Wrapped(double phase) => Enumerable.Range(0, 2 * Periods).Sum(n => cumulative.Below(start.Plus((n + phase) * step)));
        double origin = Wrapped(0), covered = Wrapped(1) - origin;
        double Departure(double phase) => Math.Abs(Wrapped(phase) - origin - (covered * phase));
        double greatest = Enumerable.Range(1, Phases - 1).Max(i => Departure((double)i / Phases));
        return (2 * greatest) + Math.Abs(density.Mass - covered);
    }
}
