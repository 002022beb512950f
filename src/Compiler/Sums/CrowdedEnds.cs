using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>
/// Rounds the mass that crowds against an end of a section. The law of 1 - exp(-lognormal(0, 1)) has 1e-4 of its mass within 1e-17 of
/// 1, and follows no power there, so no fit reaches it. As a double each such value is 1, so it can be an atom there.
/// </summary>
internal static class CrowdedEnds
{
    /// <summary>A value this many octaves nearer to an end than the end is to 0 rounds to that end as a double.</summary>
    private const int RoundedOctaves = 54;

    /// <summary>An ordinary density holds about 1e-16 that near to an end. This much marks a crowd.</summary>
    private const double LeastCrowd = 1e-13;

    /// <summary>A fit to the usual tolerance may be off by this much with no crowd.</summary>
    private const double FitError = 1e-11;

    private static readonly Precision CutPrecision = new(1e-13, DensityFitter.Negligible);

    /// <summary>Whether an error is large enough to matter, and to come from a crowd and not from an ordinary fit.</summary>
    public static bool MayExplain(double error, Effort effort) => !(error <= Math.Max(FitError, effort.HarmlessLoss));

    /// <summary>Returns an operand's law with an atom in place of the last of each crowded end.</summary>
    public static Law Rounded(Law law, Effort effort)
    {
        var rounded = new Measure();
        rounded.Atoms.AddRange(law.Atoms.All);
        for (int index = 0; index < law.Continuum.Sections.Length; index++)
        {
            AddRounded(law.Continuum.Sections[index], (from, to) => law.Continuum.MassBetween(index, from, to), rounded);
        }

        Paneling.Integrate(rounded.Sections, CutPrecision, effort.Site, effort.Budget);
        return new(new AtomTable(rounded.Atoms, factor: 1), new Continuum(rounded.Sections)) { Unbounded = law.Unbounded };
    }

    /// <summary>Adds a section to a measure as atoms at its crowded ends, and the rest as a section that is not yet integrated.</summary>
    public static void AddRounded(Section section, Func<Wide, Wide, Wide> massBetween, Measure measure)
    {
        (Wide from, Wide to) = (Inward(section.From, 1), Inward(section.To, -1));
        if (from >= to)
        {
            measure.Atoms.Add(((double)section.From, massBetween(section.From, section.To)));
            return;
        }

        Wide CutAt(Wide end, Wide inner)
        {
            Wide crowd = end == inner ? 0 : massBetween(Wide.Min(end, inner), Wide.Max(end, inner));
            measure.Atoms.AddRange(crowd > LeastCrowd ? [((double)end, crowd)] : []);
            return crowd > LeastCrowd ? inner : end;
        }

        (from, to) = (CutAt(section.From, from), CutAt(section.To, to));
        measure.Sections.Add(PieceMeasure.PartOf(section, from, to));
    }

    /// <summary>Returns the point up to which values round to an end, in the given direction from it.</summary>
    public static Wide Inward(Wide end, int direction) =>
        end.IsFinite ? end + (direction * Wide.Scale(Wide.Abs(end), -RoundedOctaves)) : end;
}
