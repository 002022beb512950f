using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws;

/// <summary>The moments, outline and support of a law.</summary>
internal static class LawSummary
{
    /// <summary>The least u of a draw, 2^-53.</summary>
    public const double LeastUniform = 1.1102230246251565e-16;

    /// <summary>A tail a little beyond the least u, which leaves room for the sampler's error.</summary>
    private const double FarthestTail = LeastUniform * 0.99;

    /// <summary>A mean within this share of the law's width from 0 is what rounding left of the mean of a symmetric law.</summary>
    private const double MeanRounding = 4e-15;

    private const string Bars = "▁▂▃▄▅▆▇█";
    private const int Columns = 24;

    public static (double Mean, double Variance) Moments(Law law)
    {
        // Moments about the median lose nothing to cancellation.
        (Wide mean, Wide variance) = law.KnownMoments ?? Moments(law.Atoms.All, law.Continuum.Sections, law.Quantile(0.5), total: 1);

        bool vanishes = Wide.Abs(mean) < MeanRounding * Wide.Min(-law.Quantile(0.05), law.Quantile(0.95));
        return (vanishes ? 0 : (double)mean, (double)variance);
    }

    /// <summary>The moments of a measure with some mass, scaled to a total of 1.</summary>
    public static (Wide Mean, Wide Variance) Moments(Measure measure)
    {
        if (measure.Moments is { } known)
        {
            return known;
        }

        // The heaviest atom or panel serves as the centre, since a measure has no median to hand.
        IEnumerable<(Wide X, Wide Mass)> atoms = measure.Atoms.Select(atom => ((Wide)atom.X, atom.Mass));
        IEnumerable<(Wide X, Wide Mass)> panels = measure.Sections
            .SelectMany(section => section.Panels)
            .Select(panel => (panel.Locate(0.5, upper: false), panel.Mass));
        Wide heaviest = atoms.Concat(panels).OrderByDescending(part => part.Mass).First().X;
        return Moments(measure.Atoms, measure.Sections, heaviest, measure.Mass);
    }

    /// <summary>A histogram of all but the outer half percent on each side, in block characters.</summary>
    public static string Sparkline(Law law, bool integers)
    {
        double from = law.Quantile(0.005), to = law.Quantile(0.995);
        int columns = integers && to - from < Columns ? (int)(to - from) + 1 : to > from ? Columns : 1;
        double width = integers ? Math.Ceiling((to - from + 1) / columns) : (to / columns) - (from / columns);
        double LastValueBefore(int column) => column == columns ? to : from + (column * width) - (integers ? 1 : 0);
        double MassBefore(int column) => column == 0 ? law.Cdf(from) - law.Probability(from) : law.Cdf(LastValueBefore(column));
        double[] masses = [.. Enumerable.Range(0, columns).Select(column => MassBefore(column + 1) - MassBefore(column))];
        double most = masses.Max();
        return new([.. masses.Select(mass => mass > 0 ? Bars[(int)Math.Round((Bars.Length - 1) * mass / most)] : ' ')]);
    }

    /// <summary>The least and the greatest value of G on the range of a draw's u, a little widened for the sampler's error.</summary>
    public static (double Least, double Greatest) Reach(Law law)
    {
        int first = 0, last = law.Count - 1;
        Wide tail = FarthestTail;
        while (first < last && law.Outline(first) is var stretch && stretch.Below + stretch.Mass <= tail)
        {
            first++;
        }

        while (last > first && law.Outline(last) is var stretch && stretch.Above + stretch.Mass <= tail)
        {
            last--;
        }

        double least = (double)law.Quantile(first, tail, upper: false), greatest = (double)law.Quantile(last, tail, upper: true);
        return law.Floored ? (Math.Floor(least), Math.Floor(greatest)) : (least, greatest);
    }

    public static Support Support(Law law, ValueKind kind)
    {
        (double least, double greatest) = Reach(law);
        bool integers = kind is not (ValueKind.Double or ValueKind.Float) || law.Floored;
        Extent ExtentOf(Section section) => Extent.Between((double)section.From, (double)section.To - (law.Floored ? 1 : 0), law.Floored);
        List<Extent> extents =
        [
            .. law.Atoms.Positions.Select(x => integers ? Extent.Between(x, x, integers: true) : Extent.Point(x)),
            .. law.Continuum.Sections.Select(ExtentOf),
        ];
        if (law.Unbounded.Below)
        {
            extents.Add(Extent.Between(double.NegativeInfinity, law.Atoms.Positions[0] - 1, integers: true));
        }

        if (law.Unbounded.Above)
        {
            extents.Add(Extent.Between(law.Atoms.Positions[law.Atoms.Count - 1] + 1, double.PositiveInfinity, integers: true));
        }

        return Supports.Union(kind, extents, least, greatest);
    }

    private static (Wide Mean, Wide Variance) Moments(
        IEnumerable<(double X, Wide Mass)> atoms, IEnumerable<Section> sections, Wide centre, Wide total)
    {
        Wide first = 0, second = 0;
        foreach ((double x, Wide mass) in atoms)
        {
            Wide offset = x - centre, term = mass * offset;
            (first, second) = (first + term, second + (term * offset));
        }

        foreach (Section section in sections)
        {
            Wide middle = section.Count is null ? centre : centre + 0.5;
            foreach (Panel panel in section.Panels)
            {
                (Wide mean, Wide square) = panel.Moments(middle);
                (first, second) = (first + (panel.Mass * mean), second + (panel.Mass * square));
            }

            if (section.Count is not null)
            {
                // From a spread count back to its integers, by the Euler-Maclaurin formula.
                second += section.Mass / 12;
                foreach ((Wide end, int sign) in new[] { (section.From, -1), (section.To, 1) }.Where(each => each.Item1.IsFinite))
                {
                    Wide term = sign * section.Density(end) / 12;
                    (first, second) = term.IsFinite ? (first - term, second - (2 * term * (end - middle))) : (first, second);
                }
            }
        }

        (first, second) = (first / total, second / total);
        return (centre + first, first.IsNaN ? Wide.NaN : second.IsFinite ? Wide.Max(0, second - (first * first)) : second);
    }
}
