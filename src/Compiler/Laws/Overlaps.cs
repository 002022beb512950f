using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws;

/// <summary>Adds sections that overlap, so that a mixture is inverted as a whole.</summary>
internal static class Overlaps
{
    /// <summary>In a sum of more terms than this, each is evaluated only where it has mass.</summary>
    private const int FewTerms = 8;

    /// <summary>In a sum of more terms than this, marks that lie close together are taken for one.</summary>
    private const int ManyTerms = 100;

    /// <summary>Returns disjoint sections in increasing order.</summary>
    public static List<Section> Resolve(IEnumerable<Section> sections, Precision precision, Budget budget)
    {
        List<Section> result = [], cluster = [];
        double end = double.NegativeInfinity;
        foreach (Section section in sections.Where(section => section.IsPositive).OrderBy(section => (double)section.From))
        {
            if ((double)section.From >= end)
            {
                result.AddRange(cluster.Count > 1 ? Add(cluster, precision, budget) : cluster);
                cluster.Clear();
            }

            cluster.Add(section);
            end = Math.Max(end, (double)section.To);
        }

        result.AddRange(cluster.Count > 1 ? Add(cluster, precision, budget) : cluster);
        return result;
    }

    private static List<Section> Add(List<Section> cluster, Precision precision, Budget budget)
    {
        // Ends that round to the same double are one end.
        IEnumerable<Wide> allEnds = cluster.SelectMany(section => new[] { section.From, section.To });
        Wide[] ends = [.. allEnds.GroupBy(x => (double)x).Select(same => same.First()).OrderBy(x => x)];
        List<Section> sums = [], open = [];
        for (int i = 1, next = 0; i < ends.Length; i++)
        {
            (Wide from, Wide to) = (ends[i - 1], ends[i]);
            for (; next < cluster.Count && (double)cluster[next].From <= (double)from; next++)
            {
                open.Add(cluster[next]);
            }

            open.RemoveAll(section => (double)section.To <= (double)from);
            budget.Spend(open.Count);
            Section[] terms = [.. open];
            IEnumerable<Wide> points = terms.Length > ManyTerms ? ThinnedMarks(terms) : terms.SelectMany(term => term.Marks);
            sums.Add(new(from, to, Sum(terms, budget), PieceMeasure.MarksInside(from, to, points))
            {
                IsPositive = true,
                IsFitted = Array.Exists(terms, term => term.IsFitted),
                Count = terms[0].Count is null ? null : k => SumOfCounts(terms, k),
            });
        }

        Paneling.Integrate(sums, precision, Site.Model, budget);
        return sums;
    }

    /// <summary>
    /// The marks of the terms, without those that lie within one of their own panels of an earlier mark. A term is smooth on the
    /// scale of its panels, so the earlier mark shows its peak as well.
    /// </summary>
    private static List<Wide> ThinnedMarks(Section[] terms)
    {
        static Wide Scale(Section term, Wide mark) => term.Panels
            .Where(panel => panel.From <= mark && mark <= panel.To).Select(panel => panel.To - panel.From).DefaultIfEmpty().Min();
        var marks = terms.SelectMany(term => term.Marks.Select(x => (X: x, Scale: Scale(term, x))));
        List<Wide> kept = [];
        foreach ((Wide x, Wide scale) in marks.OrderBy(mark => mark.X))
        {
            if (kept.Count == 0 || x - kept[kept.Count - 1] > scale / 2)
            {
                kept.Add(x);
            }
        }

        return kept;
    }

    private static Wide SumOfCounts(Section[] terms, Wide k) =>
        terms.Aggregate(Wide.Zero, (sum, term) => sum + (term.Factor * term.Count!(k)));

    /// <summary>The interval that a section's panels cover, which is empty if it has none.</summary>
    private static (double From, double To) Covered(Section section) => section.Panels.Count == 0
        ? (double.PositiveInfinity, double.NegativeInfinity)
        : ((double)section.Panels[0].From, (double)section.Panels[section.Panels.Count - 1].To);

    private static Func<Wide, Wide> Sum(Section[] terms, Budget budget)
    {
        (double, double) everywhere = (double.NegativeInfinity, double.PositiveInfinity);
        (double From, double To)[] reach = [.. terms.Select(term => terms.Length <= FewTerms ? everywhere : Covered(term))];
        return x =>
        {
            budget.Spend(terms.Length / FewTerms);
            Wide sum = 0;
            double near = (double)x;
            for (int i = 0; i < terms.Length; i++)
            {
                if (near >= reach[i].From && near <= reach[i].To)
                {
                    sum += terms[i].Density(x);
                }
            }

            return sum;
        };
    }
}
