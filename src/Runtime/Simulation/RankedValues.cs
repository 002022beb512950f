namespace Variates;

/// <summary>A sample in increasing order, as runs of values that are taken to be evenly spread between their ends.</summary>
internal sealed class RankedValues
{
    private readonly List<Run> runs;

    // For each run, the number of values before it.
    private readonly long[] before;

    // Between whole numbers a count takes no values, so interpolation must not invent any.
    private readonly bool isWhole;

    public RankedValues(List<Run> runs)
    {
        this.runs = runs;
        before = new long[runs.Capacity];
        for (int i = 0; i < runs.Count; i++)
        {
            before[i] = Count;
            Count += runs[i].Count;
        }

        isWhole = runs.TrueForAll(run => run.Least == Math.Floor(run.Least) && run.Greatest == Math.Floor(run.Greatest));
    }

    public long Count { get; }

    /// <summary>Returns the value of a rank, counted from 1. A rank outside the sample gives an infinity.</summary>
    public double At(long rank)
    {
        if (rank < 1 || rank > Count)
        {
            return rank < 1 ? double.NegativeInfinity : double.PositiveInfinity;
        }

        int index = RunOf(rank);
        Run run = runs[index];
        if (run.Least == run.Greatest)
        {
            return run.Least;
        }

        double share = (rank - before[index] - 1) / (run.Count - 1.0);
        double value = Math.Clamp((run.Least * (1 - share)) + (run.Greatest * share), run.Least, run.Greatest);
        return isWhole ? Math.Round(value) : value;
    }

    /// <summary>Returns how many values are at most x, or with <paramref name="strictly"/> below it.</summary>
    public long CountUpTo(double x, bool strictly = false)
    {
        long low = 0, high = Count;
        while (low < high)
        {
            long middle = low + ((high - low + 1) / 2);
            double value = At(middle);
            bool isCounted = strictly ? value < x : value <= x;
            (low, high) = isCounted ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    /// <summary>Returns the runs of the values whose rank is above the given one.</summary>
    public IEnumerable<Run> Above(long rank)
    {
        int index = RunOf(rank);
        long rest = before[index] + runs[index].Count - rank;
        IEnumerable<Run> later = runs.Skip(index + 1);
        if (rest == 0)
        {
            return later;
        }

        (double least, double greatest) = (At(rank + 1), runs[index].Greatest);
        return later.Prepend(new(rest, least, greatest, least + ((greatest - least) / 2)));
    }

    private int RunOf(long rank)
    {
        int found = Array.BinarySearch(before, 0, runs.Count, rank - 1);
        return found >= 0 ? found : ~found - 1;
    }

    /// <summary>Values that are neighbours in the order. The ends and the mean are exact.</summary>
    public readonly record struct Run(long Count, double Least, double Greatest, double Mean);
}
