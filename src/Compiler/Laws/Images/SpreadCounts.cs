using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws.Images;

/// <summary>Lists the values of a count that was spread into a density, for the uses that need them one by one.</summary>
internal static class SpreadCounts
{
    /// <summary>As many as a count with a formula may list.</summary>
    private const int MostAtoms = 300_000;

    /// <summary>The measure with atoms in place of its spread counts.</summary>
    public static Measure Listed(Measure measure, Precision precision, Site site, Budget budget)
    {
        Wide negligible = precision.Depth * measure.Mass;
        foreach (Section section in measure.Sections.Where(section => section.Count is not null))
        {
            var listed = List(section, section.From, section.To - 1, negligible, site, budget);
            measure.Atoms.AddRange(listed.Select(atom => ((double)atom.K, atom.Mass)));
            measure.Unbounded = (measure.Unbounded.Below || !section.From.IsFinite, measure.Unbounded.Above || !section.To.IsFinite);
        }

        measure.Sections.RemoveAll(section => section.Count is not null);
        return measure;
    }

    /// <summary>The values of a section from first to last, without those at either end that together are negligible.</summary>
    public static List<(Wide K, Wide Mass)> List(Section section, Wide first, Wide last, Wide negligible, Site site, Budget budget)
    {
        if (section.Mass <= 2 * negligible)
        {
            return [];
        }

        var alone = new Continuum([section]);
        first = Wide.Max(first, Wide.Floor(alone.Locate(0, negligible, upper: false)));
        last = Wide.Min(last, Wide.Floor(alone.Locate(0, negligible, upper: true)));
        if (last - first >= MostAtoms)
        {
            string limit = FormattableString.Invariant($"{MostAtoms:N0}");
            string message = $"This count must be listed value by value here, and it has more than the limit of {limit}. "
                + "Truncate it, or draw it and do the arithmetic in C#.";
            throw new FaultException(Fault.Limit, site, message);
        }

        var atoms = new List<(Wide, Wide)>();
        for (Wide k = first; k <= last; k += 1)
        {
            budget.Spend(1);
            atoms.Add((k, section.Factor * section.Count!(k)));
        }

        return atoms;
    }
}
