using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;
using static System.FormattableString;

namespace Variates.Compiler.Inversion;

/// <summary>
/// Inverts a law of a few atoms and curves, or one with a few valleys. Comparisons pick a <see cref="GradedRun"/>. Its distance
/// from its origin, times a power of two that gives each run octaves of its own, then indexes one table of cells.
/// </summary>
internal static class RunTable
{
    // As many as one 512-bit register holds.
    private const int MostRuns = 8;

    // Rounding the distance from an origin may use this share of the tolerance.
    private const double RoundingShare = 1.0 / 16;

    // In an outer tail the origin cannot be moved. A cell this many octaves in is tried first, so that a hopeless fit fails early.
    private const int TrialOctave = 20;

    private const int Length = ProgramBuilder.RowLength;

    /// <summary>Returns null if the law has too many parts, or if 2^<paramref name="bits"/> cells an octave are too few.</summary>
    public static Inversion? Invert(ProgramBuilder builder, Node u, List<Reach> reaches, CellFitter fitter, int bits)
    {
        if (reaches.Count > MostRuns || Plan(reaches, fitter, bits) is not { Count: <= MostRuns } runs)
        {
            return null;
        }

        List<double> lines = [], cells = [];
        double error = 0;
        foreach (GradedRun run in runs)
        {
            // The run's first octave follows the last one's.
            int octave = cells.Count / (Length << bits);
            if (IsAtom(run.Reach))
            {
                lines.AddRange([0, Doubles.Power(octave), 0]);
                cells.AddRange([run.Reach.Least, .. new double[(Length << bits) - 1]]);
                continue;
            }

            long firstKey = run.NearestCell >> bits << bits;
            double scale = Doubles.Power(octave + 1023 - (int)(firstKey >> bits));
            lines.AddRange([run.Origin, 0, run.Rising ? scale : -scale]);
            for (long key = firstKey; key <= (run.FarthestCell | ((1L << bits) - 1)); key++)
            {
                Cell? cell = run.CellAt(key);
                if ((cell is null ? new double[Length] : fitter.Fit(run.Reach, cell.Value)) is not { } row)
                {
                    return null;
                }

                error = Math.Max(error, cell is null ? 0 : fitter.Error);
                cells.AddRange(row);
            }
        }

        Node distance = builder.Line([.. lines], builder.Rank(u, [.. runs.Skip(1).Select(run => run.First)]), u);
        string method = Invariant($"Comparisons of u pick one of {runs.Count} parts, ")
            + Invariant($"and the bits of the distance from its end one of {cells.Count / Length:N0} polynomials of degree 7.");
        return new(builder.Curve(Operation.Octaves, [.. cells], bits, distance), error, method);
    }

    private static bool IsAtom(Reach reach) => reach.Least == reach.Greatest;

    private static List<GradedRun>? Plan(List<Reach> reaches, CellFitter fitter, int bits)
    {
        var runs = new List<GradedRun>();
        foreach (Reach reach in reaches)
        {
            double[] cuts = IsAtom(reach) ? [] : reach.Cuts();
            if (runs.Count + cuts.Length - 1 > MostRuns)
            {
                return null;
            }

            if (IsAtom(reach))
            {
                runs.Add(new(reach, reach.First, reach.Last, 0, bits));
            }

            for (int i = 1; i < cuts.Length; i++)
            {
                // One run from the side of the tail, if the other end is smooth; else one from each end.
                double first = cuts[i - 1], last = Doubles.Previous(cuts[i]), middle = (first + cuts[i]) / 2;
                if (Find(reach, first, last, first < 0.5, fitter, bits) is { } whole)
                {
                    runs.Add(whole);
                }
                else if (first < middle && middle <= last
                    && Find(reach, first, Doubles.Previous(middle), rising: true, fitter, bits) is { } left
                    && Find(reach, middle, last, rising: false, fitter, bits) is { } right)
                {
                    runs.AddRange([left, right]);
                }
                else
                {
                    return null;
                }
            }
        }

        return runs;
    }

    /// <summary>Moves the origin nearer until the cells of the first and last octaves fit.</summary>
    private static GradedRun? Find(Reach reach, double first, double last, bool rising, CellFitter fitter, int bits)
    {
        const double Step = ProgramBuilder.LeastTail;
        double end = rising ? first : last, tail = Math.Min(end, 1 - end);
        bool Fits(GradedRun run, long key) => run.CellAt(key) is not { } cell || fitter.Fit(reach, cell) is not null;
        bool EndFits(GradedRun run) => Fits(run, run.FarthestCell) && Fits(run, run.FarthestCell - 1) && Fits(run, run.FarthestCell - 2);
        if (tail == Step)
        {
            var outer = new GradedRun(reach, first, last, rising ? 0 : 1, bits);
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
            var run = new GradedRun(reach, first, last, origin, bits);
            if (Enumerable.Range(0, 2 << bits).All(i => Fits(run, run.NearestCell + i)))
            {
                if (EndFits(run))
                {
                    return run;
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
