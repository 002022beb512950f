using System.Runtime.CompilerServices;
using Variates.Kernels;
#if NET
using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
#endif

namespace Variates;

/// <summary>
/// Finds the bin of a value among increasing edges, mostly without a search. The logarithm of the distance from the middle
/// edge picks a cell, and a guide table names the edges in each cell.
/// </summary>
#if NET
[SkipLocalsInit] // Batches are written before they are read.
#endif
internal sealed class EdgeIndex
{
    /// <summary>A few times the usual number of edges, so that few cells hold a whole window of them.</summary>
    private const int MostCells = 1 << 14;

    /// <summary>How many edges a search compares at once, without a jump.</summary>
    private const int Window = 4;

    // For each cell, the last edge that lies in an earlier cell, or 0.
    private readonly int[] guide = new int[MostCells + 1];
    private Scale scale;

    // The edges, and then infinities, so that no window leaves the array.
    private double[] padded = [];
    private int lastEdge;

    /// <summary>Indexes the edges, of which there are at least two.</summary>
    /// <param name="edges">In increasing order.</param>
    /// <param name="room">How many edges to make room for, so that a few more need no new memory.</param>
    public void Rebuild(ReadOnlySpan<double> edges, int room)
    {
        if (padded.Length < room + Window)
        {
            padded = new double[room + Window];
        }

        edges.CopyTo(padded);
        padded.AsSpan(edges.Length, Window).Fill(double.PositiveInfinity);
        lastEdge = edges.Length - 1;

        double spread = (edges[3 * edges.Length / 4] / 8) - (edges[edges.Length / 4] / 8);
        scale = new(edges[edges.Length / 2], spread, FirstKey: 0, Shift: 0);
        scale = scale with { FirstKey = scale.Key(edges[0]) };
        while (scale.Cell(edges[^1]) >= MostCells)
        {
            scale = scale with { Shift = scale.Shift + 1 };
        }

        int firstUnset = 0;
        for (int edge = 1; edge < edges.Length; edge++)
        {
            int afterItsCell = (int)scale.Cell(edges[edge]) + 1;
            guide.AsSpan(firstUnset, afterItsCell - firstUnset).Fill(edge - 1);
            firstUnset = afterItsCell;
        }

        guide.AsSpan(firstUnset).Fill(edges.Length - 1);
    }

    /// <summary>Returns the last edge that is at most the value, which must be at least the first edge and below the last.</summary>
    public int Find(double value)
    {
        int cell = (int)scale.Cell(value);
        (int low, int high) = (guide[cell], guide[cell + 1]);
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = padded[middle] <= value ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    /// <summary>
    /// Adds values to the groups of their bins. A value that lies beyond the edges, or in a cell crowded with them, is copied to
    /// <paramref name="left"/> instead. Returns how many were left.
    /// </summary>
    /// <remarks>With no call inside it, the loop keeps everything in registers.</remarks>
    [MethodImpl(Compilation.Loop)]
    public unsafe int AddToBins(ReadOnlySpan<double> values, ValueGroup[] bins, Span<double> left)
    {
        long* cells = stackalloc long[values.Length];
        scale.WriteCells(values, new(cells, values.Length));
        (double least, double beyond) = (padded[0], padded[lastEdge]);
        int leftCount = 0;
        fixed (double* batch = values, edges = padded, spare = left[..values.Length])
        fixed (int* starts = guide)
        fixed (ValueGroup* groups = bins.AsSpan(0, lastEdge))
        {
            for (nint i = 0, length = values.Length; i < length; i++)
            {
                double value = batch[i];
                if (value >= least && value < beyond)
                {
                    nint start = starts[cells[i]];
                    nint passed = (nint)(uint)CountAtMost(ref edges[start + 1], value);
                    if (passed < Window)
                    {
                        groups[start + passed].Add(value, edges[start + passed]);
                        continue;
                    }
                }

                spare[leftCount++] = value;
            }
        }

        return leftCount;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountAtMost(ref double window, double value)
    {
#if NET
        if (Vector256.IsHardwareAccelerated)
        {
            Vector256<double> atMost = Vector256.LessThanOrEqual(Vector256.LoadUnsafe(ref window), Vector256.Create(value));
            return BitOperations.PopCount(atMost.ExtractMostSignificantBits());
        }
#endif
        int firstTwo = (window <= value ? 1 : 0) + (Unsafe.Add(ref window, 1) <= value ? 1 : 0);
        return firstTwo + (Unsafe.Add(ref window, 2) <= value ? 1 : 0) + (Unsafe.Add(ref window, 3) <= value ? 1 : 0);
    }

    private readonly record struct Scale(double Centre, double Spread, long FirstKey, int Shift)
    {
        /// <summary>Never falls as the value rises. The bits of a positive double grow as its logarithm does.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public long Key(double value)
        {
            double distance = value - Centre;
            long size = BitConverter.DoubleToInt64Bits(Math.Abs(distance) + Spread) - BitConverter.DoubleToInt64Bits(Spread);
            long sign = BitConverter.DoubleToInt64Bits(distance) >> 63;
            return (size ^ sign) - sign;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Cell(double value) => unchecked((ulong)(Key(value) - FirstKey)) >> Shift;

        /// <summary>Writes the <see cref="Cell"/> of each value.</summary>
        [MethodImpl(Compilation.Loop)]
        public void WriteCells(ReadOnlySpan<double> values, Span<long> cells)
        {
            int done = 0;
#if NET
            (Vector<double> centre, Vector<double> spread, Vector<long> firstKey) = (new(Centre), new(Spread), new(FirstKey));
            ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
            Span<Vector<long>> vectorsOfCells = MemoryMarshal.Cast<long, Vector<long>>(cells)[..vectors.Length];
            int shift = Shift;
            for (int i = 0; i < vectors.Length; i++)
            {
                Vector<double> distance = vectors[i] - centre;
                Vector<long> size = (Vector.Abs(distance) + spread).As<double, long>() - spread.As<double, long>();
                Vector<long> sign = Vector.LessThan(distance.As<double, long>(), Vector<long>.Zero);
                vectorsOfCells[i] = ((size ^ sign) - sign - firstKey) >>> shift;
            }

            done = vectors.Length * Vector<double>.Count;
#endif
            for (; done < values.Length; done++)
            {
                cells[done] = (long)Cell(values[done]);
            }
        }
    }
}
