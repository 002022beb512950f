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

    /// <summary>The share of the tolerance that one step may spend on leaving out the lightest of too many atoms.</summary>
    private const double DroppedShare = 0.01;

    private const int MostPairs = 4_000_000, PairCost = 40;

    /// <summary>A lattice's multiply-adds in a unit of work.</summary>
    private const int LatticePairsPerUnit = 8;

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

    /// <summary>The atoms of the sum of two independent variables.</summary>
    public static AtomList Sum(AtomList a, AtomList b, Effort effort)
    {
        if (a.Count < 2 || b.Count < 2 || Lattice.Common(a.Positions, b.Positions) is not { } lattice)
        {
            return Pairs(a, b, Place.Sum, effort);
        }

        effort.Spend(((long)a.Count * b.Count / LatticePairsPerUnit) + lattice.Length);
        int[] first = lattice.Indices(a.Positions), second = lattice.Indices(b.Positions);
        double[] sums = new double[lattice.Length], masses = b.Masses;
        for (int i = 0; i < first.Length; i++)
        {
            (int offset, double mass) = (first[i], a.Masses[i]);
            for (int j = 0; j < second.Length; j++)
            {
                sums[offset + second[j]] += mass * masses[j];
            }
        }

        Wide origin = Place.Sum(a.Positions[0], b.Positions[0]);
        return Of(Enumerable.Range(0, sums.Length).Where(i => sums[i] > 0).Select(i => (lattice.At(origin, i), sums[i])));
    }

    /// <summary>The atoms of a function of two independent variables, pair by pair.</summary>
    public static AtomList Pairs(AtomList a, AtomList b, Func<Wide, Wide, Wide> combine, Effort effort)
    {
        if ((long)a.Count * b.Count > MostPairs)
        {
            throw effort.Refusal(FormattableString.Invariant($"Laws of {a.Count:N0} and {b.Count:N0} atoms make too many pairs to list. ")
                + "Add values that are multiples of one coarser step, such as whole units, or use a continuous law.");
        }

        effort.Spend((long)a.Count * b.Count * PairCost);
        return Of(a.All.SelectMany(x => b.All.Select(y => (combine(x.X, y.X), x.Mass * y.Mass))));
    }

    public AtomList Scaled(double factor) => new(Positions, [.. Masses.Select(mass => mass * factor)]);

    public AtomList Mirrored() => new([.. Enumerable.Reverse(Positions).Select(x => -x)], [.. Enumerable.Reverse(Masses)]);

    public AtomList Where(Func<Wide, double, bool> keep)
    {
        (Wide X, double Mass)[] kept = [.. All.Where(atom => keep(atom.X, atom.Mass))];
        return new([.. kept.Select(atom => atom.X)], [.. kept.Select(atom => atom.Mass)]);
    }

    /// <summary>The list itself, or if it is too long, the list without its lightest atoms where the tolerance allows that.</summary>
    public AtomList Limited(Effort effort)
    {
        if (Count <= MostAtoms)
        {
            return this;
        }

        double threshold = Masses.OrderByDescending(mass => mass).ElementAt(MostAtoms);
        AtomList kept = Where((_, mass) => mass > threshold);
        string cause = FormattableString.Invariant($"it has {Count:N0} atoms, and only {MostAtoms:N0} can be listed");
        effort.Require((Mass - kept.Mass) / DroppedShare, cause);
        return kept;
    }
}
