using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// An input as a table sees it. Its coordinate is its value, or its place between the bounds that earlier inputs give it.
/// A <paramref name="Listed"/> input has a box for each value; along any other, a box holds polynomials.
/// </summary>
internal sealed record TableAxis(Axis Axis, bool Listed)
{
    /// <summary>How near the coordinate of a bounded input comes to a bound, where the law may be singular.</summary>
    private const double Nearest = 1e-13;

    /// <summary>A range that spans more than this ratio is better followed in the logarithm.</summary>
    private const double WideRatio = 4;

    /// <summary>Draws that come within this share of the range to an end are taken to reach it.</summary>
    private const double ReachesEnd = 1e-5;

    /// <summary>The law is compared no nearer to an end than this share of the range, where the input still has a few digits.</summary>
    private const double LeastStep = 1e-12;

    /// <summary>For an input with bounds, the origin and the unit of its coordinate.</summary>
    private (Expr Origin, Expr Unit)? Frame => Listed || Axis.Extents.Count > 1 || Axis.Bounds is not var (from, to) ? null
        : from.Is(double.NegativeInfinity) ? (to, -1)
        : to.Is(double.PositiveInfinity) ? (from, 1)
        : (from, to - from);

    public Warp Warp { get; private init; } = Warp.None;

    public Expr Coordinate =>
        Frame is var (origin, unit) ? (new Variable(Axis.Slot) - origin) / unit : Axis.Argument ?? new Variable(Axis.Slot);

    public bool IsPlain => Frame is null && Axis.Argument is null;

    /// <summary>The input's value at a coordinate, given the slots of the inputs before it.</summary>
    public Wide Value(Wide coordinate, Wide[] slots) =>
        Frame is var (origin, unit) ? new Tape(origin + (unit * coordinate)).Evaluate(slots) : coordinate;

    /// <summary>Closed ranges of the coordinate, in order, inside which the law keeps one form.</summary>
    public List<(double Low, double High)> Ranges(ConditionalLaw law)
    {
        if (Listed)
        {
            return [.. Axis.Values.Select(value => (value, value))];
        }

        List<(double Low, double High)> ranges = [];
        foreach (Extent extent in Axis.Drawn)
        {
            (double low, double high) = Axis.Core(extent);
            if (Frame is var (_, unit))
            {
                return [unit is Number ? (Nearest * (high - low), high - low) : (Nearest, 1 - Nearest)];
            }

            List<Mark> marks = low < high ? Thresholds.Along(law.Declaration, Axis.Slot, low, high, law.Budget) : [];
            foreach (double step in marks.Where(mark => mark.Rough).Select(mark => (double)mark.X))
            {
                ranges.Add((low, Axis.Next(step, -1)));
                if (LawAt(step, law) is not null)
                {
                    ranges.Add((step, step));
                }

                low = Axis.Next(step, 1);
            }

            ranges.Add((low, high));
        }

        return [.. ranges.Where(range => range.Low <= range.High)];
    }

    /// <summary>
    /// The axis on the scale that suits it. Over a positive range of several octaves most laws change by ratios, and so
    /// does a law that is singular at an end of its parent's support.
    /// </summary>
    public TableAxis Warped(ConditionalLaw law)
    {
        if (Listed || Ranges(law) is not [var (low, _), ..] ranges)
        {
            return this;
        }

        double high = ranges[ranges.Count - 1].High;
        if (Axis.Closed || Frame is not null || (low > ReachesEnd * high && low > 0))
        {
            return low > 0 && high > WideRatio * low && Frame is null ? this with { Warp = new(0, double.PositiveInfinity) } : this;
        }

        Extent hull = Axis.Hull;
        double from = IsSingularAt(hull.Low, low, inward: 1, high - low, law) ? hull.Low : double.NegativeInfinity;
        double to = IsSingularAt(hull.High, high, inward: -1, high - low, law) ? hull.High : double.PositiveInfinity;
        return this with { Warp = new(from, to) };
    }

    /// <summary>
    /// The least coordinate that belongs to a range. After a gap, that is the very end of the support, to which a draw can round.
    /// </summary>
    public double Threshold(double start)
    {
        int index = Listed || !IsPlain ? -1 : Axis.Extents.ToList().FindIndex(extent => Axis.Core(extent).Low == start);
        if (index < 1)
        {
            return start;
        }

        double end = Axis.Extents[index].Low;
        return Axis.Extents[index - 1].High < end ? end : Math.Min(start, Axis.Next(end, 1));
    }

    /// <summary>The coordinate at t, from -1 to 1 across a range.</summary>
    public Wide At((double Low, double High) range, double t) =>
        Math.Abs(t) == 1 ? Outermost(t < 0 ? range.Low : range.High, range.High - range.Low)
        : Wide.Max(range.Low, Wide.Min(range.High, Warp.Back(Centre(range) + (t * HalfWidth(range)))));

    public double Centre((double Low, double High) range) => (Warp.Forward(range.Low) / 2) + (Warp.Forward(range.High) / 2);

    public double HalfWidth((double Low, double High) range) => (Warp.Forward(range.High) / 2) - (Warp.Forward(range.Low) / 2);

    private Law? LawAt(double value, ConditionalLaw law) =>
        law.At(law.Probes[0].With(Axis.Input, value) with { Standing = Standing.Undrawn });

    /// <summary>Whether the draws reach an end of the support, and the law still changes between two points right beside it.</summary>
    private bool IsSingularAt(double end, double nearestDraw, int inward, double width, ConditionalLaw law)
    {
        double gap = (nearestDraw - end) * inward;
        if (!(gap > 0 && gap < ReachesEnd * width))
        {
            return false;
        }

        double step = inward * Math.Max(gap, LeastStep * width);
        return LawAt(end + step, law) is not { } near
            || LawAt(end + (2 * step), law) is not { } next
            || !Pivot.Agree(Pivot.Quantiles(near), Pivot.Quantiles(next));
    }

    /// <summary>An end next to a threshold at 0 is moved out to where a formula still has its digits.</summary>
    private double Outermost(double end, double width) =>
        Warp.Low == 0 || end != Axis.Next(0, Math.Sign(end)) ? end : Math.Sign(end) * Math.Max(Math.Abs(end), Axis.BesideZero * width);
}
