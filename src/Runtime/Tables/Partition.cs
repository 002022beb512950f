using System.Runtime.CompilerServices;
using Variates.Kernels;
#if NET
using System.Numerics;
using System.Runtime.Intrinsics;
#endif

namespace Variates;

/// <summary>Stores the part that was found for each uniform of a block, in the form that its user needs.</summary>
internal interface IPartWriter
{
    void Write(nint index, nint part);
}

/// <summary>
/// The unit interval cut into parts in proportion to their weights, with Chen and Asau's guide table to find the part of a u.
/// </summary>
/// <remarks>
/// A search compares keys, which are the first 30 bits of u and of each part's end. These are small enough to stay in the cache, and
/// to be compared eight at once. The exact <see cref="Level"/>s are read only where keys tie or crowd together.
/// </remarks>
#if NET
[SkipLocalsInit] // Blocks are written before they are read.
#endif
internal sealed class Partition
{
    /// <summary>How many keys a search compares at once, without a jump.</summary>
    private const int Window = 8;

    private const int KeyBits = 30;

    /// <summary>Adding 2 to a number from 0 to 1 leaves its first <see cref="KeyBits"/> this far up in the double's bits.</summary>
    private const int KeyShift = 51 - KeyBits;

    private const int FewestBucketBits = 6, MostBucketBits = 26;

    // Weights above the first are scaled by the second, 2^-64, so that their sum cannot overflow.
    private const double HugeWeight = 1e290;
    private const double Shrink = 1 / 18446744073709551616.0;

    private readonly double[] levels;

    // The key at which each part ends. Spare ones that are above every key follow, so that no window leaves the array.
    private readonly int[] ends;

    // For each of some equal buckets of keys, how many parts end before it.
    private readonly int[] guide;
    private readonly int bucketShift;

    /// <param name="weights">Finite and not negative, and not all 0.</param>
    public Partition(ReadOnlySpan<double> weights)
    {
        levels = LevelsOf(weights);
        int bucketBits = BucketBits(weights.Length);
        bucketShift = KeyBits - bucketBits;

        // The key of 1 has a bucket of its own, and one more entry closes that.
        guide = new int[(1 << bucketBits) + 2];
        ends = new int[weights.Length + Window];
        ends.AsSpan(weights.Length).Fill(int.MaxValue);
        for (int part = 0; part < weights.Length; part++)
        {
            double level = levels[part + 1];
            ends[part] = double.IsNegative(level) ? KeyOfSum(level + 3) : KeyOfSum(level + 2);
            guide[(ends[part] >> bucketShift) + 1]++;
        }

        for (int bucket = 0, before = 0; bucket < guide.Length; bucket++)
        {
            before += guide[bucket];
            guide[bucket] = before;
        }
    }

    /// <summary>
    /// Returns where a part starts, measured from the nearer end so that the upper tail keeps as many digits as the lower. It is
    /// the probability below the part up to 1/2, and that less 1 beyond. The last part ends at -0.
    /// </summary>
    public double Level(int part) => levels[part];

    /// <summary>Returns the part that holds a u in [2^-53, 1 − 2^-53]. It is never one of weight 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(double u)
    {
        int key = KeyOfSum(u + 2);
        ref int firstEnd = ref ends[0];
        nint part = FirstNotBelow(ref firstEnd, ref guide[0], bucketShift, key);
        return Unsafe.Add(ref firstEnd, part) > key ? (int)part : Bisect(u);
    }

    /// <summary>Does as <see cref="Find(double)"/> for a block of uniforms.</summary>
    [MethodImpl(Compilation.Loop)]
    public unsafe void Find<TWriter>(double* uniforms, int length, TWriter parts)
        where TWriter : struct, IPartWriter
    {
        int* keys = stackalloc int[length];
        WriteKeys(uniforms, keys, length);
        for (nint open = Settle(keys, 0, length, parts); open < length; open = Settle(keys, open + 1, length, parts))
        {
            parts.Write(open, Bisect(uniforms[open]));
        }
    }

    /// <summary>Rounding keeps order, so a u whose key is less or greater than an end's is itself less or greater.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int KeyOfSum(double twoAndU) => (int)(BitConverter.DoubleToInt64Bits(twoAndU) >> KeyShift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void WriteKeys(double* uniforms, int* keys, nint length)
    {
        nint done = 0;
#if NET
        var two = new Vector<double>(2);
        for (; done <= length - Vector<int>.Count; done += Vector<int>.Count)
        {
            Vector<double> first = Vector.Load(uniforms + done) + two;
            Vector<double> second = Vector.Load(uniforms + done + Vector<double>.Count) + two;
            Vector.Narrow(first.As<double, long>() >>> KeyShift, second.As<double, long>() >>> KeyShift).Store(keys + done);
        }
#endif
        for (; done < length; done++)
        {
            keys[done] = KeyOfSum(uniforms[done] + 2);
        }
    }

    /// <summary>
    /// Passes over the ends that are below a key, in the window where its bucket starts. If the end that it stops at is above the
    /// key, that is the key's part. Otherwise the two tie, or the bucket holds more than a window.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint FirstNotBelow(ref int firstEnd, ref int firstStart, int shift, int key)
    {
        nint start = (nint)(uint)Unsafe.Add(ref firstStart, (nint)((uint)key >> shift));
        ref int window = ref Unsafe.Add(ref firstEnd, start);
#if NET
        if (Vector256.IsHardwareAccelerated)
        {
            Vector256<int> below = Vector256.GreaterThan(Vector256.Create(key), Vector256.LoadUnsafe(ref window));
            return start + (nint)(uint)BitOperations.PopCount(below.ExtractMostSignificantBits());
        }

        if (Vector128.IsHardwareAccelerated)
        {
            Vector128<int> first = Vector128.GreaterThan(Vector128.Create(key), Vector128.LoadUnsafe(ref window));
            Vector128<int> second = Vector128.GreaterThan(Vector128.Create(key), Vector128.LoadUnsafe(ref window, Window / 2));
            return start - Vector128.Sum(first + second);
        }
#endif

        // Each step halves the window. No key is negative, so a difference shifts to -1 just where the end is below the key.
        int count = 4 & ((Unsafe.Add(ref window, 3) - key) >> 31);
        count += 2 & ((Unsafe.Add(ref window, count + 1) - key) >> 31);
        count += 1 & ((Unsafe.Add(ref window, count) - key) >> 31);
        return start + count;
    }

    /// <summary>With at least half as many buckets as parts, few buckets hold a whole window.</summary>
    private static int BucketBits(int parts)
    {
        int bits = FewestBucketBits;
        while (2 << bits <= parts && bits < MostBucketBits)
        {
            bits++;
        }

        return bits;
    }

    /// <summary>Sums from each end toward the middle.</summary>
    private static double[] LevelsOf(ReadOnlySpan<double> weights)
    {
        double scale = Greatest(weights) > HugeWeight ? Shrink : 1;
        CompensatedSum sum = default;
        foreach (double weight in weights)
        {
            sum.Add(weight * scale);
        }

        double total = sum.Value;
        double[] levels = new double[weights.Length + 1];
        int firstUpper = 0;
        CompensatedSum below = default;
        for (double level = 0; level <= 0.5; level = below.Value / total)
        {
            levels[firstUpper] = level;
            below.Add(weights[firstUpper++] * scale);
        }

        CompensatedSum above = default;
        for (int part = weights.Length; part >= firstUpper; part--)
        {
            levels[part] = -Math.Min(above.Value / total, 0.5);
            above.Add(weights[part - 1] * scale);
        }

        return levels;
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

    /// <summary>Writes the part of each key in turn. Stops at the first that keys cannot settle, and returns its index.</summary>
    /// <remarks>With no call inside it, the loop keeps everything in registers.</remarks>
    [MethodImpl(Compilation.Loop)]
    private unsafe nint Settle<TWriter>(int* keys, nint from, nint length, TWriter parts)
        where TWriter : struct, IPartWriter
    {
        ref int firstEnd = ref ends[0];
        ref int firstStart = ref guide[0];
        int shift = bucketShift;
        for (nint i = from; i < length; i++)
        {
            int key = keys[i];
            nint part = FirstNotBelow(ref firstEnd, ref firstStart, shift, key);
            if (Unsafe.Add(ref firstEnd, part) <= key)
            {
                return i;
            }

            parts.Write(i, part);
        }

        return length;
    }

    /// <summary>Searches the exact levels of the parts that meet the bucket of u.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Bisect(double u)
    {
        // The subtraction of 1 is exact wherever it decides the comparison, which is from 1/2 on.
        bool IsReached(double level) => double.IsNegative(level) ? u >= 0.5 && u - 1 >= level : u >= level;

        int bucket = KeyOfSum(u + 2) >> bucketShift;
        (int low, int high) = (guide[bucket], guide[bucket + 1]);
        while (low < high)
        {
            int middle = low + ((high - low + 1) / 2);
            (low, high) = IsReached(levels[middle]) ? (middle, high) : (low, middle - 1);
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
