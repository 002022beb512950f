using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;
using static System.FormattableString;

namespace Variates.Compiler.Inversion;

/// <summary>
/// Inverts a law that is one curve, with no search: the exponent and top mantissa bits of the nearer tail pick the cell.
/// Cells shrink toward both ends, which keeps the relative accuracy in tails, at poles and at zeros of the density.
/// </summary>
internal static class OctaveTable
{
    // The tails at which a law is first tested for symmetry: in its body, and far out.
    private static readonly double[] MirrorProbes = [0.3, 1e-3, 1e-12];

    /// <summary>Returns null if 2^<paramref name="bits"/> cells an octave are too few.</summary>
    public static Inversion? Invert(ProgramBuilder builder, Node u, Reach reach, CellFitter fitter, int bits, bool odd)
    {
        if (Fit(reach, fitter, bits, odd, out double error) is not { } cells)
        {
            return null;
        }

        Node value = builder.Curve(odd ? Operation.OddCurve : Operation.Curve, cells, bits, u);
        int count = cells.Length / ProgramBuilder.RowLength;
        string sides = odd ? ", which serve both sides" : string.Empty;
        return new(value, error, Invariant($"The bits of the nearer tail pick one of {count:N0} polynomials of degree 7{sides}."));
    }

    /// <summary>Returns the cell of either tail that has this number from 2^-53 up.</summary>
    public static Cell CellAt(int index, int bits, bool upper)
    {
        double octave = Doubles.Power((index >> bits) - 53), span = Doubles.Power(-bits);
        double origin = octave * (1 + ((index & ((1 << bits) - 1)) * span)), end = origin + (octave * span);
        const double Step = ProgramBuilder.LeastTail;
        (double near, double far) = origin == 0.5 ? (origin, origin)
            : upper ? (Math.Ceiling(origin / Step) * Step, (Math.Ceiling(end / Step) - 1) * Step)
            : (origin, Doubles.Previous(end));
        return new(upper, origin, 1 / octave, span, near, far) { WatchFar = end == 0.5 };
    }

    // A first look only: every mirrored cell is checked as well.
    private static bool IsOdd(Reach reach, double tolerance) => reach.Least == -reach.Greatest && MirrorProbes.All(tail =>
        Wide.Abs(reach.Quantile(tail, false) + reach.Quantile(tail, true)) <= Wide.Abs(reach.Quantile(tail, false)) * tolerance);

    /// <summary>
    /// Returns the rows of the two tails in alternation, or with <paramref name="odd"/> of the lower alone. Returns null if
    /// some cell does not fit.
    /// </summary>
    public static double[]? Fit(Reach reach, CellFitter fitter, int bits, bool odd, out double error)
    {
        error = 0;
        if (odd && !IsOdd(reach, fitter.Tolerance))
        {
            return null;
        }

        int length = fitter.Length;
        int count = (SeriesShape.Octaves << bits) + 1;
        double[] cells = new double[count * (odd ? 1 : 2) * length];

        // From both ends by turns, since too few cells fail first at one or the other.
        for (int turn = 0; turn < count; turn++)
        {
            int index = turn % 2 == 0 ? count - 1 - (turn / 2) : turn / 2;
            if (fitter.Fit(reach, CellAt(index, bits, false)) is not { } lower)
            {
                return null;
            }

            error = Math.Max(error, fitter.Error);
            lower.CopyTo(cells, index * (odd ? 1 : 2) * length);
            Cell mirror = CellAt(index, bits, true);
            if (mirror.Near > mirror.Far || index == count - 1)
            {
                continue;
            }

            if (odd && !fitter.Accepts(reach, mirror, [.. lower.Select(coefficient => -coefficient)]))
            {
                return null;
            }

            if (!odd)
            {
                if (fitter.Fit(reach, mirror) is not { } upper)
                {
                    return null;
                }

                upper.CopyTo(cells, ((2 * index) + 1) * length);
            }

            error = Math.Max(error, fitter.Error);
        }

        return cells;
    }
}
