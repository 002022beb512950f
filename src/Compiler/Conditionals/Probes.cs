using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>How near the edge of its range a value is.</summary>
internal enum Standing
{
    Typical,
    Extreme,

    /// <summary>In the support, but further out than any draw.</summary>
    Undrawn,
}

/// <summary>Values of all the inputs, by index, at which a law is built and its sampler checked.</summary>
internal sealed record Probe(double[] Values, Standing Standing)
{
    /// <summary>The values by slot, with 0 for the law's own variable.</summary>
    public Wide[] Slots => [0, .. Values.Select(value => (Wide)value)];

    public Probe With(int input, double value) => this with { Values = [.. Values.Select((old, i) => i == input ? value : old)] };

    /// <summary>The same, with the value made whole for a discrete axis.</summary>
    public Probe Near(Axis axis, double value) => With(axis.Input, axis.IsDiscrete ? Math.Round(value) : value);

    /// <summary>A formula of the inputs on the line through this probe, with the axis in slot 0.</summary>
    public Expr Along(Axis axis, Expr formula) => formula.Substitute(slot => slot == axis.Slot ? new Variable(0) : new Number(Values[slot - 1]));
}

/// <summary>Chooses probes: the ends of each range and the approaches to them, each side of every threshold, and a spread between.</summary>
internal sealed class Probes(InputSpace space, Declaration declaration, Budget budget)
{
    /// <summary>How far out an input with no bound is followed.</summary>
    private const double Far = 1e9;

    private const int MostCombinations = 320;
    private const int ListedIntegers = 24;

    /// <summary>Irrational, so that no probe sits on a round number by chance.</summary>
    private static readonly double[] Spread = [0.4713904, 0.2360680, 0.7548777, 0.0901699, 0.9144244, 0.3498585, 0.6180340, 0.1622777, 0.8392868];

    private static readonly int[] ApproachOctaves = [5, 8, 13, 21, 34];

    private readonly Dictionary<(int, double, double), List<Mark>> marks = [];

    public List<Probe> Over(IReadOnlyList<Axis> axes)
    {
        int[] counts = [.. axes.Select(axis => ValuesOf(axis, Pick([], [])!.Values).Count)];
        List<int[]> picks = [];
        if (counts.Aggregate(1.0, (product, count) => product * count) <= MostCombinations || axes.Count == 1)
        {
            picks = counts.Aggregate((List<int[]>)[[]], (lists, count) => [.. lists.SelectMany(list => Enumerable.Range(0, count).Select(i => (int[])[.. list, i]))]);
        }
        else
        {
            // Each axis alone, then corners and mixed picks from a fixed congruential sequence.
            picks.AddRange(counts.SelectMany((count, a) => Enumerable.Range(0, count).Select(i => counts.Select((_, b) => a == b ? i : 0).ToArray())));
            ulong state = 1;
            int Below(int bound) => (int)(((state = unchecked((state * 6364136223846793005) + 1442695040888963407)) >> 33) % (ulong)bound);
            picks.AddRange(Enumerable.Range(0, MostCombinations).Select(i => counts.Select(count => Below(i % 4 == 0 ? Math.Min(count, 3) : count)).ToArray()));
        }

        Expr feasible = space.FeasibleAmong(axes);
        return [.. Distinct(picks.Select(pick => Pick(axes, pick)).OfType<Probe>().Where(probe => Holds(feasible, probe)))];
    }

    public static IEnumerable<Probe> Distinct(IEnumerable<Probe> probes) => probes.GroupBy(probe => new EquatableArray<double>(probe.Values)).Select(same => same.First());

    public static bool Holds(Expr condition, Probe probe) => Declaration.ValueOf(Binding.Apply(condition, probe.Slots)).Sign > 0;

    /// <summary>The values tried on one axis, given those of the axes before it. The first three are the middle and the ends.</summary>
    public List<(double Value, Standing Standing)> ValuesOf(Axis axis, double[] earlier)
    {
        (double from, double to) = (double.NegativeInfinity, double.PositiveInfinity);
        if (axis.Bounds is var (lower, upper))
        {
            Wide[] slots = new Probe(earlier, default).Slots;
            (from, to) = ((double)new Tape(lower).Evaluate(slots), (double)new Tape(upper).Evaluate(slots));
        }

        var lists = axis.Extents.Select(extent => ValuesIn(axis, extent, from, to).ToList()).Where(list => list.Count > 0).OrderByDescending(list => list.Count).ToList();
        int stride = 1 + (lists.Count / MostCombinations);
        return [.. lists.Where((_, i) => i % stride == 0).SelectMany(list => list).Distinct()];
    }

    private static IEnumerable<(double, Standing)> Between(double low, double high, int spread)
    {
        for (int i = 0; i < spread; i++)
        {
            yield return ((low * (1 - Spread[i])) + (high * Spread[i]), Standing.Typical);
            if (i == 0)
            {
                yield return (low, Standing.Extreme);
                yield return (high, Standing.Extreme);
            }
        }

        foreach (int octaves in ApproachOctaves.Take(spread - 2))
        {
            double step = (double)Wide.Scale((Wide)high - low, -octaves) * 1.0471976;
            yield return (low + step, Standing.Extreme);
            yield return (high - step, Standing.Extreme);
        }

        // A range of many orders of magnitude is also crossed by ratios, on each side of 0.
        foreach ((double near, double far) in new[] { (Math.Max(low, 0), high), (Math.Min(high, 0), low) }.Where(side => Math.Abs(side.Item2) > 100 * Math.Abs(side.Item1)))
        {
            double start = near == 0 ? Math.Min(1e-3, Math.Abs(far) * 1e-3) : Math.Abs(near), ratio = DoubleMath.Log(Math.Abs(far)) - DoubleMath.Log(start);
            foreach (double value in Spread.Take(spread).Select(s => Math.Sign(far) * DoubleMath.Exp(DoubleMath.Log(start) + (s * ratio))).Where(value => value > low && value < high))
            {
                yield return (value, Standing.Extreme);
            }
        }
    }

    private Probe? Pick(IReadOnlyList<Axis> axes, int[] picks)
    {
        double[] values = new double[space.Axes.Count];
        Standing standing = Standing.Typical;
        foreach (Axis axis in space.Axes)
        {
            int index = axes.ToList().IndexOf(axis);
            if (index < 0 && axes.Count > 0)
            {
                values[axis.Input] = axis.Drawn.Select(extent => axis.Core(extent).Low).FirstOrDefault();
                continue;
            }

            var list = ValuesOf(axis, values);
            if (list.Count == 0 && index >= 0)
            {
                return null;
            }

            (values[axis.Input], Standing own) = list.Count == 0 ? default : list[index < 0 ? 0 : picks[index] % list.Count];
            standing = own > standing ? own : standing;
        }

        return new(values, standing);
    }

    private IEnumerable<(double Value, Standing Standing)> ValuesIn(Axis axis, Extent extent, double from, double to)
    {
        bool whole = extent.Integers || extent.IsPoint;
        (double low, double high) = axis.Core(extent);
        low = Math.Max(low, whole ? from : Axis.Inside(from, 1));
        high = Math.Min(high, whole ? to : Axis.Inside(to, -1));
        (low, high) = extent.Integers ? (Math.Ceiling(low), Math.Floor(high)) : (low, high);
        (low, high) = (double.IsInfinity(low) ? Math.Min(high, 0) - Far : low, double.IsInfinity(high) ? Math.Max(low, 0) + Far : high);
        if (!(low <= high))
        {
            return [];
        }

        if (extent.IsPoint || (extent.Integers && high - low < ListedIntegers))
        {
            return Enumerable.Range(0, (int)(high - low) + 1).Select(i => (low + i, Standing.Typical));
        }

        var key = (axis.Input, extent.Low, extent.High);
        if (!marks.TryGetValue(key, out List<Mark>? found))
        {
            marks[key] = found = Thresholds.Along(declaration, axis.Slot, extent.Low, extent.High, budget);
        }

        double[] steps = [.. found.Where(mark => mark.Rough).Select(mark => (double)mark.X).Where(x => x > low && x < high)];
        List<(double Value, Standing Standing)> values = [.. Between(low, high, Spread.Length)];
        for (int i = 0; steps.Length > 0 && i <= steps.Length; i++)
        {
            double Beside(double step, int side) => extent.Integers ? step + side : step + (side * (step == 0 ? Axis.BesideZero * Math.Min(1, high - low) : Math.Abs(step) * 1e-14));
            values.AddRange(Between(i == 0 ? low : Beside(steps[i - 1], 1), i == steps.Length ? high : Beside(steps[i], -1), steps.Length > 4 ? 2 : 5));
        }

        // A condition switches at its threshold, so the law must hold there; a pole of a formula has probability zero.
        values.AddRange(found.Select(mark => ((double)mark.X, mark.Rough && !axis.Closed && !extent.Integers ? Standing.Undrawn : Standing.Extreme)));
        double outerLow = Math.Max(extent.Low, from), outerHigh = Math.Min(extent.High, to), width = high - low;
        IEnumerable<(double, Standing)> beyond = new[] { Math.Max(outerLow, low - (1e3 * width)), Math.Min(outerHigh, high + (1e3 * width)) }
            .Where(value => value < low || value > high).Select(value => (value, Standing.Undrawn));
        return values.Select(each => extent.Integers ? (Math.Round(each.Value), each.Standing) : each)
            .Where(each => each.Item1 >= low && each.Item1 <= high).Concat(axis.Bounds is null ? beyond : []);
    }
}
