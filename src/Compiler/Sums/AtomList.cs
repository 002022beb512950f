using Variates.Compiler.Numerics;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>Atoms in increasing order. Positions are wide, so that 0.1 + 0.2 and 0.3 are one atom.</summary>
internal sealed class AtomList
{
    /// <summary>As many as a count with a formula may list.</summary>
    public const int MostAtoms = 300_000;

    /// <summary>A list no longer than this keeps every atom that a double can weigh, so that Probability answers for each.</summary>
    private const int ShortList = 2048;

    private const double LeastInShortList = 1e-300, LeastInLongList = DensityFitter.Negligible / 1e4;

    private AtomList(Wide[] positions, double[] masses)
    {
        (Positions, Masses) = (positions, masses);
        Mass = (double)masses.Aggregate(Wide.Zero, (sum, mass) => sum + mass);
    }

    public static AtomList Empty { get; } = new([], []);

    public Wide[] Positions { get; }

    public double[] Masses { get; }

    public double Mass { get; }

    public int Count => Masses.Length;

    public bool IsWhole => Array.TrueForAll(Positions, x => x.IsInteger);

    public IEnumerable<(Wide X, double Mass)> All => Positions.Select((x, i) => (x, Masses[i]));

    /// <summary>Sorts atoms, adds those at one position, and leaves out the negligible.</summary>
    public static AtomList Of(IEnumerable<(Wide X, double Mass)> atoms)
    {
        List<(Wide X, double Mass)> merged = [];
        foreach ((Wide x, double mass) in atoms.Where(atom => atom.Mass >= LeastInShortList).OrderBy(atom => atom.X))
        {
            int last = merged.Count - 1;
            if (last >= 0 && Place.AreSame(merged[last].X, x))
            {
                merged[last] = (merged[last].X, merged[last].Mass + mass);
            }
            else
            {
                merged.Add((x, mass));
            }
        }

        if (merged.Count > ShortList)
        {
            merged.RemoveAll(atom => atom.Mass < LeastInLongList);
        }

        return new([.. merged.Select(atom => atom.X)], [.. merged.Select(atom => atom.Mass)]);
    }

    public AtomList Scaled(double factor) => new(Positions, [.. Masses.Select(mass => mass * factor)]);

    public AtomList Mirrored() => new([.. Enumerable.Reverse(Positions).Select(x => -x)], [.. Enumerable.Reverse(Masses)]);

    public AtomList Where(Func<Wide, double, bool> keep)
    {
        (Wide X, double Mass)[] kept = [.. All.Where(atom => keep(atom.X, atom.Mass))];
        return new([.. kept.Select(atom => atom.X)], [.. kept.Select(atom => atom.Mass)]);
    }
}
