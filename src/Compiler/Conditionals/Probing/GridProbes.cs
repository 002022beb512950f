using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>Combines the <see cref="AxisValues"/> of the inputs into probes: all combinations if they are few, or a sample.</summary>
internal sealed class GridProbes(InputSpace space, Declaration declaration, Budget budget)
{
    /// <summary>A law takes a few milliseconds to build, so this many probes take about a second.</summary>
    private const int MostCombinations = 320;

    /// <summary>The list of a bounded axis starts with its middle and its two ends.</summary>
    private const int MiddleAndEnds = 3;

    private readonly Dictionary<(int, double, double), List<Mark>> marks = [];
    private readonly Dictionary<int, List<AxisValue>> valuesOfFreeAxes = [];

    public List<Probe> Over(IReadOnlyList<Axis> axes)
    {
        double[] middle = Middle();
        List<AxisValue>[] lists = [.. axes.Select(axis => ValuesOf(axis, middle))];
        double combinations = lists.Aggregate(1.0, (product, list) => product * list.Count);
        List<int[]> picks = combinations <= MostCombinations || axes.Count == 1 ? AllPicks(lists) : SomePicks(lists);
        Probe[] grid = [.. picks.Select(pick => Pick(axes, pick)).OfType<Probe>()];

        Expr possible = space.PossibleAmong(axes);
        IEnumerable<Probe> candidates = grid.Concat(BoundaryProbes.Find(grid, axes, space.RequiredAmong(axes)));
        return [.. Probe.Distinct(candidates.Where(probe => probe.Satisfies(possible)))];
    }

    /// <summary>The values tried on one axis, given those of the axes before it.</summary>
    public List<AxisValue> ValuesOf(Axis axis, double[] earlier)
    {
        if (axis.Bounds is var (lower, upper))
        {
            Wide[] slots = new Probe(earlier, default).Slots;
            return ValuesBetween(axis, (double)new Tape(lower).Evaluate(slots), (double)new Tape(upper).Evaluate(slots));
        }

        if (!valuesOfFreeAxes.TryGetValue(axis.Input, out List<AxisValue>? values))
        {
            valuesOfFreeAxes[axis.Input] = values = ValuesBetween(axis, double.NegativeInfinity, double.PositiveInfinity);
        }

        return values;
    }

    private static List<int[]> AllPicks(List<AxisValue>[] lists)
    {
        List<int[]> picks = [[]];
        foreach (List<AxisValue> list in lists)
        {
            picks = [.. picks.SelectMany(start => Enumerable.Range(0, list.Count).Select(index => (int[])[.. start, index]))];
        }

        return picks;
    }

    /// <summary>Each axis alone with the others in the middle, and then corners and mixed picks from a fixed sequence.</summary>
    private static List<int[]> SomePicks(List<AxisValue>[] lists)
    {
        List<int[]> picks = [];
        for (int axis = 0; axis < lists.Length; axis++)
        {
            for (int index = 0; index < lists[axis].Count; index++)
            {
                int[] pick = new int[lists.Length];
                pick[axis] = index;
                picks.Add(pick);
            }
        }

        // Knuth's linear congruential generator, so that every machine picks the same probes.
        ulong state = 1;
        int Below(int bound)
        {
            state = unchecked((state * 6364136223846793005) + 1442695040888963407);
            return (int)((state >> 33) % (ulong)Math.Max(1, bound));
        }

        // Remote values stand last in a list. Most picks leave them out, or hardly any probe of several inputs would be firm.
        int[] nearCounts = [.. lists.Select(list => list.Count(each => each.Standing != Standing.Remote))];
        for (int i = 0; i < MostCombinations; i++)
        {
            IEnumerable<int> bounds = (i % 4) switch
            {
                0 => lists.Select(list => Math.Min(list.Count, MiddleAndEnds)),
                3 => lists.Select(list => list.Count),
                _ => nearCounts,
            };
            picks.Add([.. bounds.Select(Below)]);
        }

        return picks;
    }

    /// <summary>The first value of every axis.</summary>
    private double[] Middle()
    {
        double[] values = new double[space.Axes.Count];
        foreach (Axis axis in space.Axes)
        {
            values[axis.Input] = ValuesOf(axis, values).FirstOrDefault().Value;
        }

        return values;
    }

    /// <summary>The probe with the picked value of each axis; null if the earlier values leave an axis none.</summary>
    private Probe? Pick(IReadOnlyList<Axis> axes, int[] picks)
    {
        if (axes.Count == 0)
        {
            return new(Middle(), Standing.Typical);
        }

        double[] values = new double[space.Axes.Count];
        Standing standing = Standing.Typical;
        List<Axis> picked = [.. axes];
        foreach (Axis axis in space.Axes)
        {
            int index = picked.IndexOf(axis);
            if (index < 0)
            {
                values[axis.Input] = axis.Drawn.Select(extent => axis.Core(extent).Low).FirstOrDefault();
                continue;
            }

            List<AxisValue> list = ValuesOf(axis, values);
            if (list.Count == 0)
            {
                return null;
            }

            AxisValue choice = list[picks[index] % list.Count];
            values[axis.Input] = choice.Value;
            standing = choice.Standing > standing ? choice.Standing : standing;
        }

        return new(values, standing);
    }

    private List<AxisValue> ValuesBetween(Axis axis, double from, double to)
    {
        List<List<AxisValue>> lists =
        [
            .. axis.Extents
                .Select(extent => AxisValues.In(axis, extent, from, to, () => MarksIn(axis, extent)))
                .Where(list => list.Count > 0)
                .OrderByDescending(list => list.Count),
        ];
        int stride = 1 + (lists.Count / MostCombinations);
        IEnumerable<AxisValue> values = lists.Where((_, i) => i % stride == 0).SelectMany(list => list).Distinct();
        return [.. values.OrderBy(each => each.Standing == Standing.Remote)];
    }

    private List<Mark> MarksIn(Axis axis, Extent extent)
    {
        var key = (axis.Input, extent.Low, extent.High);
        if (!marks.TryGetValue(key, out List<Mark>? found))
        {
            marks[key] = found = Thresholds.Along(declaration, axis.Slot, extent.Low, extent.High, budget);
        }

        return found;
    }
}
