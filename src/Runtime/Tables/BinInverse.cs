using System.Runtime.CompilerServices;
using Variates.CompilerServices;
using Variates.Kernels;
#if NET
using System.Numerics;
#endif

namespace Variates;

/// <summary>The quantile function of evenly filled bins. A bin whose edges are equal is an atom.</summary>
#if NET
[SkipLocalsInit] // Blocks are written before they are read.
#endif
internal readonly struct BinInverse : ITableInverse<double>
{
    private readonly Partition partition;
    private readonly double[] edges;
    private readonly double[] inverseProbabilities;

    /// <param name="edges">In increasing order, and one more than the weights. The array is kept.</param>
    /// <param name="weights">Valid weights. The array is taken over, and overwritten.</param>
    public BinInverse(double[] edges, double[] weights)
    {
        (partition, this.edges, inverseProbabilities) = (new(weights), edges, weights);
        foreach (ref double entry in inverseProbabilities.AsSpan())
        {
            entry = partition.InverseProbability(entry);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double u) => InBin(partition.Find(u), u);

    [MethodImpl(Compilation.Loop)]
    public void Invert(ReadOnlySpan<double> uniforms, Span<double> into)
    {
        Span<int> bins = stackalloc int[uniforms.Length];
        partition.Find(uniforms, bins);
#if NET
        int done = InvertVectors(uniforms, bins, into);
#else
        int done = 0;
#endif
        for (int i = done; i < uniforms.Length; i++)
        {
            into[i] = InBin(bins[i], uniforms[i]);
        }
    }

    /// <summary>Measures from the edge on the side of the nearer tail, where rounding then costs only a few ulp of that tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double InBin(int bin, double u)
    {
        long upperMask = Partition.UpperMask(u);
        int origin = bin - (int)upperMask;
        double share = (Partition.PointOf(u, upperMask) - partition.Boundary(origin, upperMask)) * inverseProbabilities[bin];

        // The way is gone in two halves, since a bin's width may overflow.
        (double from, double to) = (edges[bin], edges[bin + 1]);
        double half = share * ((0.5 * to) - (0.5 * from));
        return Kernel.Clamp(edges[origin] + half + half, from, to);
    }

#if NET
    /// <summary>Does the arithmetic of <see cref="InBin"/>, bit for bit, on whole vectors. Returns how many draws that made.</summary>
    [MethodImpl(Compilation.Loop)]
    private unsafe int InvertVectors(ReadOnlySpan<double> uniforms, ReadOnlySpan<int> bins, Span<double> into)
    {
        double* starts = stackalloc double[bins.Length];
        double* ends = stackalloc double[bins.Length];
        double* slopes = stackalloc double[bins.Length];
        double* origins = stackalloc double[bins.Length];
        ref double firstEdge = ref edges[0];
        ref double firstSlope = ref inverseProbabilities[0];
        ref long firstKey = ref partition.FirstKey;
        uniforms = uniforms[..bins.Length];
        for (int i = 0; i < bins.Length; i++)
        {
            nint bin = (nint)(uint)bins[i];
            starts[i] = Unsafe.Add(ref firstEdge, bin);
            ends[i] = Unsafe.Add(ref firstEdge, bin + 1);
            slopes[i] = Unsafe.Add(ref firstSlope, bin);
            ((long*)origins)[i] = Unsafe.Add(ref firstKey, bin - (nint)Partition.UpperMask(uniforms[i]));
        }

        int done = 0;
        for (; done <= bins.Length - Vector<double>.Count; done += Vector<double>.Count)
        {
            var u = new Vector<double>(uniforms[done..]);
            Vector<double> upperMask = Vector.GreaterThanOrEqual<double>(u, new(0.5));
            Vector<double> point = u - (Vector<double>.One & upperMask);
            Vector<double> share = (point - (Vector.Load(origins + done) ^ upperMask)) * Vector.Load(slopes + done);
            (Vector<double> from, Vector<double> to) = (Vector.Load(starts + done), Vector.Load(ends + done));
            Vector<double> half = share * ((0.5 * to) - (0.5 * from));
            Vector<double> draw = Vector.ConditionalSelect(upperMask, to, from) + half + half;
            draw = Vector.ConditionalSelect(Vector.GreaterThan<double>(draw, from), draw, from);
            Vector.ConditionalSelect(Vector.LessThan<double>(draw, to), draw, to).CopyTo(into[done..]);
        }

        return done;
    }
#endif
}
