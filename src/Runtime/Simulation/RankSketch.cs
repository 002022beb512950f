#if NET
using System.Runtime.CompilerServices;
#endif
using Variates.Compiler.Numerics;

namespace Variates;

/// <summary>
/// Remembers the order of any number of finite values in bounded memory. The first values are all kept, and set bins of equal
/// probability, with a bin of its own for each atom. Later values are counted in those bins. Values beyond the outermost
/// bins are kept one by one; when they become too many, the inner half of them sets further bins. So the bins follow the
/// law wherever it lies, and shrink with the tail.
/// </summary>
#if NET
[SkipLocalsInit] // Batches are written before they are read.
#endif
internal sealed class RankSketch
{
    /// <summary>The values that are kept before any bin is set. A run no longer than this is exact.</summary>
    public const int PilotLength = 1 << 15;

    /// <summary>The values that each tail holds at most. A tail keeps half as many when it is cut.</summary>
    private const int TailLength = 1 << 13;

    // A central bin has a probability of 1/4,096, and a bin of a tail under 1% of that tail. At a million trials, either is
    // about half the standard error of a quantile's rank, and interpolation inside the bin does far better.
    private const int PilotValuesPerBin = 8;
    private const int TailValuesPerBin = 32;

    /// <summary>A value that comes this often among those that set bins is taken for an atom.</summary>
    private const int RepeatsOfAtom = 3;

    /// <summary>Room for the bins of a continuous law over 2^40 trials, so that memory does not grow with the run.</summary>
    private const int UsualBins = 1 << 14;

    /// <summary>Values are binned so many at a time. Their working space then stays in the first-level cache.</summary>
    private const int BatchLength = 256;

    private readonly List<double> pilot = [];
    private readonly List<double> lowerTail = [];
    private readonly List<double> upperTail = [];
    private readonly List<double> newEdges = [];
    private readonly EdgeIndex index = new();

    // Bin i holds the values from edges[i] up to, but not including, edges[i + 1].
    private double[] edges = [];
    private ValueGroup[] bins = [];
    private int binCount;

    public void Add(ReadOnlySpan<double> values)
    {
        int next = 0;
        for (; binCount == 0 && next < values.Length; next++)
        {
            pilot.Add(values[next]);
            if (pilot.Count == PilotLength)
            {
                SetFirstBins();
            }
        }

        for (; next < values.Length; next += BatchLength)
        {
            AddBatch(values.Slice(next, Math.Min(BatchLength, values.Length - next)));
        }
    }

    public RankedValues Summarize()
    {
        IEnumerable<RankedValues.Run> counted = Enumerable.Range(0, binCount).Where(bin => bins[bin].Count > 0).Select(RunOf);

        // Room for full tails and every bin, so that a longer run allocates no more.
        var runs = new List<RankedValues.Run>(binCount == 0 ? pilot.Count : (2 * TailLength) + bins.Length);
        runs.AddRange(Exactly(pilot).Concat(Exactly(lowerTail)).Concat(counted).Concat(Exactly(upperTail)));
        return new(runs);
    }

    private static IEnumerable<RankedValues.Run> Exactly(List<double> values)
    {
        values.Sort();
        for (int first = 0, end; first < values.Count; first = end)
        {
            end = EndOfRepeats(values, first);
            yield return new(end - first, values[first], values[first], values[first]);
        }
    }

    private static int EndOfRepeats(List<double> sorted, int first)
    {
        int end = first + 1;
        while (end < sorted.Count && sorted[end] == sorted[first])
        {
            end++;
        }

        return end;
    }

    private RankedValues.Run RunOf(int bin)
    {
        ValueGroup group = bins[bin];
        double mean = Math.Clamp(edges[bin] + (group.Distances / group.Count), group.Least, group.Greatest);
        return new(group.Count, group.Least, group.Greatest, mean);
    }

    private void AddBatch(ReadOnlySpan<double> values)
    {
        Span<double> left = stackalloc double[BatchLength];
        foreach (double value in left[..index.AddToBins(values, bins, left)])
        {
            // The value may be from a crowded cell, or keeping an earlier one may have added bins that hold it.
            if (value >= edges[0] && value < edges[binCount])
            {
                int bin = index.Find(value);
                bins[bin].Add(value, edges[bin]);
            }
            else
            {
                Keep(value);
            }
        }
    }

    /// <summary>Keeps a value that lies outside the bins, and cuts its tail if that is full.</summary>
    private void Keep(double value)
    {
        bool isUpper = value >= edges[binCount];
        List<double> tail = isUpper ? upperTail : lowerTail;
        tail.Add(value);
        if (tail.Count < TailLength)
        {
            return;
        }

        tail.Sort();
        double middle = tail[TailLength / 2];
        (double from, double to) = isUpper ? (edges[binCount], Doubles.Next(middle)) : (middle, edges[0]);
        AddBins(tail, from, to, TailValuesPerBin, isUpper);
    }

    private void SetFirstBins()
    {
        edges = new double[UsualBins + 1];
        bins = new ValueGroup[UsualBins];
        pilot.Sort();
        double from = pilot[TailLength / 2];
        double to = Doubles.Next(pilot[PilotLength - (TailLength / 2)]);
        edges[0] = from;
        AddBins(pilot, from, to, PilotValuesPerBin, isUpper: true);
        lowerTail.AddRange(pilot.Where(value => value < from));
        upperTail.AddRange(pilot.Where(value => value >= to));
        pilot.Clear();
    }

    /// <summary>Sets bins over a range that adjoins the present ones, and moves the sorted values in that range into them.</summary>
    private void AddBins(List<double> sorted, double from, double to, int valuesPerBin, bool isUpper)
    {
        int first = sorted.FindIndex(value => value >= from);
        int end = sorted.FindLastIndex(value => value < to) + 1;
        ChooseEdges(sorted, first, end, (from, to), valuesPerBin);
        InsertBins(isUpper, to);
        index.Rebuild(edges.AsSpan(0, binCount + 1), room: edges.Length);
        for (int i = first; i < end; i++)
        {
            int bin = index.Find(sorted[i]);
            bins[bin].Add(sorted[i], edges[bin]);
        }

        sorted.RemoveRange(first, end - first);
    }

    /// <summary>Lists the lower edge of each new bin.</summary>
    private void ChooseEdges(List<double> sorted, int first, int end, (double From, double To) range, int valuesPerBin)
    {
        newEdges.Clear();
        newEdges.Add(range.From);
        for (int next = first, binStart = first; next < end;)
        {
            int after = EndOfRepeats(sorted, next);
            if (after - next >= RepeatsOfAtom)
            {
                AddEdge(sorted[next]);
                AddEdge(Doubles.Next(sorted[next]));
                binStart = after;
            }
            else if (next - binStart >= valuesPerBin)
            {
                AddEdge(sorted[next]);
                binStart = next;
            }

            next = after;
        }

        void AddEdge(double edge)
        {
            if (edge > newEdges[^1] && edge < range.To)
            {
                newEdges.Add(edge);
            }
        }
    }

    private void InsertBins(bool isUpper, double to)
    {
        int added = newEdges.Count;
        if (binCount + added > bins.Length)
        {
            Array.Resize(ref bins, 2 * (binCount + added));
            Array.Resize(ref edges, bins.Length + 1);
        }

        if (isUpper)
        {
            edges[binCount + added] = to;
        }
        else
        {
            Array.Copy(edges, 0, edges, added, binCount + 1);
            Array.Copy(bins, 0, bins, added, binCount);
        }

        int start = isUpper ? binCount : 0;
        newEdges.CopyTo(edges, start);
        bins.AsSpan(start, added).Fill(ValueGroup.Empty);
        binCount += added;
    }
}
