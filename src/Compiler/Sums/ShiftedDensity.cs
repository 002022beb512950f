using Variates.Compiler.Numerics;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>The convolution of atoms with a density: a copy of the density at each atom, in proportion to its mass.</summary>
internal sealed class ShiftedDensity
{
    private const int LookupCost = 10;

    /// <summary>The sum over a cluster is this much finer than the fit of its values, which must not see its error as roughness.</summary>
    private const double FinerThanFit = 0.03;

    private readonly Effort effort;
    private readonly AtomCluster all;

    /// <summary>For searching: where the copy at each atom starts and ends, a little widened for rounding.</summary>
    private readonly double[] starts, ends;

    public ShiftedDensity(AtomList shifts, FittedDensity density, Effort effort)
    {
        (Shifts, Density, this.effort) = (shifts, density, effort);
        all = new(shifts, 0, shifts.Count);
        double low = density.Patches[0].Tract.Low, high = density.Patches[density.Patches.Length - 1].Tract.High;
        double Moved(Wide shift, double end, int side) =>
            (double)shift + end + (side * Patch.SearchSlack * (Math.Abs((double)shift) + Math.Abs(end)));
        starts = [.. shifts.Positions.Select(shift => Moved(shift, low, -1))];
        ends = [.. shifts.Positions.Select(shift => Moved(shift, high, 1))];
    }

    public AtomList Shifts { get; }

    public FittedDensity Density { get; }

    public bool MayCover(double x) => x >= starts[0] && x <= ends[ends.Length - 1];

    public double At(Place z) => Add(all, z, (double)z.Value, 0);

    /// <summary>The mass below z, summed atom by atom, so that it checks the clusters.</summary>
    public Wide Below(Place z)
    {
        double x = (double)z.Value;
        Wide sum = 0;
        for (int i = 0; i < starts.Length && starts[i] <= x; i++)
        {
            bool isPassed = ends[i] < x;
            effort.Spend(isPassed ? 1 : LookupCost);
            sum += Shifts.Masses[i] * (isPassed ? Density.Mass : Density.Cumulative.Below(z, Shifts.Positions[i]));
        }

        return sum;
    }

    /// <summary>Adds to a sum what the atoms of a cluster give at z, which is about x.</summary>
    private double Add(AtomCluster cluster, Place z, double x, double sum)
    {
        if (x < starts[cluster.First] || x > ends[cluster.End - 1])
        {
            return sum;
        }

        if (cluster.IsShort)
        {
            for (int i = cluster.First; i < cluster.End && starts[i] <= x; i++)
            {
                sum += x <= ends[i] ? Shifts.Masses[i] * CopyAt(z, Shifts.Positions[i]) : 0;
            }

            return sum;
        }

        if (IsInOnePatch(cluster, x) && SumOver(cluster, z) is var (part, error) && error <= FinerThanFit * effort.Misfit * (sum + part))
        {
            return sum + part;
        }

        (AtomCluster left, AtomCluster right) = cluster.Halves;
        return Add(right, z, x, Add(left, z, x, sum));
    }

    private (double Sum, double Error) SumOver(AtomCluster cluster, Place z) => cluster.Sum(shift => CopyAt(z, shift));

    private double CopyAt(Place z, Wide shift)
    {
        effort.Spend(LookupCost);
        return DoubleMath.Exp(Density.LogAt(z, shift));
    }

    /// <summary>Whether x less each atom of a cluster lies well inside one patch, so that no jump or peak hides between nodes.</summary>
    private bool IsInOnePatch(AtomCluster cluster, double x)
    {
        double first = (double)Shifts.Positions[cluster.First], last = (double)Shifts.Positions[cluster.End - 1];
        double slack = Patch.SearchSlack * (Math.Abs(x) + Math.Abs(first) + Math.Abs(last));
        int index = Patch.FirstReaching(Density.Patches, x - first + slack);
        return index < Density.Patches.Length && Density.Patches[index].Tract.Low < x - last - slack;
    }
}
