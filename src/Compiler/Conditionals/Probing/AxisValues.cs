using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>Chooses the values to try on one input: its ends, the approaches to them, both sides of each threshold, and a spread.</summary>
internal static class AxisValues
{
    /// <summary>How far out the state of a chain with no bound is followed, and how far any search along an input goes.</summary>
    public const double Far = 1e9;

    /// <summary>Up to this size, a value of an unlimited input leaves ordinary formulas well inside the range of wide numbers.</summary>
    public const double Moderate = 1e3;

    /// <summary>A range of fewer whole numbers is tried at every one.</summary>
    private const int ListedIntegers = 24;

    /// <summary>A threshold is approached to this share of its size: some tens of ulp, so that rounding does not decide the side.</summary>
    private const double BesideThreshold = 1e-14;

    /// <summary>The thresholds of an unlimited input that get a whole ladder of values. Further ones get only their neighbours.</summary>
    private const int MostLadders = 4;

    /// <summary>Shares of a range. They are irrational, so that no probe sits on a round number by chance.</summary>
    private static readonly double[] Spread =
        [0.4713904, 0.2360680, 0.7548777, 0.0901699, 0.9144244, 0.3498585, 0.6180340, 0.1622777, 0.8392868];

    /// <summary>An end is approached to 2^-n of the range, for each of these.</summary>
    private static readonly int[] ApproachOctaves = [5, 8, 13, 21, 34];

    /// <summary>
    /// A smaller value of an unlimited input is remote. With such an exponent, most of a law may lie below the least double, so
    /// that its total seems to diverge.
    /// </summary>
    private const double Tiny = 0.03;

    /// <summary>The distances from an end, from 0 and from a threshold at which an unlimited input is tried.</summary>
    private static readonly AxisValue[] Ladder =
    [
        new(1.3719, Standing.Typical), new(0.4271, Standing.Typical), new(4.6692, Standing.Typical), new(17.320, Standing.Typical),
        new(0.0618, Standing.Extreme), new(113.09, Standing.Extreme), new(0.0031, Standing.Extreme),
        new(1.1e4, Standing.Remote), new(1.1e-5, Standing.Remote), new(3e8, Standing.Remote), new(3e-9, Standing.Remote),
        new(1e15, Standing.Remote), new(1e-15, Standing.Remote), new(1e100, Standing.Remote), new(1e-100, Standing.Remote),
    ];

    /// <summary>The values in one extent of an axis, held between the bounds that earlier inputs give it.</summary>
    public static List<AxisValue> In(Axis axis, Extent extent, double from, double to, Func<List<Mark>> findMarks)
    {
        bool whole = extent.Integers || extent.IsPoint;
        (double low, double high) = axis.Core(extent);
        low = Math.Max(low, whole ? from : Axis.Inside(from, 1));
        high = Math.Min(high, whole ? to : Axis.Inside(to, -1));
        if (extent.Integers)
        {
            (low, high) = (Math.Ceiling(low), Math.Floor(high));
        }

        if (!(low <= high))
        {
            return [];
        }

        if (extent.IsPoint || (extent.Integers && high - low < ListedIntegers))
        {
            return [.. Enumerable.Range(0, (int)(high - low) + 1).Select(i => new AxisValue(low + i, Standing.Typical))];
        }

        if (axis.Unlimited && high - low > Far)
        {
            return Within(OnLadders(axis, extent, low, high, findMarks()), extent, low, high);
        }

        double least = double.IsInfinity(low) ? Math.Min(high, 0) - Far : low;
        double greatest = double.IsInfinity(high) ? Math.Max(low, 0) + Far : high;
        List<AxisValue> values = Within(AcrossRange(axis, extent, least, greatest, findMarks()), extent, least, greatest);
        return axis.Bounds is null && !axis.Closed ? [.. values, .. BeyondDraws(extent, least, greatest)] : values;
    }

    private static List<AxisValue> Within(IEnumerable<AxisValue> values, Extent extent, double low, double high) =>
    [
        .. values
            .Select(each => extent.Integers ? each with { Value = Math.Round(each.Value) + 0.0 } : each)
            .Where(each => each.Value >= low && each.Value <= high && !double.IsInfinity(each.Value)),
    ];

    private static List<AxisValue> AcrossRange(Axis axis, Extent extent, double low, double high, List<Mark> marks)
    {
        double[] steps = Steps(marks, low, high);
        List<AxisValue> values = [.. Between(low, high, Spread.Length)];
        int perStretch = steps.Length > 4 ? 2 : 5;
        for (int i = 0; steps.Length > 0 && i <= steps.Length; i++)
        {
            double start = i == 0 ? low : Beside(steps[i - 1], 1, extent, high - low);
            double end = i == steps.Length ? high : Beside(steps[i], -1, extent, high - low);
            values.AddRange(Between(start, end, perStretch));
        }

        return [.. values, .. AtMarks(axis, extent, marks)];
    }

    private static List<AxisValue> OnLadders(Axis axis, Extent extent, double low, double high, List<Mark> marks)
    {
        double[] steps = Steps(marks, low, high);
        double[] ends = [.. new[] { low, high }.Where(end => Math.Abs(end) < Far || high - low < double.PositiveInfinity)];

        // An end that is only the limit of an integer type is no place to start from.
        bool IsOwnEnd(double end) => Math.Abs(end) < Far || !(low < Far && high > -Far);
        double[] ownEnds = [.. new[] { low, high }.Where(end => !double.IsInfinity(end) && IsOwnEnd(end))];
        IEnumerable<double> origin = low < 0 && high > 0 ? [0] : [];
        double[] anchors = [.. ownEnds.Concat(origin).Concat(steps.Take(MostLadders)).Distinct()];

        // Inputs get different ladders, so that two of them are not equal at every typical probe.
        double stagger = 1 + (0.2917 * (axis.Input % 8));
        List<AxisValue> values = [];
        foreach (AxisValue rung in Ladder)
        {
            foreach (double anchor in anchors)
            {
                double distance = rung.Value * stagger * Math.Max(1, Math.Abs(anchor) / Moderate);
                AxisValue step = anchor == 0 && distance < Tiny ? rung with { Standing = Standing.Remote } : rung;
                values.AddRange([step with { Value = anchor + distance }, step with { Value = anchor - distance }]);
            }
        }

        // A total often starts to diverge where an exponent is a whole number, and the rungs may step over that beside an end.
        IEnumerable<double> wholeNumbers = ownEnds.SelectMany(end => new[] { Math.Floor(end), Math.Ceiling(end) }).Except(ownEnds);
        values.AddRange(wholeNumbers.Where(value => axis.Closed && value != 0).Select(value => new AxisValue(value, Standing.Extreme)));

        // The end of a continuous parent has probability zero, and its law may be out of reach there.
        bool endsAreFirm = axis.Closed || extent.Integers;
        values.AddRange(ends.Select(end => new AxisValue(end, endsAreFirm && IsOwnEnd(end) ? Standing.Extreme : Standing.Remote)));
        values.AddRange(origin.Select(zero => new AxisValue(zero, endsAreFirm ? Standing.Extreme : Standing.Remote)));
        foreach (double step in steps)
        {
            values.Add(new(Beside(step, -1, extent, 1), Standing.Extreme));
            values.Add(new(Beside(step, 1, extent, 1), Standing.Extreme));
        }

        values.AddRange(steps.Zip(steps.Skip(1), (before, after) => new AxisValue((before / 2) + (after / 2), Standing.Extreme)));
        return [.. values, .. AtMarks(axis, extent, marks)];
    }

    /// <summary>The jumps, kinks and poles inside a range.</summary>
    private static double[] Steps(List<Mark> marks, double low, double high) =>
        [.. marks.Where(mark => mark.Rough).Select(mark => (double)mark.X).Where(x => x > low && x < high)];

    private static double Beside(double step, int side, Extent extent, double width)
    {
        double gap = step == 0 ? Axis.BesideZero * Math.Min(1, width) : Math.Abs(step) * BesideThreshold;
        return step + (side * (extent.Integers ? 1 : gap));
    }

    /// <summary>The law must hold at a threshold of a parameter or a count. One of a continuous parent has probability zero.</summary>
    private static IEnumerable<AxisValue> AtMarks(Axis axis, Extent extent, List<Mark> marks)
    {
        Standing atThreshold = axis.Closed || extent.Integers ? Standing.Extreme : Standing.Undrawn;
        return marks.Select(mark => new AxisValue((double)mark.X, mark.Rough ? atThreshold : Standing.Extreme));
    }

    /// <summary>A value on each side that is in a parent's support, but a thousand times further out than its draws.</summary>
    private static IEnumerable<AxisValue> BeyondDraws(Extent extent, double low, double high)
    {
        double distance = 1e3 * (high - low);
        double[] outer = [Math.Max(extent.Low, low - distance), Math.Min(extent.High, high + distance)];
        return outer.Where(value => value < low || value > high).Select(value => new AxisValue(value, Standing.Undrawn));
    }

    /// <summary>The middle and the ends of a range, and then about three times <paramref name="count"/> values inside it.</summary>
    private static IEnumerable<AxisValue> Between(double low, double high, int count)
    {
        AxisValue At(double share) => new((low * (1 - share)) + (high * share), Standing.Typical);
        List<AxisValue> values = [At(Spread[0]), new(low, Standing.Extreme), new(high, Standing.Extreme)];
        values.AddRange(Spread.Take(count).Skip(1).Select(At));
        foreach (int octaves in ApproachOctaves.Take(count - 2))
        {
            // The factor, pi / 3, keeps the value off the powers of two.
            double step = (double)Wide.Scale((Wide)high - low, -octaves) * 1.0471976;
            values.AddRange([new(low + step, Standing.Extreme), new(high - step, Standing.Extreme)]);
        }

        IEnumerable<double> byRatios = ByRatios(Math.Max(low, 0), high, count).Concat(ByRatios(Math.Min(high, 0), low, count));
        return values.Concat(byRatios.Where(value => value > low && value < high).Select(value => new AxisValue(value, Standing.Extreme)));
    }

    /// <summary>Crosses one side of 0 by ratios, if it spans more than two orders of magnitude.</summary>
    private static IEnumerable<double> ByRatios(double near, double far, int count)
    {
        if (!(Math.Abs(far) > 100 * Math.Abs(near)))
        {
            return [];
        }

        double start = near == 0 ? Math.Min(1e-3, Math.Abs(far) * 1e-3) : Math.Abs(near);
        double span = DoubleMath.Log(Math.Abs(far)) - DoubleMath.Log(start);
        return Spread.Take(count).Select(share => Math.Sign(far) * DoubleMath.Exp(DoubleMath.Log(start) + (share * span)));
    }
}
