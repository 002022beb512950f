using System.Runtime.CompilerServices;
using Variates.CompilerServices;
using Variates.Kernels;
#if NET
using System.Numerics;
using System.Runtime.Intrinsics;
#endif

namespace Variates;

/// <summary>
/// The unit interval cut into parts in proportion to their weights, with Chen and Asau's guide table to find the part of a u.
/// A point is measured from the nearer end, so that the upper tail keeps as many digits as the lower: it is u below 1/2, and
/// u − 1 from there on.
/// </summary>
#if NET
[SkipLocalsInit] // Blocks are written before they are read.
#endif
internal sealed class Partition
{
    /// <summary>How many boundaries a search compares at once, without a jump.</summary>
    private const int Window = 4;

    /// <summary>With up to so many buckets, and at least half as many, few hold a whole window of boundaries.</summary>
    private const int BucketsPerPart = 2;

    private const int MostBuckets = 1 << 26;

    // Weights above the first are scaled by the second, 2^-64, so that their sum cannot overflow.
    private const double HugeWeight = 1e290;
    private const double Shrink = 1 / 18446744073709551616.0;

    private const long BitsOfHalf = 0x3FE0000000000000;
    private const long BitsOfOne = 0x3FF0000000000000;

    // The point at which each part starts, and then the end, as integers in the same order (see KeyOf). Spare ones
    // that are above every key follow, so that no window leaves the array.
    private readonly long[] boundaries;

    // For each of some equal buckets, the part in which it starts.
    private readonly int[] guide;
    private readonly double buckets;

    private readonly double scale;
    private readonly double total;

    /// <param name="weights">Finite and not negative, and not all 0.</param>
    public Partition(ReadOnlySpan<double> weights)
    {
        scale = Greatest(weights) > HugeWeight ? Shrink : 1;
        CompensatedSum sum = default;
        foreach (double weight in weights)
        {
            sum.Add(weight * scale);
        }

        total = sum.Value;
        buckets = CountBuckets(weights.Length);
        boundaries = new long[weights.Length + Window];
        boundaries.AsSpan(weights.Length).Fill(long.MaxValue);
        guide = new int[(int)buckets + 1];
        PlaceBoundaries(weights);
    }

    /// <summary>The first of the boundaries, for a loop that reads many as <see cref="Boundary"/> reads one.</summary>
    public ref long FirstKey => ref boundaries[0];

    /// <summary>Returns all ones if u is at least 1/2, and else 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long UpperMask(double u) => (BitsOfHalf - 1 - BitConverter.DoubleToInt64Bits(u)) >> 63;

    /// <summary>Returns u measured from the nearer end. The subtraction is exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double PointOf(double u, long upperMask) => u - BitConverter.Int64BitsToDouble(BitsOfOne & upperMask);

    /// <summary>Returns 1 / the probability of a part of the given weight.</summary>
    public double InverseProbability(double weight) => total / (weight * scale);

    /// <summary>Returns the point of a boundary that lies on the given side of 1/2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Boundary(int index, long upperMask) => BitConverter.Int64BitsToDouble(boundaries[index] ^ upperMask);

    /// <summary>Returns the part that holds a u in [2^-53, 1 − 2^-53]. It is never one of weight 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(double u)
    {
        long upperMask = UpperMask(u);
        long key = KeyOf(PointOf(u, upperMask), upperMask);
        return Search(ref boundaries[1], guide[Kernel.ToInt32(u * buckets)], key, u);
    }

    /// <summary>
    /// Does as <see cref="Find(double)"/> for a block of uniforms. Each step is a loop of its own, so that the reads of a large table,
    /// which miss the cache, wait side by side.
    /// </summary>
    [MethodImpl(Compilation.Loop)]
    public unsafe void Find(ReadOnlySpan<double> uniforms, Span<int> parts)
    {
        long* keys = stackalloc long[uniforms.Length];
        parts = parts[..uniforms.Length];
        WriteKeys(uniforms, keys);

        ref int starts = ref guide[0];
        double bucketCount = buckets;
        for (int i = 0; i < uniforms.Length; i++)
        {
            parts[i] = Unsafe.Add(ref starts, (nint)(uint)Kernel.ToInt32(uniforms[i] * bucketCount));
        }

        ref long ends = ref boundaries[1];
        for (int i = 0; i < uniforms.Length; i++)
        {
            parts[i] = Search(ref ends, parts[i], keys[i], uniforms[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void WriteKeys(ReadOnlySpan<double> uniforms, long* keys)
    {
        int done = 0;
#if NET
        for (; done <= uniforms.Length - Vector<double>.Count; done += Vector<double>.Count)
        {
            var u = new Vector<double>(uniforms[done..]);
            Vector<long> upperMask = Vector.GreaterThanOrEqual(u, new Vector<double>(0.5));
            Vector<double> point = u - (Vector<double>.One & upperMask.As<long, double>());
            (point.As<double, long>() ^ upperMask).Store(keys + done);
        }
#endif
        for (; done < uniforms.Length; done++)
        {
            long upperMask = UpperMask(uniforms[done]);
            keys[done] = KeyOf(PointOf(uniforms[done], upperMask), upperMask);
        }
    }

    /// <summary>
    /// The bits of a positive double rise with it. Flipping those of a negative one makes them rise too, and puts them above.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long KeyOf(double point, long upperMask) => BitConverter.DoubleToInt64Bits(point) ^ upperMask;

    /// <summary>Returns how many of a window's boundaries are above the key, with no jump.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountAbove(ref long window, long key)
    {
#if NET
        if (Vector256.IsHardwareAccelerated)
        {
            Vector256<long> above = Vector256.GreaterThan(Vector256.LoadUnsafe(ref window), Vector256.Create(key));
            return BitOperations.PopCount(above.ExtractMostSignificantBits());
        }
#endif

        // No key is negative, so a difference cannot overflow, and its sign bit is the comparison.
        ulong first = ((ulong)(key - window) >> 63) + ((ulong)(key - Unsafe.Add(ref window, 1)) >> 63);
        ulong second = ((ulong)(key - Unsafe.Add(ref window, 2)) >> 63) + ((ulong)(key - Unsafe.Add(ref window, 3)) >> 63);
        return (int)(first + second);
    }

    private static double Greatest(ReadOnlySpan<double> weights)
    {
        double greatest = 0;
        foreach (double weight in weights)
        {
            greatest = weight > greatest ? weight : greatest;
        }

        return greatest;
    }

    /// <summary>A power of two, so that multiplying by it is exact.</summary>
    private static int CountBuckets(int parts)
    {
        int count = 64;
        while (2L * count <= (long)BucketsPerPart * parts && count < MostBuckets)
        {
            count *= 2;
        }

        return count;
    }

    /// <summary>Sums from each end toward the middle, and notes each boundary in the first bucket that starts at or after it.</summary>
    private void PlaceBoundaries(ReadOnlySpan<double> weights)
    {
        int firstUpper = 0;
        CompensatedSum below = default;
        for (double point = 0; point <= 0.5; point = below.Value / total)
        {
            boundaries[firstUpper] = KeyOf(point, upperMask: 0);
            guide[(int)Math.Ceiling(point * buckets)] = firstUpper;
            below.Add(weights[firstUpper++] * scale);
        }

        CompensatedSum above = default;
        for (int boundary = weights.Length; boundary >= firstUpper; boundary--)
        {
            double tail = Math.Min(above.Value / total, 0.5);
            boundaries[boundary] = KeyOf(-tail, upperMask: -1);
            ref int start = ref guide[(int)(buckets - Math.Floor(tail * buckets))];
            start = Math.Max(start, boundary);
            above.Add(weights[boundary - 1] * scale);
        }

        // A bucket in which no boundary was noted starts in the same part as the one before it.
        for (int bucket = 1, part = guide[0]; bucket < guide.Length; bucket++)
        {
            int rise = guide[bucket] - part;
            part += rise & ~(rise >> 31);
            guide[bucket] = part;
        }
    }

    /// <summary>Finds the part of a key, from the part in which its bucket starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Search(ref long ends, int start, long key, double u)
    {
        int above = CountAbove(ref Unsafe.Add(ref ends, (nint)(uint)start), key);
        return above != 0 ? start + Window - above : Bisect(key, start + Window, u);
    }

    /// <summary>Searches the rest of a crowded bucket.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Bisect(long key, int low, double u)
    {
        int high = guide[Kernel.ToInt32(u * buckets) + 1];
        while (low < high)
        {
            int middle = low + ((high - low + 1) / 2);
            (low, high) = boundaries[middle] <= key ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    /// <summary>
    /// A sum that keeps what each addition rounds away, by Knuth's method, so that its error does not grow with its length.
    /// </summary>
    private struct CompensatedSum
    {
        private double sum;
        private double lost;

        public readonly double Value => sum + lost;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double term)
        {
            double next = sum + term;
            double added = next - sum;
            lost += sum - (next - added) + (term - added);
            sum = next;
        }
    }
}
