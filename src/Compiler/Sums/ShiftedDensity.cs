using Variates.Compiler.Numerics;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>The convolution of atoms with a density: a copy of the density at each atom, in proportion to its mass.</summary>
internal sealed class ShiftedDensity
{
    private const int LookupCost = 10;

    private readonly Effort effort;

    /// <summary>For searching: where the copy at each atom starts and ends, a little widened for rounding.</summary>
    private readonly double[] starts, ends;

    public ShiftedDensity(AtomList shifts, FittedDensity density, Effort effort)
    {
        (Shifts, Density, this.effort) = (shifts, density, effort);
        double low = density.Patches[0].Tract.Low, high = density.Patches[density.Patches.Length - 1].Tract.High;
        double Moved(Wide shift, double end, int side) =>
            (double)shift + end + (side * Patch.SearchSlack * (Math.Abs((double)shift) + Math.Abs(end)));
        starts = [.. shifts.Positions.Select(shift => Moved(shift, low, -1))];
        ends = [.. shifts.Positions.Select(shift => Moved(shift, high, 1))];
    }

    public AtomList Shifts { get; }

    public FittedDensity Density { get; }

    public bool MayCover(double x) => x >= starts[0] && x <= ends[ends.Length - 1];

    public double At(Place z)
    {
        double x = (double)z.Value, sum = 0;
        for (int i = FirstReaching(x); i < starts.Length && starts[i] <= x; i++)
        {
            effort.Spend(LookupCost);
            sum += Shifts.Masses[i] * DoubleMath.Exp(Density.LogAt(z, Shifts.Positions[i]));
        }

        return sum;
    }

    /// <summary>The mass below z.</summary>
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

    private int FirstReaching(double x)
    {
        int low = 0, high = ends.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = ends[middle] < x ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
