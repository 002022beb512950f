using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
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

    private (Expr Origin, Expr Unit)? Frame => Listed || Axis.Extents.Count > 1 || Axis.Bounds is not var (from, to) ? null
        : from.Is(double.NegativeInfinity) ? (to, -1)
        : to.Is(double.PositiveInfinity) ? (from, 1)
        : (from, to - from);

    public Warp Warp { get; private init; } = Warp.None;

    public Expr Coordinate => Frame is var (origin, unit) ? (new Variable(Axis.Slot) - origin) / unit : Axis.Argument ?? new Variable(Axis.Slot);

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

            foreach (double step in low < high ? Thresholds.Along(law.Declaration, Axis.Slot, low, high, law.Budget).Where(mark => mark.Rough).Select(mark => (double)mark.X) : [])
            {
                ranges.Add((low, Axis.Next(step, -1)));
                if (law.At(law.Probes[0].With(Axis.Input, step) with { Standing = Standing.Undrawn }) is not null)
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

        double high = ranges[ranges.Count - 1].High, width = high - low;
        if (Axis.Closed || Frame is not null || (low > 1e-5 * high && low > 0))
        {
            return low > 0 && high > 4 * low && Frame is null ? this with { Warp = new(0, double.PositiveInfinity) } : this;
        }

        Wide[]? At(double value) => law.At(law.Probes[0].With(Axis.Input, value) with { Standing = Standing.Undrawn }) is { } at ? Pivot.Quantiles(at) : null;
        double Singular(double end, double nearest, int inward) =>
            (nearest - end) * inward is > 0 and var gap && gap < 1e-5 * width && Math.Max(gap, 1e-12 * width) is var step
            && (At(end + (inward * step)) is not { } near || At(end + (2 * inward * step)) is not { } next || !Pivot.Agree(near, next)) ? end : -inward * double.PositiveInfinity;
        return this with { Warp = new(Singular(Axis.Extents[0].Low, low, 1), Singular(Axis.Extents[Axis.Extents.Count - 1].High, high, -1)) };
    }

    /// <summary>The least coordinate that belongs to a range. After a gap that is the very end of the support, which a draw can round to.</summary>
    public double Threshold(double start)
    {
        int index = Listed || !IsPlain ? -1 : Axis.Extents.ToList().FindIndex(extent => Axis.Core(extent).Low == start);
        return index < 1 ? start : Axis.Extents[index - 1].High < Axis.Extents[index].Low ? Axis.Extents[index].Low : Math.Min(start, Axis.Next(Axis.Extents[index].Low, 1));
    }

    /// <summary>The coordinate at t, from -1 to 1 across a range.</summary>
    public Wide At((double Low, double High) range, double t) =>
        Math.Abs(t) == 1 ? Outermost(t < 0 ? range.Low : range.High, range.High - range.Low)
        : Wide.Max(range.Low, Wide.Min(range.High, Warp.Back(Centre(range) + (t * HalfWidth(range)))));

    public double Centre((double Low, double High) range) => (Warp.Forward(range.Low) / 2) + (Warp.Forward(range.High) / 2);

    public double HalfWidth((double Low, double High) range) => (Warp.Forward(range.High) / 2) - (Warp.Forward(range.Low) / 2);

    private double Outermost(double end, double width) =>
        Warp.Low == 0 || end != Axis.Next(0, Math.Sign(end)) ? end : Math.Sign(end) * Math.Max(Math.Abs(end), Axis.BesideZero * width);
}
