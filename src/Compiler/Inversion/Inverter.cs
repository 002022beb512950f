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
    public static Inversion Invert(ProgramBuilder builder, Node u, Node caseIndex, IReadOnlyList<IInvertible> laws, double tolerance, Budget budget)
    {
        var cases = new List<List<Reach>>();
        double[] shifts = new double[laws.Count];
        for (int i = 0; i < laws.Count; i++)
        {
            List<Reach> reaches = Reach.Of(laws[i], tolerance, budget);
            shifts[i] = ShiftedLaw.ShiftFor(laws[i], reaches);
            cases.Add(shifts[i] == 0 ? reaches : Reach.Of(new ShiftedLaw(laws[i], shifts[i]), tolerance, budget));
        }

        Inversion inversion = Tabulate(builder, builder.Uniform(u), laws.Count == 1 ? null : caseIndex, cases, new CellFitter(CellFormat.Double, tolerance, budget));
        if (!laws.Any(law => law.Floored))
        {
            return inversion;
        }

        // Where a case is not floored, or has atoms between the integers, its draws are kept as they are.
        Node value = builder.Floor(inversion.Value);
        if (!cases.TrueForAll(reaches => reaches.TrueForAll(IsWhole)))
        {
            List<Segment>[] flags = [.. cases.Select(reaches => reaches.ConvertAll(reach => new Segment(reach.First, 0, IsWhole(reach) ? 1 : 0, 0)))];
            value = builder.Select(SegmentTable.Invert(builder, builder.Uniform(u), laws.Count == 1 ? null : caseIndex, flags, 0).Value, value, inversion.Value);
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
            throw new FaultException(
                Fault.Limit,
                Site.Model,
                Invariant($"The sampler's table would pass the limit of {MostTableBytes >> 20} MB. Use fewer atoms, pieces or cases, or raise Tolerance."));
        }
    }

    private static bool IsWhole(Reach reach) => reach.Stretch.Kind == StretchKind.Atom ? reach.Least == Math.Floor(reach.Least) : reach.Law.Floored;

    /// <summary>Tries the tables whose cells are found from bits, from the smallest up, and at one size the quickest first.</summary>
    private static Inversion? WithoutSearch(ProgramBuilder builder, Node u, List<Reach> reaches, CellFitter fitter)
    {
        Inversion? Curve(int bits, bool odd) => reaches.Count == 1 ? OctaveTable.Invert(builder, u, reaches[0], fitter, bits, odd) : null;
        Inversion? Runs(int bits) => RunTable.Invert(builder, u, reaches, fitter, bits);

        if (reaches.Count == 1 && ShortCurve.Invert(builder, u, reaches[0], fitter.Tolerance, fitter.Budget, single: false) is { } quickest)
        {
            return quickest;
        }

        // Up to 4 cells an octave a table is small, and only speed counts. An odd table is half the size of its like.
        // A law that needs more than 16 is rough somewhere, and cells of its own choosing suit it better.
        return Curve(0, true) ?? Curve(0, false) ?? Curve(1, true) ?? Curve(1, false) ?? Curve(2, true) ?? Curve(2, false)
            ?? Curve(3, true) ?? Runs(1) ?? Runs(2)
            ?? Curve(4, true) ?? Curve(3, false) ?? Runs(3)
            ?? Curve(4, false) ?? Runs(4);
    }

    private static Inversion Tabulate(ProgramBuilder builder, Node u, Node? caseIndex, List<List<Reach>> cases, CellFitter fitter)
    {
        if (cases is [var only] && only.Exists(reach => reach.Stretch.Kind == StretchKind.Curve) && WithoutSearch(builder, u, only, fitter) is { } curve)
        {
            return curve;
        }

        var segmenter = new Segmenter(fitter);
        var segments = new List<List<Segment>>();
        long doubles = 0;
        foreach (List<Reach> reaches in cases)
        {
            segments.Add(segmenter.Cut(reaches));
            RequireRoom(doubles += segments[segments.Count - 1].Sum(segment => segment.Row is null ? 2L : 12L));
        }

        return (segments is [{ Count: > 2 } atoms] && atoms.TrueForAll(segment => segment.IsAtom) ? Lattice.Invert(builder, u, atoms, fitter.Tolerance) : null)
            ?? SegmentTable.Invert(builder, u, caseIndex, segments, segmenter.Error);
    }
}
