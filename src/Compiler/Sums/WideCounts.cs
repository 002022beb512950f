using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>
/// Counts with too many values to list. A smooth function has the same sum over the whole numbers as it has integral, to every
/// digit, so its probabilities convolve as a density does. Near an end, where it is not smooth, it fades into listed atoms.
/// </summary>
internal static class WideCounts
{
    /// <summary>The standard deviation of the fade. Sum and integral then differ by about exp(-π² 3²), which is 1e-39.</summary>
    public const double FadeWidth = 3;

    /// <summary>A fade reaches twelve standard deviations to each side, where it is within 1e-32 of 0 and 1.</summary>
    public const int FadeReach = 36;

    /// <summary>Beyond this many pairs of atoms, fitting two smooth lists is cheaper than multiplying them out.</summary>
    private const long ManyPairs = 50_000_000;

    /// <summary>A count is taken for continuous only once, and to list it is costly, so that may lose more than other steps do.</summary>
    private const double SmoothingAllowance = 20;

    /// <summary>This leaves room in a list for the atoms that the count has already.</summary>
    private const int MostListed = AtomList.MostAtoms - 20_000;

    private const int MassCost = 200, LookupCost = 10;

    /// <summary>Fits the spread sections of a count. <paramref name="listed"/> holds its atoms.</summary>
    public static FittedMeasure Fitted(LawView view, FittedMeasure listed, Effort effort)
    {
        Section[] sections = [.. view.Law.Continuum.Sections.Where(section => section.Panels.Count > 0)];
        List<(Wide X, double Mass)> atoms = [.. listed.Atoms.All];
        List<Landmark> landmarks = [.. view.Landmarks().Where(each => !each.IsBreak)];
        foreach (Section section in sections)
        {
            IEnumerable<int> steps = Enumerable.Range(0, (2 * FadeReach) + 1);
            IEnumerable<Wide> nearEnds = steps.Select(i => section.From + i).Concat(steps.Select(i => section.To - 1 - i));
            foreach (Wide k in nearEnds.Where(k => k.IsFinite && k >= section.From && k < section.To).Distinct())
            {
                atoms.Add((k, (double)(section.Factor * section.Count!(k) * (1 - SmoothShare(section, k)))));
            }

            Wide[] fades = [section.From + FadeReach, section.To - 1 - FadeReach];
            landmarks.AddRange(fades.Where(x => x.IsFinite).Select(x => Landmark.Feature(x, FadeWidth)));
        }

        double Log(Place place)
        {
            effort.Spend(MassCost + sections.Length);
            Wide x = place.Value;
            Section? section = Array.Find(sections, each => x >= each.From && x <= each.To - 1);
            return section is null ? double.NegativeInfinity : LawView.Log(section.Factor * section.Count!(x) * SmoothShare(section, x));
        }

        var source = new DensitySource(Log, sections[0].From, sections[sections.Length - 1].To - 1, landmarks) { RoundsPlaces = true };
        FittedDensity? density = DensityFitter.Fit(source, effort)?.WithoutBreaks();
        FittedMeasure fitted = listed with { Atoms = AtomList.Of(atoms), Density = density, HasWideCount = density is not null };

        // The law's own total comes from another quadrature, of its spread density.
        double error = Math.Abs(fitted.Mass - 1);
        effort.Record(error, "one of its parts is a count too wide to list, and too rough to treat as a smooth curve");
        return SmoothAtoms.WithShortHead(fitted with { Error = error }, effort);
    }

    /// <summary>Puts the terms of a superposition on one footing: either all are on the whole numbers, or none has a wide count.</summary>
    public static List<(FittedMeasure First, FittedMeasure Second)> Reconciled(
        List<(FittedMeasure First, FittedMeasure Second)> pairs, Effort effort)
    {
        bool areWhole = pairs.TrueForAll(pair => pair.First.IsWhole && pair.Second.IsWhole);
        return pairs.ConvertAll(pair =>
        {
            bool isLarge = (long)pair.First.Atoms.Count * pair.Second.Atoms.Count > ManyPairs;
            FittedMeasure Ready(FittedMeasure measure, FittedMeasure other) =>
                !areWhole ? AsReal(measure, () => Ripple.OfTerm(other, effort), effort)
                : isLarge ? SmoothAtoms.Fitted(measure, effort) ?? measure
                : measure;
            FittedMeasure first = Ready(pair.First, pair.Second);
            return (first, ReferenceEquals(pair.First, pair.Second) ? first : Ready(pair.Second, pair.First));
        });
    }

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

    /// <summary>The probabilities that the density of a wide count gives to the whole numbers from first to last.</summary>
    public static IEnumerable<(Wide X, double Mass)> Masses(FittedDensity density, Wide first, Wide last, Effort effort)
    {
        for (Wide k = first; k <= last; k += 1)
        {
            effort.Spend(LookupCost);
            yield return (k, DoubleMath.Exp(density.LogAt(new(k, 0))));
        }
    }

    /// <summary>The share of a probability that is smooth, at a distance from where the fade starts.</summary>
    public static Wide Faded(Wide inside) => inside > 2 * FadeReach ? 1 : WideMath.NormalCdf((inside - FadeReach) / FadeWidth);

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
            AtomList all = AtomList.Of(measure.Atoms.All.Concat(Masses(density, Wide.Ceiling(start), Wide.Floor(end), effort)));
            return (measure with { Atoms = all, Density = null }, 0);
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
        (Wide K, double Mass)[] run = [.. Masses(density, first - 1, last + 1, effort)];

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

    /// <summary>The share of the probability at x that belongs to the smooth function. The rest is an atom.</summary>
    private static Wide SmoothShare(Section section, Wide x) => Faded(x - section.From) * Faded(section.To - 1 - x);
}
