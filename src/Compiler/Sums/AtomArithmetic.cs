using Variates.Compiler.Numerics;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>Combines lists of atoms. A result is exact unless it is too long to list, and then comes with its error in u.</summary>
internal static class AtomArithmetic
{
    /// <summary>To sort this many pairs takes a few seconds.</summary>
    private const int MostPairs = 4_000_000;

    /// <summary>The work of one pair, and the number of a lattice's multiply-adds in a unit of work.</summary>
    private const int PairCost = 40, LatticePairsPerUnit = 8;

    /// <summary>A threshold of mass rises by this factor until what it leaves fits a limit.</summary>
    private const double ThresholdStep = 4;

    /// <summary>A merged group holds at most this share of the tail that it lies in, so that the tails keep their shape.</summary>
    private const double GroupShareOfTail = 0.01;

    /// <summary>The atoms of the sum of two independent variables.</summary>
    public static (AtomList Atoms, double Error) Sum(AtomList a, AtomList b, Effort effort)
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
        IEnumerable<int> present = Enumerable.Range(0, sums.Length).Where(i => sums[i] > 0);
        return (AtomList.Of(present.Select(i => (lattice.At(origin, i), sums[i]))), 0);
    }

    /// <summary>The atoms of a function of two independent variables, pair by pair. Of too many pairs, the lightest are left out.</summary>
    public static (AtomList Atoms, double Error) Pairs(AtomList a, AtomList b, Func<Wide, Wide, Wide> combine, Effort effort)
    {
        (Wide X, double Mass)[] heaviestFirst = [.. b.All.OrderByDescending(atom => atom.Mass)];
        double[] massFrom = MassesFrom([.. heaviestFirst.Select(atom => atom.Mass)]);
        int[] partners = [.. a.Masses.Select(_ => b.Count)];
        long pairs = (long)a.Count * b.Count;
        for (double threshold = DensityFitter.Negligible; pairs > MostPairs; threshold *= ThresholdStep)
        {
            for (int i = 0; i < partners.Length; i++)
            {
                int before = partners[i];
                partners[i] = CountHeavier(heaviestFirst, threshold / a.Masses[i]);
                pairs -= before - partners[i];
            }
        }

        double lost = a.Masses.Select((mass, i) => mass * massFrom[partners[i]]).Sum();
        string cause = FormattableString.Invariant($"laws of {a.Count:N0} and {b.Count:N0} atoms make too many pairs to list");
        double error = effort.RecordLoss(lost, cause);
        effort.Spend(pairs * PairCost);
        IEnumerable<(Wide, double)> Row((Wide X, double Mass) x, int index) =>
            heaviestFirst.Take(partners[index]).Select(y => (combine(x.X, y.X), x.Mass * y.Mass));
        return (AtomList.Of(a.All.SelectMany(Row)), error);
    }

    /// <summary>The list itself, unless it is too long. Then light neighbours are merged, and the CDF is off by one group's mass.</summary>
    public static (AtomList Atoms, double Error) Shortened(AtomList atoms, Effort effort)
    {
        if (atoms.Count <= AtomList.MostAtoms)
        {
            return (atoms, 0);
        }

        string cause = FormattableString.Invariant($"it has {atoms.Count:N0} atoms, and only {AtomList.MostAtoms:N0} can be listed");
        double[] massFrom = MassesFrom(atoms.Masses);
        for (double limit = DensityFitter.Negligible; ; limit *= ThresholdStep)
        {
            effort.Spend(atoms.Count);
            List<(int Heaviest, double Mass)> groups = Groups(atoms.Masses, massFrom, limit);
            if (groups.Count <= AtomList.MostAtoms)
            {
                AtomList merged = AtomList.Of(groups.Select(group => (atoms.Positions[group.Heaviest], group.Mass)));
                return (merged, effort.RecordLoss(limit, cause));
            }
        }
    }

    /// <summary>Runs of neighbours that weigh no more than a limit together. A heavier atom is a group of its own.</summary>
    private static List<(int Heaviest, double Mass)> Groups(double[] masses, double[] massFrom, double limit)
    {
        List<(int Heaviest, double Mass)> groups = [];
        double below = 0;
        for (int i = 0; i < masses.Length && groups.Count <= AtomList.MostAtoms;)
        {
            (int heaviest, double mass) = (i, masses[i]);
            double Allowed() => Math.Min(limit, GroupShareOfTail * Math.Min(below, massFrom[i + 1]));
            for (i++; i < masses.Length && mass + masses[i] <= Allowed(); i++)
            {
                heaviest = masses[i] > masses[heaviest] ? i : heaviest;
                mass += masses[i];
            }

            groups.Add((heaviest, mass));
            below += mass;
        }

        return groups;
    }

    /// <summary>For each index, and for one past the last, the total of the masses from there on.</summary>
    private static double[] MassesFrom(double[] masses)
    {
        double[] totals = new double[masses.Length + 1];
        for (int i = masses.Length - 1; i >= 0; i--)
        {
            totals[i] = totals[i + 1] + masses[i];
        }

        return totals;
    }

    private static int CountHeavier((Wide X, double Mass)[] heaviestFirst, double threshold)
    {
        int low = 0, high = heaviestFirst.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = heaviestFirst[middle].Mass > threshold ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
