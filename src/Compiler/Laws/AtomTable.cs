using Variates.Compiler.Numerics;

namespace Variates.Compiler.Laws;

/// <summary>The atoms of a law in increasing order: equal positions added, and those of no mass left out.</summary>
internal sealed class AtomTable
{
    private readonly List<double> positions = [];
    private readonly List<Wide> masses = [];

    public AtomTable(List<(double X, Wide Mass)> atoms, Wide factor)
    {
        bool sorted = Enumerable.Range(0, atoms.Count).All(i => i == 0 || atoms[i - 1].X <= atoms[i].X);
        foreach ((double x, Wide mass) in sorted ? atoms : atoms.OrderBy(atom => atom.X).AsEnumerable())
        {
            if (Count > 0 && positions[Count - 1] == x)
            {
                masses[Count - 1] += mass * factor;
            }
            else if (mass.Sign > 0)
            {
                positions.Add(x + 0.0);
                masses.Add(mass * factor);
            }
        }

        Totals = new(masses);
    }

    public int Count => positions.Count;

    public IEnumerable<(double X, Wide Mass)> All => positions.Select((x, i) => (x, masses[i]));

    public IReadOnlyList<double> Positions => positions;

    public IReadOnlyList<Wide> Masses => masses;

    public RunningTotals Totals { get; }

    /// <summary>The number of atoms at or below x.</summary>
    public int Rank(double x)
    {
        int index = positions.BinarySearch(x);
        return index >= 0 ? index + 1 : ~index;
    }

    public Wide MassAt(double x) => positions.BinarySearch(x) is >= 0 and int index ? masses[index] : 0;
}
