using System.Runtime.CompilerServices;
using Variates.CompilerServices;

namespace Variates;

/// <summary>The quantile function of evenly filled bins. A bin whose edges are equal is an atom.</summary>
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

    /// <summary>Measures from the edge on the side of the nearer tail, where rounding then costs only a few ulp of that tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double u)
    {
        int bin = partition.Find(u);
        long upperMask = Partition.UpperMask(u);
        int origin = bin - (int)upperMask;
        double share = (Partition.PointOf(u, upperMask) - partition.Boundary(origin, upperMask)) * inverseProbabilities[bin];

        // The way is gone in two halves, since a bin's width may overflow.
        (double from, double to) = (edges[bin], edges[bin + 1]);
        double half = share * ((0.5 * to) - (0.5 * from));
        return Kernel.Clamp(edges[origin] + half + half, from, to);
    }
}
