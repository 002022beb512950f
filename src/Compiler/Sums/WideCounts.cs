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

        var source = new DensitySource(Log, sections[0].From, sections[sections.Length - 1].To - 1, landmarks)
        {
            LeastShareOfAnchor = DensitySource.ShareForPoles,
        };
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
                !areWhole ? CountSteps.AsReal(measure, () => Ripple.OfTerm(other, effort), effort)
                : isLarge ? SmoothAtoms.Fitted(measure, effort) ?? measure
                : measure;
            FittedMeasure first = Ready(pair.First, pair.Second);
            return (first, ReferenceEquals(pair.First, pair.Second) ? first : Ready(pair.Second, pair.First));
        });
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

    /// <summary>The share of the probability at x that belongs to the smooth function. The rest is an atom.</summary>
    private static Wide SmoothShare(Section section, Wide x) => Faded(x - section.From) * Faded(section.To - 1 - x);
}
