using System.Runtime.CompilerServices;

namespace Variates;

/// <summary>
/// Finds the bin of a value among increasing edges, mostly without a search. The logarithm of the distance from the middle
/// edge picks a cell, and a guide table names the edges in each cell.
/// </summary>
internal sealed class EdgeIndex
{
    /// <summary>Several times the usual number of edges, so that few cells hold more than one.</summary>
    private const int MostCells = 1 << 15;

    // For each cell, the last edge that lies in an earlier cell, or 0.
    private readonly int[] guide = new int[MostCells + 1];
    private Scale scale;

    /// <summary>Indexes the edges, of which there are at least two.</summary>
    public void Rebuild(ReadOnlySpan<double> edges)
    {
        double spread = (edges[3 * edges.Length / 4] / 8) - (edges[edges.Length / 4] / 8);
        scale = new(edges[edges.Length / 2], spread, FirstKey: 0, Shift: 0);
        scale = scale with { FirstKey = scale.Key(edges[0]) };
        while (scale.Cell(edges[^1]) >= MostCells)
        {
            scale = scale with { Shift = scale.Shift + 1 };
        }

        int edge = 0;
        for (int cell = 0; cell < guide.Length; cell++)
        {
            while (edge + 1 < edges.Length && scale.Cell(edges[edge + 1]) < (ulong)cell)
            {
                edge++;
            }

            guide[cell] = edge;
        }
    }

    /// <summary>Returns the last edge that is at most the value, which must be at least the first edge and below the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(double[] edges, double value)
    {
        int cell = (int)scale.Cell(value);
        int low = guide[cell];

        // One step with no jump settles most values.
        bool isPastNext = edges[low + 1] <= value;
        low += Unsafe.As<bool, byte>(ref isPastNext);
        return edges[low + 1] <= value ? Bisect(edges, value, low + 1, guide[cell + 1]) : low;
    }

    private static int Bisect(double[] edges, double value, int low, int high)
    {
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = edges[middle] <= value ? (middle, high) : (low, middle - 1);
        }

        return low;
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
    }
}
