using Variates.Kernels.Bits64;

namespace Variates.Compiler.Programs;

/// <summary>
/// Chen and Asau's guide table, with a fixed amount of work: x picks a bucket, the bucket names a window of thresholds,
/// and halving the window down to eight ends the search. Buckets are even in the logit of x between two points outside
/// its range. Near points suit geometric tails, and far ones make the buckets even in x. There may be several cases,
/// each with its own thresholds and its own row of buckets.
/// </summary>
internal sealed class GuideTable
{
    /// <summary>A NaN, which is at most nothing, with the same bits on every system.</summary>
    public static readonly double Padding = BitConverter.Int64BitsToDouble(0x7FF8000000000000);

    // The distances of the logit's poles from the range that are tried, as powers of 1/2 of its width.
    private static readonly int[] Nearness = [0, 6, 14, 28, 53];

    // A guide may take half as much room as its thresholds, and in any case 8 KB: that costs less than a step of the search.
    private const int FreeBuckets = 2048;

    private readonly IReadOnlyList<double[]> cases;
    private double[]? data;

    /// <param name="cases">For each case, its thresholds in increasing order.</param>
    /// <param name="uniform">True if x is sure to lie in [2^-53, 1 - 2^-53], so that it need not be clamped.</param>
    public GuideTable(IReadOnlyList<double[]> cases, bool uniform)
    {
        this.cases = cases;
        IsUniform = uniform;
        IEnumerable<double> finite = cases.SelectMany(thresholds => thresholds).Where(x => !double.IsInfinity(x)).DefaultIfEmpty();
        (Low, High) = uniform ? (ProgramBuilder.LeastTail, 1 - ProgramBuilder.LeastTail) : (finite.Min(), finite.Max());
        long allowed = Math.Max(2, Math.Max(FreeBuckets, cases.Sum(thresholds => (long)thresholds.Length)) / cases.Count);
        (Scale, Window) = ChooseScale(allowed);

        Starts = new int[cases.Count];
        for (int i = 0; i < cases.Count; i++)
        {
            Starts[i] = (int)Length;
            Positions = Starts[i] + cases[i].Length + 1;
            Length += Math.Max(cases[i].Length + 1, Window);
        }

        ThresholdsAt = SearchLayout.Guide + (((cases.Count * Scale.Buckets) + 1) / 2);
    }

    public bool IsUniform { get; }

    public double Low { get; }

    public double High { get; }

    public BucketScale Scale { get; }

    /// <summary>The thresholds that a search looks at: a power of two, at least 8.</summary>
    public int Window { get; }

    /// <summary>For each case, the position of an x below all its thresholds.</summary>
    public int[] Starts { get; }

    /// <summary>One more than the greatest position.</summary>
    public int Positions { get; }

    /// <summary>
    /// The thresholds with their padding. Check it before <see cref="Data"/> is laid out: every case takes a whole window.
    /// </summary>
    public long Length { get; }

    public int ThresholdsAt { get; }

    /// <summary>The table, as <see cref="SearchLayout"/> describes it.</summary>
    public double[] Data => data ??= LayOut();

    public double[] Thresholds(int caseIndex) => cases[caseIndex];

    /// <summary>Returns the position of x by plain bisection.</summary>
    public int Find(int caseIndex, double x)
    {
        double[] thresholds = cases[caseIndex];
        int low = 0, high = thresholds.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = thresholds[middle] <= x ? (middle + 1, high) : (low, middle);
        }

        return Starts[caseIndex] + low;
    }

    private (BucketScale Scale, int Window) ChooseScale(long allowed)
    {
        (BucketScale Scale, int Window) best = (default, int.MaxValue);
        foreach (int nearness in Nearness)
        {
            double gap = (High - Low) / (1L << nearness);
            double left = Low - gap, right = High + gap;
            long firstKey = BucketScale.Key(Low, left, right);
            ulong range = (ulong)(BucketScale.Key(High, left, right) - firstKey);
            int shift = 0;
            while (range >> shift >= (ulong)allowed)
            {
                shift++;
            }

            var scale = new BucketScale(left, right, firstKey, shift, (int)(range >> shift) + 1);
            int window = WindowFor(scale);
            if (window < best.Window)
            {
                best = (scale, window);
            }

            if (window == SearchLayout.LastWindow)
            {
                break;
            }
        }

        // Fewer buckets are kinder to the cache, as long as they add no step.
        while (best.Scale is { Buckets: > 1, Shift: < 63 } && best.Scale.Halved() is var coarser && WindowFor(coarser) == best.Window)
        {
            best.Scale = coarser;
        }

        return best;
    }

    private int Bucket(BucketScale scale, double x) =>
        (int)((ulong)(BucketScale.Key(Lanes.Lesser(Lanes.Greater(x, Low), High), scale.Left, scale.Right) - scale.FirstKey) >> scale.Shift);

    private int WindowFor(BucketScale scale)
    {
        int window = SearchLayout.LastWindow;
        foreach (double[] thresholds in cases)
        {
            int current = -1, run = 0;
            foreach (double threshold in thresholds)
            {
                int bucket = Bucket(scale, threshold);
                (current, run) = (bucket, bucket == current ? run + 1 : 1);
                window *= run > window ? 2 : 1;
            }
        }

        return window;
    }

    private double[] LayOut()
    {
        double[] table = new double[ThresholdsAt + Length];
        table[SearchLayout.Low] = Low;
        table[SearchLayout.High] = High;
        table[SearchLayout.Left] = Scale.Left;
        table[SearchLayout.Right] = Scale.Right;

        int[] sizes = new int[4];
        sizes[SearchLayout.Shift] = Scale.Shift;
        sizes[SearchLayout.Buckets] = Scale.Buckets;
        sizes[SearchLayout.Window] = Window;
        sizes[SearchLayout.Thresholds] = ThresholdsAt;
        Buffer.BlockCopy(sizes, 0, table, SearchLayout.Sizes * sizeof(double), sizes.Length * sizeof(int));

        int[] guide = new int[cases.Count * Scale.Buckets];
        for (int i = 0; i < cases.Count; i++)
        {
            double[] thresholds = cases[i];
            int room = Math.Max(thresholds.Length + 1, Window);
            for (int j = 0; j < room; j++)
            {
                table[ThresholdsAt + Starts[i] + j] = j < thresholds.Length ? thresholds[j] : Padding;
            }

            for (int bucket = 0, below = 0; bucket < Scale.Buckets; bucket++)
            {
                while (below < thresholds.Length && Bucket(Scale, thresholds[below]) < bucket)
                {
                    below++;
                }

                // Starting early is harmless, and keeps the window out of the next case.
                guide[(i * Scale.Buckets) + bucket] = Starts[i] + Math.Min(below, room - Window);
            }
        }

        Buffer.BlockCopy(guide, 0, table, SearchLayout.Guide * sizeof(double), guide.Length * sizeof(int));
        return table;
    }
}

/// <summary>The bucket of x is its key, less the first key, shifted right.</summary>
internal readonly record struct BucketScale(double Left, double Right, long FirstKey, int Shift, int Buckets)
{
    public static long Key(double x, double left, double right) => BitConverter.DoubleToInt64Bits(Cells.Logit(x, left, right));

    public BucketScale Halved() => this with { Shift = Shift + 1, Buckets = (Buckets + 1) / 2 };
}
