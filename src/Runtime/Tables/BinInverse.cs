using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Variates.Kernels;
#if NET
using System.Runtime.Intrinsics;
using Variates.Kernels.Bits128;
using static System.Runtime.Intrinsics.Vector128;
#else
using Variates.Kernels.Bits64;
using static Variates.Kernels.OneLane;
#endif

namespace Variates;

/// <summary>The quantile function of evenly filled bins. A bin whose edges are equal is an atom.</summary>
#if NET
[SkipLocalsInit] // Blocks are written before they are read.
#endif
internal readonly struct BinInverse : ITableInverse<double>
{
    private readonly Partition partition;

    // Levels are copied beside their edges, so that a draw finds all of its bin in one place.
    private readonly Knot[] knots;

    /// <param name="firstEdge">Where the first bin starts.</param>
    /// <param name="upperEdges">Where each bin ends, in increasing order.</param>
    /// <param name="weights">A valid weight for each bin.</param>
    public BinInverse(double firstEdge, ReadOnlySpan<double> upperEdges, ReadOnlySpan<double> weights)
    {
        partition = new(weights);
        knots = new Knot[weights.Length + 1];
        knots[0] = new(partition.Level(0), firstEdge);
        for (int bin = 0; bin < upperEdges.Length; bin++)
        {
            knots[bin + 1] = new(partition.Level(bin + 1), upperEdges[bin]);
        }
    }

    public (double From, double To) EdgesOf(int bin) => (knots[bin].Edge, knots[bin + 1].Edge);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double u) => InBin(partition.Find(u), u);

    [MethodImpl(Compilation.Loop)]
    public unsafe void Invert(ReadOnlySpan<double> uniforms, Span<double> into)
    {
        long* offsets = stackalloc long[uniforms.Length];
        fixed (Knot* first = knots)
        fixed (double* u = uniforms, draws = into[..uniforms.Length])
        {
            partition.Find(u, uniforms.Length, new OffsetWriter(offsets));
            for (int i = Dispatch.InvertBins((byte*)first, offsets, u, draws, uniforms.Length); i < uniforms.Length; i++)
            {
                draws[i] = InBin((int)(offsets[i] / sizeof(Knot)), u[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double InBin(int bin, double u)
    {
        ref Knot start = ref knots[bin];
        ref Knot end = ref Unsafe.Add(ref start, 1);
        return Bins.At(
            CreateScalarUnsafe(u),
            CreateScalarUnsafe(start.Level),
            CreateScalarUnsafe(start.Edge),
            CreateScalarUnsafe(end.Level),
            CreateScalarUnsafe(end.Edge)).ToScalar();
    }

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Knot(double Level, double Edge);

    private readonly unsafe struct OffsetWriter(long* offsets) : IPartWriter
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Write(nint index, nint part) => offsets[index] = part * sizeof(Knot);
    }
}
