using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws;

/// <summary>Turns a quantile formula into a measure. Where the formula is flat it makes an atom, and where it jumps, a gap.</summary>
internal static class QuantileMeasure
{
    /// <summary>A range is tested for flatness this small a part of its width inside each end, since an end may be a jump.</summary>
    private const double PartsOfWidth = 1e6;

    /// <summary>Where two ranges of u meet, the second may start below the end of the first by this share: a double's rounding.</summary>
    private const double JoinRounding = 1e-15;

    /// <summary>A mark is compared with the points that lie this share of the way to it from each end of its range.</summary>
    private const double NearMark = 0.999;

    /// <summary>A fall of less than this share of the value is put down to the formula's own rounding.</summary>
    private const double LeastFall = 1e-20;

    /// <summary>The measure of the values that lie from <paramref name="from"/> to <paramref name="to"/>.</summary>
    public static Measure Of(Piece piece, Wide from, Wide to, Precision precision, Budget budget)
    {
        Expr derivative = piece.Formula.Derivative(0);
        Func<Wide, Wide> value = PieceMeasure.Function(piece.Formula, budget);
        Func<Wide, Wide> slope = PieceMeasure.Function(derivative, budget);
        IEnumerable<Mark> marks = Marks.Find(piece.Formula, 0, 1, budget).Concat(Marks.Find(derivative, 0, 1, budget));
        var measure = new Measure();
        Wide reached = Wide.NegativeInfinity;
        foreach ((Wide first, Wide last, List<Wide> turns) in PieceMeasure.Split(0, 1, marks))
        {
            Wide width = last - first;
            Wide middle = value(first + (width / 2));
            Wide inset = width / PartsOfWidth;
            bool isFlat = Rounding.AreClose(value(first + inset), middle) && Rounding.AreClose(value(last - inset), middle);
            QuantilePanel? panel = null;
            if (!isFlat)
            {
                var lower = new QuantileArm(value, slope, new(first, Leftward: false), width / 2);
                var upper = new QuantileArm(value, slope, new(last, Leftward: true), width / 2);
                panel = new(lower, upper, width, [.. turns.Select(u => u - first)], piece.Site, budget);
            }

            (Wide low, Wide high) = panel is null ? (middle, middle) : (panel.From, panel.To);
            if (!middle.IsFinite || low.IsNaN || high.IsNaN)
            {
                string message = $"The quantile function has no finite value for u from {first} to {last}.";
                throw new FaultException(Fault.Undefined, piece.Site, message);
            }

            if (high < low)
            {
                throw Falls(piece.Site, $"from {low} at u = {first} to {high} at u = {last}");
            }

            bool joinsButForRounding = low.IsFinite && reached - low <= JoinRounding * (Wide.Abs(middle) + Wide.Abs(low));
            if (low < reached && !joinsButForRounding)
            {
                throw Falls(piece.Site, $"from {reached} to {low} at u = {first}");
            }

            CheckMarks(value, first, last, turns, piece.Site);
            reached = high;
            if (panel is null && middle >= from && middle <= to)
            {
                measure.Atoms.Add(((double)middle, width));
            }
            else if (panel is not null && low < to && high > from)
            {
                Section section = Section.Of(panel, [.. turns.Select(value).Append(middle).Distinct().OrderBy(x => x)]);
                measure.Add(Cut(section, from, to, precision, piece.Site, budget));
            }
        }

        return measure;
    }

    /// <summary>Looks for a dip at the marks of a range, which catches a fall that the proof of monotonicity left undecided.</summary>
    private static void CheckMarks(Func<Wide, Wide> value, Wide first, Wide last, List<Wide> marks, Site site)
    {
        List<(Wide Before, Wide After)> pairs = [.. marks.Zip(marks.Skip(1), (before, after) => (before, after))];
        foreach (Wide u in marks)
        {
            pairs.Add((first + (NearMark * (u - first)), u));
            pairs.Add((u, last - (NearMark * (last - u))));
        }

        foreach ((Wide before, Wide after) in pairs)
        {
            if (value(before) - value(after) > LeastFall * Wide.Abs(value(before)))
            {
                throw Falls(site, $"from {value(before)} at u = {before} to {value(after)} at u = {after}");
            }
        }
    }

    /// <summary>The part of a section within the bounds. If they cut it, its density is integrated anew.</summary>
    private static Measure Cut(Section section, Wide from, Wide to, Precision precision, Site site, Budget budget)
    {
        if (section.From >= from && section.To <= to)
        {
            return new() { Sections = { section } };
        }

        (Wide first, Wide last) = (Wide.Max(from, section.From), Wide.Min(to, section.To));
        IEnumerable<Mark> marks = section.Marks.Select(x => new Mark(x, Rough: false));
        return PieceMeasure.OfDensity(first, last, section.Density, marks, precision, site, budget);
    }

    private static FaultException Falls(Site site, string witness) =>
        new(Fault.Decreasing, site, $"The quantile function falls {witness}. It must never decrease.");
}
