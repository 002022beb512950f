using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>Turns a fitted measure into the atoms and integrated sections that every other law has.</summary>
internal static class MeasureWriter
{
    /// <summary>Panels are this much finer than the fit, so that a later sum can read them without seeing their joints.</summary>
    private const double FinerThanFit = 0.25;

    /// <summary>Nor are they ever coarser than this, since the table of a sampler would spend cells on the joints.</summary>
    private const double Coarsest = 1e-12;

    /// <summary>Panels stop a little above the negligible mass, where a fitted density ends in a cliff.</summary>
    public const double Depth = 100 * DensityFitter.Negligible;

    /// <summary>A gap between the listed values of a wide count is listed too if it is no longer than this.</summary>
    private const int ShortGap = 512;

    /// <summary>Stirling's series is used only where the fourth difference is less than this share of the mass.</summary>
    private const double SmoothDifference = 1e-3;

    /// <summary>The mass of an atom that only marks an end of the support. As a double it is 0.</summary>
    private static readonly Wide Token = Wide.Scale(1, -4000);

    /// <summary>With <paramref name="spreadCount"/> the density is that of a count spread over [k, k + 1), whose masses it gives.</summary>
    public static Measure Write(FittedMeasure fitted, Effort effort, Func<Wide, Wide>? spreadCount = null)
    {
        bool mayCrowd = fitted is { Density: not null, HasWideCount: false } && spreadCount is null;
        Measure measure = mayCrowd ? AsFittedOrRounded(fitted, effort) : AsFitted(fitted, effort, spreadCount);
        Wide total = measure.Mass;
        effort.Record(fitted.Error + Math.Abs((double)total - 1), "some of its mass lies in a pole or a tail past the range of a double");
        measure.Multiply(1 / total);
        KeepEnd(measure, fitted.Low, -1);
        KeepEnd(measure, fitted.High, 1);
        return measure;
    }

    /// <summary>Sections for a function that has the support and the landmarks of a fitted density.</summary>
    public static IEnumerable<Section> Sections(FittedDensity density, Func<Wide, Wide> shape, Func<Wide, Wide>? spreadCount = null) =>
        PieceMeasure.Split(density.Low, density.High, density.Landmarks.Select(each => new Mark(each.X, each.IsBreak)))
            .Select(part => new Section(part.From, part.To, shape, part.Marks) { Count = spreadCount, IsFitted = true });

    private static Measure AsFitted(FittedMeasure fitted, Effort effort, Func<Wide, Wide>? spreadCount = null)
    {
        Measure measure = AtomsOf(fitted);
        if (fitted.Density is { } density)
        {
            measure.Sections.AddRange(
                fitted.HasWideCount ? CountSections(fitted, measure, effort) : Sections(density, density.ValueAt, spreadCount));
            Integrate(measure, effort);
        }

        return measure;
    }

    /// <summary>Rounds crowded ends only if quadrature misses mass without that, and only if it then misses less.</summary>
    private static Measure AsFittedOrRounded(FittedMeasure fitted, Effort effort)
    {
        double Missed(Measure? measure) => measure is null ? double.PositiveInfinity : Math.Abs((double)measure.Mass - fitted.Mass);

        Measure? best = effort.Attempt(() => AsFitted(fitted, effort));
        if (CrowdedEnds.MayExplain(Missed(best), effort))
        {
            Measure? rounded = effort.Attempt(() => WithEndsRounded(fitted, effort));
            best = Missed(rounded) < Missed(best) ? rounded : best;
        }

        return best ?? throw effort.Refusal(
            "This law has a pole or a peak that is too sharp to integrate. Truncate or rescale its parts, or simulate it.");
    }

    private static Measure WithEndsRounded(FittedMeasure fitted, Effort effort)
    {
        FittedDensity density = fitted.Density!;
        Measure measure = AtomsOf(fitted);
        foreach (Section section in Sections(density, density.ValueAt))
        {
            // A place is measured from the nearer end, which is an anchor of the fit, so that no digit of the distance is lost.
            double Below(Wide x)
            {
                Wide end = x - section.From < section.To - x ? section.From : section.To;
                return density.Cumulative.Below(new(end, x - end));
            }

            CrowdedEnds.AddRounded(section, (from, to) => Math.Max(0, Below(to) - Below(from)), measure);
        }

        Integrate(measure, effort);
        return measure;
    }

    private static Measure AtomsOf(FittedMeasure fitted)
    {
        var measure = new Measure();
        measure.Atoms.AddRange(fitted.Atoms.All.Select(atom => ((double)atom.X, (Wide)atom.Mass)));
        return measure;
    }

    private static void Integrate(Measure measure, Effort effort)
    {
        var precision = new Precision(Math.Min(Coarsest, FinerThanFit * effort.Misfit), Depth, Moments: true);
        Paneling.Integrate(measure.Sections, precision, effort.Site, effort.Budget);
        measure.Sections.RemoveAll(section => !section.IsPositive);
    }

    /// <summary>Lists a wide count wherever it has atoms, which is wherever it is not smooth, and spreads it in between.</summary>
    private static List<Section> CountSections(FittedMeasure fitted, Measure measure, Effort effort)
    {
        FittedDensity density = fitted.Density!;
        Wide[] marks = [.. density.Landmarks.Select(each => each.X)];
        List<Section> sections = [];
        Wide next = fitted.Low;
        void List(Wide first, Wide last) =>
            measure.Atoms.AddRange(WideCounts.Masses(density, first, last, effort).Select(atom => ((double)atom.X, (Wide)atom.Mass)));
        void CoverUpTo(Wide end)
        {
            if (end - next <= ShortGap)
            {
                List(next, end - 1);
                return;
            }

            List<Wide> inside = PieceMeasure.MarksInside(next, end, marks);
            sections.Add(new(next, end, y => Spread(density, y), inside) { Count = density.ValueAt, IsFitted = true });
        }

        foreach (Wide k in fitted.Atoms.Positions)
        {
            CoverUpTo(k);
            List(k, k);
            next = k + 1;
        }

        CoverUpTo(fitted.High + 1);
        return sections;
    }

    /// <summary>The density whose integral over [k, k + 1) is the mass of k, by Stirling's series in central differences.</summary>
    private static Wide Spread(FittedDensity masses, Wide y)
    {
        Wide k = y - 0.5, middle = masses.ValueAt(k);
        Wide one = masses.ValueAt(k - 1) + masses.ValueAt(k + 1), two = masses.ValueAt(k - 2) + masses.ValueAt(k + 2);
        Wide second = one - (2 * middle), fourth = two - (4 * one) + (6 * middle);

        // Only the cliff where the mass becomes negligible is too steep for the series.
        return Wide.Abs(fourth) < SmoothDifference * middle ? middle - (second / 24) + (3 * fourth / 640) : middle;
    }

    /// <summary>An end of the support is not lost for having too little mass near it to keep.</summary>
    private static void KeepEnd(Measure measure, Wide end, int side)
    {
        bool counts = measure.Sections.Exists(section => section.Count is not null);
        double Reach(Section section) => side < 0 ? -(double)section.From : (double)section.To - (counts ? 1 : 0);
        double atoms = measure.Atoms.Select(atom => side * atom.X).DefaultIfEmpty(double.NegativeInfinity).Max();
        double sections = measure.Sections.Select(Reach).DefaultIfEmpty(double.NegativeInfinity).Max();
        if (side * (double)end <= Math.Max(atoms, sections))
        {
            return;
        }

        if (sections >= atoms)
        {
            Wide edge = side < 0 ? measure.Sections[0].From : measure.Sections[measure.Sections.Count - 1].To;
            var empty = new Section(side < 0 ? end : edge, side < 0 ? edge : end + (counts ? 1 : 0), _ => 0, [])
            {
                IsPositive = true,
                Count = counts ? _ => 0 : null,
            };
            measure.Sections.Insert(side < 0 ? 0 : measure.Sections.Count, empty);
        }
        else if (end.IsFinite)
        {
            measure.Atoms.Add(((double)end, Token));
        }
        else
        {
            measure.Unbounded = (measure.Unbounded.Below || side < 0, measure.Unbounded.Above || side > 0);
        }
    }
}
