using Variates.Compiler.Declarations;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws.Images;

/// <summary>
/// The law of the floor of a draw. Its values are listed where the density changes from one whole number to the next. A long
/// stretch where it does not stays a density, as a spread count.
/// </summary>
internal sealed class FloorMeasure
{
    /// <summary>A range with up to this many values is listed, which gives the faster sampler.</summary>
    private const int LongestRun = 8192;

    /// <summary>
    /// Values are listed up to this far from an end, or from a panel that is narrower. On this scale the terms that the moments of
    /// a spread count leave out, and the error of <see cref="UnitMass"/>, are below 1e-12.
    /// </summary>
    private const int SmoothScale = 512;

    /// <summary>Past 2^53 every double is whole, and no value can be listed.</summary>
    private const double LastCounted = 9007199254740992;

    // The Gauss-Legendre rule of three points on an interval of length 1.
    private const double OuterNode = 0.3872983346207417;
    private const double OuterWeight = 5.0 / 18;

    /// <summary>The work of one tail probability of the source.</summary>
    private const int TailCost = 60;

    private readonly Law source;
    private readonly Precision precision;
    private readonly Site site;
    private readonly Budget budget;
    private readonly Measure measure = new();

    private FloorMeasure(Law source, Precision precision, Site site, Budget budget) =>
        (this.source, this.precision, this.site, this.budget) = (source, precision, site, budget);

    public static Measure Of(Image image, Precision precision, Budget budget)
    {
        var floor = new FloorMeasure(LawBuilder.Build(image.Operand, precision, budget), precision, image.Site, budget);
        AtomTable atoms = floor.source.Atoms;
        floor.measure.Unbounded = floor.source.Unbounded;
        floor.measure.Atoms.AddRange(atoms.Positions.Select((x, i) => (Math.Floor(x), atoms.Masses[i])));
        for (int index = 0; index < floor.source.Continuum.Sections.Length; index++)
        {
            floor.Cover(index);
        }

        floor.measure.Error += Paneling.Integrate(floor.measure.Sections, precision, image.Site, budget).Error;
        return floor.measure;
    }

    private static Wide UnitMass(Section section, Wide k)
    {
        Wide middle = k + 0.5;
        Wide outer = section.Density(middle - OuterNode) + section.Density(middle + OuterNode);
        return (OuterWeight * outer) + ((1 - (2 * OuterWeight)) * section.Density(middle));
    }

    private void Cover(int index)
    {
        Section section = source.Continuum.Sections[index];
        if (section.Panels.Count == 0)
        {
            measure.Unbounded = (measure.Unbounded.Below || !section.From.IsFinite, measure.Unbounded.Above || !section.To.IsFinite);
            return;
        }

        // These bound the values that have more than a negligible probability: first is one of them, and end is not.
        var alone = new Continuum([section]);
        Wide first = Wide.Floor(Wide.Max(section.From, alone.Locate(0, precision.Depth * section.Mass, upper: false)));
        Wide end = Wide.Ceiling(Wide.Min(section.To, alone.Locate(0, precision.Depth * section.Mass, upper: true)));
        (Wide start, Wide stop) = (Wide.Floor(section.From), Wide.Ceiling(section.To));
        if (end - first <= LongestRun)
        {
            List(index, first, end);
            KeepEnd(start, first);
            KeepEnd(stop - 1, end - 1);
            return;
        }

        Wide next = start;
        foreach ((Wide from, Wide to) in RoughRanges(section).OrderBy(range => range.From))
        {
            if (from > next)
            {
                Spread(section, next, from);
            }

            List(index, Wide.Max(next, from), Wide.Min(to, stop));
            next = Wide.Max(next, to);
        }

        if (next < stop)
        {
            Spread(section, next, stop);
        }

        // The values next to an end were listed, but may have come out with no mass.
        double[] listedEnds = [.. new[] { start, stop - 1 }.Select(k => (double)k).Where(k => Math.Abs(k) < LastCounted)];
        measure.Atoms.AddRange(listedEnds.Select(k => (k, Precision.Queries.Depth)));
    }

    /// <summary>An end of the support is not lost for having too little mass to be drawn.</summary>
    private void KeepEnd(Wide end, Wide listed)
    {
        if (!end.IsFinite)
        {
            measure.Unbounded = (measure.Unbounded.Below || end.Sign < 0, measure.Unbounded.Above || end.Sign > 0);
        }
        else if (end != listed)
        {
            measure.Atoms.Add(((double)end, Precision.Queries.Depth));
        }
    }

    /// <summary>The ranges to list: those around the finite ends, and around each narrow panel whose density is not nearly level.</summary>
    private static IEnumerable<(Wide From, Wide To)> RoughRanges(Section section)
    {
        bool IsSteep(Panel panel) => panel.To - panel.From < SmoothScale;
        IEnumerable<(Wide From, Wide To)> ends = new[] { section.From, section.To }.Select(x => (x, x));
        return section.Panels.Where(IsSteep).Select(panel => (panel.From, panel.To)).Concat(ends)
            .Where(range => Wide.Abs(range.From) < LastCounted - (2 * SmoothScale))
            .Select(range => (Wide.Floor(range.From) - SmoothScale, Wide.Ceiling(range.To) + SmoothScale));
    }

    private void List(int index, Wide first, Wide end)
    {
        Section section = source.Continuum.Sections[index];
        if (first < end && Wide.Max(-first, end) > LastCounted)
        {
            throw new FaultException(
                Fault.Limit, site, "The law is narrow and lies past 2^53, where every double is whole already. Leave the floor out.");
        }

        for (Wide k = first; k < end; k += 1)
        {
            budget.Spend(2 * TailCost);
            measure.Atoms.Add(((double)k, source.Continuum.MassBetween(index, Wide.Max(k, section.From), Wide.Min(k + 1, section.To))));
        }
    }

    private void Spread(Section section, Wide from, Wide to) =>
        measure.Sections.Add(PieceMeasure.PartOf(section, from, to, k => UnitMass(section, k)));
}
