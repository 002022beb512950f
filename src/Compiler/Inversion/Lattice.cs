using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;
using static System.FormattableString;

namespace Variates.Compiler.Inversion;

/// <summary>Inverts atoms whose probabilities are all multiples of 1/n, such as a die or the rows of a file, by floor(n u).</summary>
internal static class Lattice
{
    // Up to this n a table of n values is always taken; above it, only if it is no larger than the tables of a search.
    private const int Small = 1024;
    private const double EntriesPerAtom = 2.5;

    // The least probability is seldom more than a few steps of the lattice, so no more than these are tried.
    private const int MostSteps = 10;

    // Rounding may move a boundary by this many ulp, but never by more than this share of the tolerance.
    private const double BoundaryUlps = 4;
    private const double BoundaryShare = 1.0 / 4;

    /// <summary>Returns null if the probabilities lie on no lattice that is worth a table.</summary>
    public static Inversion? Invert(ProgramBuilder builder, Node u, List<Segment> atoms, double tolerance)
    {
        double leastMass = Enumerable.Range(0, atoms.Count).Min(i => EndOf(atoms, i) - atoms[i].First);
        double mostEntries = Math.Max(Small, EntriesPerAtom * atoms.Count);
        for (int steps = 1; steps <= MostSteps && Math.Round(steps / leastMass) is var n && n <= mostEntries; steps++)
        {
            if (FactorFor(atoms, n, tolerance) is { } factor)
            {
                double[] values = Tabulate(atoms, n);
                Node index = builder.Floor(u * factor);
                Node value = factor == n ? ValueAt(builder, values, index) : builder.Load(values, index);
                return new(value, 0, Invariant($"The whole part of {n:N0} u picks the atom."));
            }
        }

        return null;
    }

    /// <summary>Returns the value at a whole index inside the list, with no table if the values are consecutive integers.</summary>
    public static Node ValueAt(ProgramBuilder builder, double[] values, Node index)
    {
        double first = values[0];
        bool areConsecutive = first == Math.Floor(first) && Enumerable.Range(0, values.Length).All(i => values[i] == first + i);
        return !areConsecutive ? builder.Load(values, index) : first == 0 ? index : index + first;
    }

    private static double EndOf(List<Segment> atoms, int index) => index + 1 < atoms.Count ? atoms[index + 1].First : 1;

    /// <summary>The number by which to multiply u for a lattice of n steps, or null if none keeps every boundary in its place.</summary>
    private static double? FactorFor(List<Segment> atoms, double n, double tolerance)
    {
        if (Fits(atoms, n, n, tolerance))
        {
            return n;
        }

        // Among many boundaries, some product with n rounds down. The next double after n carries those over.
        return n > Small && Fits(atoms, n, Doubles.Next(n), tolerance) ? Doubles.Next(n) : null;
    }

    /// <summary>Lists the value of each of the n steps.</summary>
    private static double[] Tabulate(List<Segment> atoms, double n)
    {
        double[] values = new double[(int)n];
        for (int i = 0, at = 0; i < atoms.Count; i++)
        {
            for (double end = Math.Round(EndOf(atoms, i) * n); at < end; at++)
            {
                values[at] = atoms[i].Value;
            }
        }

        return values;
    }

    /// <summary>True if a u on any boundary picks the atom to its right, and a u just below it the atom to its left.</summary>
    private static bool Fits(List<Segment> atoms, double n, double factor, double tolerance)
    {
        for (int i = 1; i < atoms.Count; i++)
        {
            double boundary = atoms[i].First, step = Math.Round(boundary * n);
            double slack = Math.Min(BoundaryUlps * Doubles.Ulp(boundary), tolerance * Math.Min(boundary, 1 - boundary) * BoundaryShare);
            if (boundary * factor < step || Math.Min(boundary - slack, Doubles.Previous(boundary)) * factor >= step)
            {
                return false;
            }
        }

        return true;
    }
}
