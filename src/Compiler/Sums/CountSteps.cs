using Variates.Compiler.Numerics;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>Lists the steps of a wide count or smooths them away, where it meets values that are not whole.</summary>
internal static class CountSteps
{
    /// <summary>A count is taken for continuous only once, and to list it is costly, so that may lose more than other steps do.</summary>
    private const double SmoothingAllowance = 20;

    /// <summary>This leaves room in a list for the atoms that the count has already.</summary>
    private const int MostListed = AtomList.MostAtoms - 20_000;

    /// <summary>
    /// The measure without a wide count, for use with values that are not whole. The count is listed if it can be, unless taking it
    /// for continuous does no harm: because its steps are tiny, or because the other operand leaves little of them.
    /// </summary>
    public static FittedMeasure AsReal(FittedMeasure measure, Func<Ripple> rippleOf, Effort effort)
    {
        if (!measure.HasWideCount)
        {
            return measure;
        }

        Ripple ripple = rippleOf();
        IEnumerable<(Place Place, double Log)> profile = Survey.Profile(measure.Density!.Patches);
        double moved = profile.Max(point => DoubleMath.Exp(point.Log) * ripple.Near((double)point.Place.Value));
        double allowed = SmoothingAllowance * effort.HarmlessLoss;
        FittedMeasure real = measure with { HasWideCount = false };
        if (moved > allowed)
        {
            (real, moved) = Listed(real, ripple, allowed, effort);
        }

        double error = effort.RecordLoss(moved, "a count in it has too many values to list, and has to be taken for continuous");
        return real with { Error = measure.Error + error };
    }

    /// <summary>
    /// Lists the values of a count whose steps would show by more than is allowed, and leaves the rest continuous. If the result
    /// is to have atoms, it lists every value where it can, so that they stay exact.
    /// </summary>
    private static (FittedMeasure Measure, double Moved) Listed(FittedMeasure measure, Ripple ripple, double allowed, Effort effort)
    {
        FittedDensity density = measure.Density!;
        (Place Place, double Log)[] profile = [.. Survey.Profile(density.Patches)];
        (Wide start, Wide end) = (profile[0].Place.Value, profile[profile.Length - 1].Place.Value);
        if (ripple.Atoms > 0 && end - start < MostListed)
        {
            IEnumerable<(Wide, double)> all = WideCounts.Masses(density, Wide.Ceiling(start), Wide.Floor(end), effort);
            return (measure with { Atoms = AtomList.Of(measure.Atoms.All.Concat(all)), Density = null }, 0);
        }

        for (double threshold = allowed; ; threshold *= 2)
        {
            bool IsHeavy((Place Place, double Log) point) =>
                DoubleMath.Exp(point.Log) * ripple.BoundNear((double)point.Place.Value) > threshold;
            if (!Array.Exists(profile, IsHeavy))
            {
                return (measure, threshold);
            }

            int before = Math.Max(0, Array.FindIndex(profile, IsHeavy) - 1);
            int after = Math.Min(profile.Length - 1, Array.FindLastIndex(profile, IsHeavy) + 1);
            Wide first = Wide.Floor(profile[before].Place.Value), last = Wide.Ceiling(profile[after].Place.Value);
            if (last - first < MostListed)
            {
                FittedMeasure listed = ListedBetween(measure, first, last, effort);
                return (listed.Normalized(), threshold + Math.Abs(listed.Mass - measure.Mass));
            }
        }
    }

    /// <summary>The measure with atoms in place of its density from half a step before first to half a step after last.</summary>
    private static FittedMeasure ListedBetween(FittedMeasure measure, Wide first, Wide last, Effort effort)
    {
        FittedDensity density = measure.Density!;
        (Wide K, double Mass)[] run = [.. WideCounts.Masses(density, first - 1, last + 1, effort)];

        // These terms of the Euler-Maclaurin formula make the sum over the run equal to the integral that it replaces.
        int end = run.Length - 1;
        (double atFirst, double atLast) = ((run[0].Mass - run[1].Mass) / 24, (run[end].Mass - run[end - 1].Mass) / 24);
        run[1].Mass += atFirst;
        run[end - 1].Mass += atLast;
        AtomList atoms = AtomList.Of(measure.Atoms.All.Concat(run.Skip(1).Take(end - 1)));

        Place from = new(first - 0.5, 0), to = new(last + 0.5, 0);
        double Log(Place x) => x.From(from).Sign > 0 && x.From(to).Sign < 0 ? double.NegativeInfinity : density.LogAt(x);
        Landmark[] landmarks = [Landmark.Break(from.Anchor), Landmark.Break(to.Anchor), .. density.Landmarks];
        return measure with { Atoms = atoms, Density = DensityFitter.Fit(new(Log, density.Low, density.High, landmarks), effort) };
    }
}
