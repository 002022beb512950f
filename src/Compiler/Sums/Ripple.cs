using Variates.Compiler.Numerics;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>How much is left of the steps in a count's CDF when it is combined with another law: 1 for an atom, and 0 for none.</summary>
internal static class Ripple
{
    private const int Phases = 8, Periods = 2048, LookupCost = 10;

    /// <summary>A uniform law leaves no ripple if its width is a whole number of steps. It cannot be that for a second step too.</summary>
    private const double SecondStep = 0.7548776662466927;

    /// <summary>The Euler-Maclaurin formula bounds the ripple by the step times the density's total variation times this.</summary>
    private const double VariationShare = 1.0 / 8;

    /// <summary>The ripple when a law is added to a count: about how far its fractional part is from uniform.</summary>
    public static double OfTerm(FittedMeasure term, Effort effort) => At(term, 1, effort);

    /// <summary>The ripple when a law multiplies or divides a count. In logarithms, the steps near k are 1 / k long.</summary>
    public static double OfFactor(FittedMeasure factor, FittedDensity count, Effort effort)
    {
        if (factor.HasWideCount)
        {
            return factor.Mass;
        }

        Cumulative cumulative = count.Cumulative;
        double tail = Math.Min(0.25, effort.HarmlessLoss / count.Mass);
        double low = (double)cumulative.Quantile(tail).Value, high = -(double)count.Mirrored().Cumulative.Quantile(tail).Value;
        double longestStep = 1 / Math.Max(1, Math.Max(low, -high));
        FittedMeasure?[] sides = [LogScale.OfPositiveSide(factor, effort), LogScale.OfPositiveSide(factor.Mirrored(), effort)];
        double Worst(FittedMeasure side) => Math.Max(At(side, longestStep, effort), At(side, SecondStep * longestStep, effort));
        return sides.OfType<FittedMeasure>().Sum(Worst);
    }

    private static double At(FittedMeasure added, double step, Effort effort)
    {
        if (added.Density is not { } density || added.HasWideCount)
        {
            return added.Mass;
        }

        // The bound suits a law that is many steps wide, and the measurement one that is not.
        double[] heights = [0, .. Survey.Profile(density.Patches).Select(point => DoubleMath.Exp(point.Log))];
        double variation = heights.Zip(heights.Skip(1), (a, b) => Math.Abs(a - b)).Sum();
        double bound = VariationShare * step * variation, measured = Measured(density, step, effort);
        return added.Atoms.Mass + (bound < measured ? bound : measured);
    }

    /// <summary>Wraps the middle of a density around one step. What lies beyond the periods that are summed counts in full.</summary>
    private static double Measured(FittedDensity density, double step, Effort effort)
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
