using Variates.Compiler.Laws;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;
using static System.FormattableString;

namespace Variates.Compiler.Inversion;

/// <summary>Turns laws into the cheapest program that keeps the tolerance and never leaves the support.</summary>
internal static class Inverter
{
    /// <summary>Room for a million lines. The C# compiler, rather than the sampler, is what slows down beyond it.</summary>
    public const int MostTableBytes = 64 << 20;

    /// <summary>
    /// Inverts one law. With <paramref name="single"/> the draws will be rounded to floats, and may be 8 of their ulp off;
    /// if the value is then <see cref="Node.IsSingle"/>, it is already a float inside the support.
    /// </summary>
    public static Inversion Invert(ProgramBuilder builder, Node u, IInvertible law, double tolerance, Budget budget, bool single = false)
    {
        if (single && !law.Floored && law.Stretches is [{ Kind: StretchKind.Curve }])
        {
            Reach reach = Reach.Of(law, tolerance, budget)[0];
            if (ShortCurve.Invert(builder, builder.Uniform(u), reach, tolerance, budget, single: true) is { } inversion)
            {
                return inversion;
            }
        }

        return Invert(builder, u, builder.Constant(0), [law], tolerance, budget);
    }

    /// <summary>Inverts the law that <paramref name="caseIndex"/> picks, at a cost per draw that does not depend on their number.</summary>
    public static Inversion Invert(
        ProgramBuilder builder, Node u, Node caseIndex, IReadOnlyList<IInvertible> laws, double tolerance, Budget budget)
    {
        var cases = new List<List<Reach>>();
        double[] shifts = new double[laws.Count];
        for (int i = 0; i < laws.Count; i++)
        {
            List<Reach> reaches = Reach.Of(laws[i], tolerance, budget);
            shifts[i] = ShiftedLaw.ShiftFor(laws[i], reaches);
            cases.Add(shifts[i] == 0 ? reaches : Reach.Of(new ShiftedLaw(laws[i], shifts[i]), tolerance, budget));
        }

        Node? pickedCase = laws.Count == 1 ? null : caseIndex;
        var fitter = new CellFitter(CellFormat.Double, tolerance, budget);
        Inversion inversion = Tabulate(builder, builder.Uniform(u), pickedCase, cases, fitter);
        if (!laws.Any(law => law.Floored))
        {
            return inversion;
        }

        // Where a case is not floored, or has atoms between the integers, its draws are kept as they are.
        Node value = builder.Floor(inversion.Value);
        if (!cases.TrueForAll(reaches => reaches.TrueForAll(IsWhole)))
        {
            static Segment Flag(Reach reach) => new(reach.First, Origin: 0, Value: IsWhole(reach) ? 1 : 0, Slope: 0);
            List<Segment>[] flags = [.. cases.Select(reaches => reaches.ConvertAll(Flag))];
            Node isWhole = SegmentTable.Invert(builder, builder.Uniform(u), pickedCase, flags, error: 0).Value;
            value = builder.Select(isWhole, value, inversion.Value);
        }

        return inversion with
        {
            Value = Array.TrueForAll(shifts, shift => shift == 0) ? value : value + builder.Load(shifts, caseIndex),
            Method = inversion.Method + " A count is the whole part of the result.",
        };
    }

    public static void RequireRoom(long doubles)
    {
        if (doubles * sizeof(double) > MostTableBytes)
        {
            string message = Invariant($"The sampler's table would pass the limit of {MostTableBytes >> 20} MB. ")
                + "Use fewer atoms, pieces or cases, or raise Tolerance.";
            throw new FaultException(Fault.Limit, Site.Model, message);
        }
    }

    private static bool IsWhole(Reach reach) =>
        reach.Stretch.Kind == StretchKind.Atom ? reach.Least == Math.Floor(reach.Least) : reach.Law.Floored;

    /// <summary>Tries the tables whose cells are found from bits, from the smallest up, and at one size the quickest first.</summary>
    private static Inversion? WithoutSearch(ProgramBuilder builder, Node u, List<Reach> reaches, CellFitter fitter)
    {
        Inversion? Octaves(int bits, bool odd) =>
            reaches.Count == 1 ? OctaveTable.Invert(builder, u, reaches[0], fitter, bits, odd) : null;
        Inversion? OddCurve(int bits) => Octaves(bits, odd: true);
        Inversion? Curve(int bits) => Octaves(bits, odd: false);
        Inversion? Runs(int bits) => RunTable.Invert(builder, u, reaches, fitter, bits);

        if (reaches.Count == 1 && ShortCurve.Invert(builder, u, reaches[0], fitter.Tolerance, fitter.Budget, single: false) is { } quickest)
        {
            return quickest;
        }

        // A table has 2^bits cells an octave. Up to 4 it is small, and only speed counts. An odd table, of a symmetric law, stores
        // one tail only. A law that needs more than 16 is rough somewhere, and a search among cells cut to fit suits it better.
        return OddCurve(0) ?? Curve(0) ?? OddCurve(1) ?? Curve(1) ?? OddCurve(2) ?? Curve(2)
            ?? OddCurve(3) ?? Runs(1) ?? Runs(2)
            ?? OddCurve(4) ?? Curve(3) ?? Runs(3)
            ?? Curve(4) ?? Runs(4);
    }

    private static Inversion Tabulate(ProgramBuilder builder, Node u, Node? caseIndex, List<List<Reach>> cases, CellFitter fitter)
    {
        if (cases is [var only] && only.Exists(reach => reach.Stretch.Kind == StretchKind.Curve)
            && WithoutSearch(builder, u, only, fitter) is { } curve)
        {
            return curve;
        }

        var segmenter = new Segmenter(fitter);
        var segments = new List<List<Segment>>();
        long doubles = 0;
        foreach (List<Reach> reaches in cases)
        {
            List<Segment> cut = segmenter.Cut(reaches);
            segments.Add(cut);
            doubles += cut.Sum(segment => segment.Row is null ? SegmentTable.DoublesPerAtom : SegmentTable.DoublesPerCurve);
            RequireRoom(doubles);
        }

        if (segments is [{ Count: > 2 } atoms] && atoms.TrueForAll(segment => segment.IsAtom)
            && Lattice.Invert(builder, u, atoms, fitter.Tolerance) is { } lattice)
        {
            return lattice;
        }

        return SegmentTable.Invert(builder, u, caseIndex, segments, segmenter.Error);
    }
}
