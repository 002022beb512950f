using Variates.Compiler.Programs;
using static System.FormattableString;

namespace Variates.Compiler.Inversion;

/// <summary>Inverts atoms whose probabilities are all multiples of 1/n, such as a die or the rows of a file, by floor(n u).</summary>
internal static class Lattice
{
    // Up to this n a table of n values is always taken; above it, only if it is no larger than the tables of a search.
    private const int Small = 1024;
    private const double EntriesPerAtom = 2.5;

    public static Inversion? Invert(ProgramBuilder builder, Node u, List<Segment> atoms, double tolerance)
    {
        double End(int i) => i + 1 < atoms.Count ? atoms[i + 1].First : 1;
        double least = Enumerable.Range(0, atoms.Count).Min(i => End(i) - atoms[i].First);
        double most = Math.Max(Small, EntriesPerAtom * atoms.Count);

        // The least probability is seldom more than a few steps of the lattice.
        for (int steps = 1; steps <= 10 && Math.Round(steps / least) is var n && n <= most; steps++)
        {
            // Among many boundaries, some product with n rounds down. The next double after n carries those over.
            double factor = Fits(atoms, n, n, tolerance) ? n : n > Small && Fits(atoms, n, Doubles.Next(n), tolerance) ? Doubles.Next(n) : 0;
            if (factor > 0)
            {
                double[] values = new double[(int)n];
                for (int i = 0, at = 0; i < atoms.Count; i++)
                {
                    for (double end = Math.Round(End(i) * n); at < end; at++)
                    {
                        values[at] = atoms[i].Value;
                    }
                }

                Node index = builder.Floor(u * factor);
                return new(factor == n ? ValueAt(builder, values, index) : builder.Load(values, index), 0, Invariant($"The whole part of {n:N0} u picks the atom."));
            }
        }

        return null;
    }

    /// <summary>Returns the value at a whole index inside the list, with no table if the values are consecutive integers.</summary>
    public static Node ValueAt(ProgramBuilder builder, double[] values, Node index) =>
        values[0] != Math.Floor(values[0]) || !Enumerable.Range(0, values.Length).All(i => values[i] == values[0] + i) ? builder.Load(values, index)
        : values[0] == 0 ? index
        : index + values[0];

    /// <summary>True if every boundary goes to the right, and a u to its left, by more than rounding may, to the left.</summary>
    private static bool Fits(List<Segment> atoms, double n, double factor, double tolerance)
    {
        for (int i = 1; i < atoms.Count; i++)
        {
            double boundary = atoms[i].First, step = Math.Round(boundary * n);
            double slack = Math.Min(4 * Doubles.Ulp(boundary), tolerance * Math.Min(boundary, 1 - boundary) / 4);
            if (boundary * factor < step || Math.Min(boundary - slack, Doubles.Previous(boundary)) * factor >= step)
            {
                return false;
            }
        }

        return true;
    }
}
