using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>Constant atoms and bins, with their running totals from both ends.</summary>
internal sealed class BinnedLaw(Bins bins) : TermLaw
{
    private readonly RunningTotals totals = new([.. bins.Masses.Select(mass => (Wide)mass)]);

    public override Wide Tabulate(SolverMemory memory, in TermBounds bounds) => totals.Above[0];

    public override Wide Tail(SolverMemory memory, in TermBounds bounds, double x, bool upper)
    {
        int bin = Rank(bins.Ends, x);
        if (bin == bins.Ends.Length || x <= bins.Starts[bin])
        {
            return (upper ? totals.Above : totals.Below)[bin];
        }

        return upper ? totals.Above[bin + 1] + (HeightOf(bin) * ((Wide)bins.Ends[bin] - x))
            : totals.Below[bin] + (HeightOf(bin) * ((Wide)x - bins.Starts[bin]));
    }

    public override Wide Density(SolverMemory memory, in TermBounds bounds, double x)
    {
        int bin = Math.Min(Rank(bins.Ends, x), bins.Ends.Length - 1);
        return x >= bins.Starts[bin] && bins.Starts[bin] < bins.Ends[bin] ? HeightOf(bin) : Wide.Zero;
    }

    public override Wide MassAt(SolverMemory memory, in TermBounds bounds, double x)
    {
        Wide mass = 0;
        for (int bin = Rank(bins.Ends, x) - 1; bin >= 0 && bins.Starts[bin] == x; bin--)
        {
            mass += bins.Masses[bin];
        }

        return mass;
    }

    public override double Knot(SolverMemory memory, in TermBounds bounds, double low, double high)
    {
        int first = Rank(bins.Starts, low), end = Rank(bins.Starts, Bracket.Previous(high));
        return first < end ? bins.Starts[(first + end) / 2] : double.NaN;
    }

    /// <summary>The number of values at or below x.</summary>
    private static int Rank(double[] values, double x)
    {
        int low = 0, high = values.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = values[middle] <= x ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private Wide HeightOf(int bin) => bins.Masses[bin] / ((Wide)bins.Ends[bin] - bins.Starts[bin]);
}
