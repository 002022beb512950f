using Variates.Compiler.Programs;
using static System.FormattableString;

namespace Variates.Compiler.Inversion;

/// <summary>
/// Inverts a law of a few atoms and curves, or one with a few valleys. Comparisons pick an <see cref="Arm"/>. Its distance
/// from its origin, times a power of two that gives each arm octaves of its own, then indexes one table of cells.
/// </summary>
internal static class ArmTable
{
    // As many as one 512-bit register holds.
    private const int MostArms = 8;

    // Rounding the distance from an origin may use this share of the tolerance.
    private const double RoundingShare = 1.0 / 16;

    // Where a tail that no origin can tame is first tried, so that too few cells fail before much is spent.
    private const int TrialOctave = 20;

    private const int Length = ProgramBuilder.RowLength;

    /// <summary>Returns null if the law has too many parts, or if 2^<paramref name="bits"/> cells an octave are too few.</summary>
    public static Inversion? Invert(ProgramBuilder builder, Node u, List<Reach> reaches, CellFitter fitter, int bits)
    {
        if (reaches.Count > MostArms || Plan(reaches, fitter, bits) is not { Count: <= MostArms } arms)
        {
            return null;
        }

        List<double> lines = [], cells = [];
        double error = 0;
        foreach (Arm arm in arms)
        {
            // The arm's first octave follows the last one's.
            int octave = cells.Count / (Length << bits);
            if (IsAtom(arm.Reach))
            {
                lines.AddRange([0, Doubles.Power(octave), 0]);
                cells.AddRange([arm.Reach.Least, .. new double[(Length << bits) - 1]]);
                continue;
            }

            long firstKey = arm.NearestCell >> bits << bits;
            double scale = Doubles.Power(octave + 1023 - (int)(firstKey >> bits));
            lines.AddRange([arm.Origin, 0, arm.Rising ? scale : -scale]);
            for (long key = firstKey; key <= (arm.FarthestCell | ((1L << bits) - 1)); key++)
            {
                Cell? cell = arm.CellAt(key);
                if ((cell is null ? new double[Length] : fitter.Fit(arm.Reach, cell.Value)) is not { } row)
                {
                    return null;
                }

                error = Math.Max(error, cell is null ? 0 : fitter.Error);
                cells.AddRange(row);
            }
        }

        Node distance = builder.Line([.. lines], builder.Rank(u, [.. arms.Skip(1).Select(arm => arm.First)]), u);
        return new(
            builder.Curve(Operation.Octaves, [.. cells], bits, distance),
            error,
            Invariant($"Comparisons of u pick one of {arms.Count} parts, and the bits of the distance from its end one of {cells.Count / Length:N0} polynomials of degree 7."));
    }

    private static bool IsAtom(Reach reach) => reach.Least == reach.Greatest;

    private static List<Arm>? Plan(List<Reach> reaches, CellFitter fitter, int bits)
    {
        var arms = new List<Arm>();
        foreach (Reach reach in reaches)
        {
            double[] cuts = IsAtom(reach) ? [] : reach.Cuts();
            if (arms.Count + cuts.Length - 1 > MostArms)
            {
                return null;
            }

            if (IsAtom(reach))
            {
                arms.Add(new(reach, reach.First, reach.Last, 0, bits));
            }

            for (int i = 1; i < cuts.Length; i++)
            {
                // One arm from the side of the tail, if the other end is smooth; else one from each end.
                double first = cuts[i - 1], last = Doubles.Previous(cuts[i]), middle = (first + cuts[i]) / 2;
                if (Find(reach, first, last, first < 0.5, fitter, bits) is { } whole)
                {
                    arms.Add(whole);
                }
                else if (first < middle && middle <= last
                    && Find(reach, first, Doubles.Previous(middle), true, fitter, bits) is { } left && Find(reach, middle, last, false, fitter, bits) is { } right)
                {
                    arms.AddRange([left, right]);
                }
                else
                {
                    return null;
                }
            }
        }

        return arms;
    }

    /// <summary>Moves the origin nearer until the cells of the first and last octaves fit.</summary>
    private static Arm? Find(Reach reach, double first, double last, bool rising, CellFitter fitter, int bits)
    {
        const double Step = ProgramBuilder.LeastTail;
        double end = rising ? first : last, tail = Math.Min(end, 1 - end);
        bool Fits(Arm arm, long key) => arm.CellAt(key) is not { } cell || fitter.Fit(reach, cell) is not null;
        bool EndFits(Arm arm) => Fits(arm, arm.FarthestCell) && Fits(arm, arm.FarthestCell - 1) && Fits(arm, arm.FarthestCell - 2);
        if (tail == Step)
        {
            var outer = new Arm(reach, first, last, rising ? 0 : 1, bits);
            return Fits(outer, outer.NearestCell + (TrialOctave << bits)) && EndFits(outer) ? outer : null;
        }

        double widest = Math.Min(Math.Max(last - first, Step), RoundingShare * fitter.Tolerance * tail / Step);
        double least = Math.Max(Doubles.Ulp(end), end >= 0.5 ? 2 * Step : 0);
        for (double offset = Doubles.Power((int)(BitConverter.DoubleToInt64Bits(widest) >> 52) - 1023); offset >= least; offset /= 2)
        {
            // The end must lie at the start of an octave, rather than be rounded to just before it.
            double origin = rising ? end - offset : end + offset;
            origin = Math.Abs(end - origin) >= offset ? origin : rising ? Doubles.Previous(origin) : Doubles.Next(origin);
            origin = end >= 0.5 && origin < 0.5 ? Math.Floor(origin / Step) * Step : origin;
            var arm = new Arm(reach, first, last, origin, bits);
            if (Enumerable.Range(0, 2 << bits).All(i => Fits(arm, arm.NearestCell + i)))
            {
                if (EndFits(arm))
                {
                    return arm;
                }

                // With the origin this near, a nearer one leaves the far cells as they are.
                if (offset < (last - first) / 8)
                {
                    return null;
                }
            }
        }

        return null;
    }
}
