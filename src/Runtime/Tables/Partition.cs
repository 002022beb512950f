using System.Runtime.CompilerServices;

namespace Variates;

/// <summary>
/// The unit interval cut into parts in proportion to their weights, with Chen and Asau's guide table to find the part of a u.
/// A point is measured from the nearer end, so that the upper tail keeps as many digits as the lower: it is u below 1/2, and
/// u − 1 from there on.
/// </summary>
internal sealed class Partition
{
    /// <summary>With so many buckets, few hold more boundaries than the two that a search passes without a jump.</summary>
    private const int BucketsPerPart = 3;

    private const int MostBuckets = 1 << 26;

    // Weights above the first are scaled by the second, 2^-64, so that their sum cannot overflow.
    private const double HugeWeight = 1e290;
    private const double Shrink = 1 / 18446744073709551616.0;

    private const long BitsOfHalf = 0x3FE0000000000000;
    private const long BitsOfOne = 0x3FF0000000000000;

    // The point at which each part starts, and then the end, as integers in the same order. See KeyOf.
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
        boundaries = new long[weights.Length + 1];
        guide = new int[(int)buckets + 1];
        PlaceBoundaries(weights);
    }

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
        int bucket = CompilerServices.Kernel.ToInt32(u * buckets);

        // The last boundary is above every key, so no step can leave the array.
        ref long ends = ref boundaries[1];
        nint part = guide[bucket];
        part += IsAtMost(Unsafe.Add(ref ends, part), key);
        part += IsAtMost(Unsafe.Add(ref ends, part), key);
        return Unsafe.Add(ref ends, part) <= key ? Bisect(key, (int)part, guide[bucket + 1]) : (int)part;
    }

    /// <summary>The bits of a positive double rise with it. Flipping those of a negative one makes them rise too, and puts them above.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long KeyOf(double point, long upperMask) => BitConverter.DoubleToInt64Bits(point) ^ upperMask;

    /// <summary>Returns 1 or 0, with no jump. No key is negative, so the difference cannot overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint IsAtMost(long boundary, long key) => (nint)((ulong)(boundary - 1 - key) >> 63);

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

    private int Bisect(long key, int low, int high)
    {
        while (low < high)
        {
            int middle = low + ((high - low + 1) / 2);
            (low, high) = boundaries[middle] <= key ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    /// <summary>A sum that keeps what each addition rounds away, by Knuth's method, so that its error does not grow with its length.</summary>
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
