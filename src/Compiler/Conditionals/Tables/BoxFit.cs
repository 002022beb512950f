using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>What all the boxes of one table have in common.</summary>
internal sealed record TableLayout(
    ConditionalLaw Law, IReadOnlyList<TableAxis> Axes, ShareWarp Shares, Warp Values, IReadOnlyList<Expr> Cuts)
{
    /// <summary>The indices of the axes along which a box holds polynomials.</summary>
    public int[] Curved { get; } = [.. Enumerable.Range(0, Axes.Count).Where(i => !Axes[i].Listed)];

    /// <summary>Further values of a lone curved axis at which boxes must end.</summary>
    public IReadOnlyList<double> Splits { get; init; } = [];

    /// <summary>
    /// Valleys that lie at the same u at all inputs. Where every box is cut at them, a draw finds its segment from u alone.
    /// </summary>
    public IReadOnlyList<double> SteadyValleys { get; init; } = [];
}

/// <summary>Fits the polynomials of one box of inputs, and checks them where the error of interpolation peaks.</summary>
internal sealed class BoxFit(TableLayout layout, (double Low, double High)[] box)
{
    /// <summary>The shares of the tolerance that go to the error of a cell and to that of a segment's start.</summary>
    public const double CellShare = 0.3, StartShare = 0.1;

    private readonly ConditionalLaw law = layout.Law;
    private readonly Dictionary<EquatableArray<double>, Slice> slices = [];
    private Slice[] checks = [], nodes = [];

    /// <summary>After a failure, the polynomial axis along which to halve the box.</summary>
    public int Roughest { get; private set; }

    /// <summary>The segments, or null if the box is too large for them.</summary>
    public List<BoxSegment>? Fit()
    {
        checks = SlicesAt(Interpolation.Checks);
        nodes = SlicesAt(Interpolation.Nodes);
        bool wide = Segmentation.IsWideCount(checks[0].Law) || checks.Any(slice => slice.Law.Floored);
        try
        {
            return Fit(asCurve: wide);
        }
        catch (FaultException) when (wide && !checks[0].Law.Floored && !law.Budget.IsSpent)
        {
            return Fit(asCurve: false);
        }
    }

    /// <summary>The slots at a place in the box.</summary>
    public Wide[] Slots(double[] t)
    {
        Wide[] slots = law.Probes[0].Slots;
        for (int i = 0; i < box.Length; i++)
        {
            TableAxis axis = layout.Axes[i];
            slots[axis.Axis.Slot] = axis.Value(axis.Listed ? box[i].Low : axis.At(box[i], t[Array.IndexOf(layout.Curved, i)]), slots);
        }

        return slots;
    }

    private Slice[] SlicesAt(double[] points)
    {
        double[] Along(int axis) => IsThin(axis) ? new double[points == Interpolation.Nodes ? points.Length : 1] : points;
        Slice Known(double[] t) => slices.TryGetValue(t, out Slice? known) ? known : slices[t] = SliceAt(t);
        return [.. Interpolation.Grid(layout.Curved.Select(Along)).Select(Known)];
    }

    private Axis? CurvedCount() => layout.Curved.Select(i => layout.Axes[i].Axis).FirstOrDefault(axis => axis.IsDiscrete);

    private bool IsThin(int axis) => layout.Axes[axis].HalfWidth(box[axis]) == 0;

    private Slice SliceAt(double[] t)
    {
        Wide[] slots = Slots(t);
        try
        {
            return new(t, slots, law.At(slots, law.Precision));
        }
        catch (FaultException) when (CurvedCount() is { } count && !law.Budget.IsSpent)
        {
            throw TensorTable.Limit($"'{count.Name}' has too many values for a table each, while the law does not exist between them");
        }
    }

    private List<BoxSegment>? Fit(bool asCurve)
    {
        List<BoxSegment> segments = WithSteadyValleys(Segmentation.Of(checks, layout.Cuts, asCurve, law.Tolerance / 200));
        double[] reached = new double[checks.Length];
        foreach (BoxSegment segment in segments)
        {
            law.Budget.Spend(30 * (nodes.Length + checks.Length));
            double[] starts = [.. nodes.Select(slice => segment.Levels(slice).Start)];
            segment.Start = Interpolation.Fit(starts);
            for (int i = 0; i < checks.Length; i++)
            {
                // Each segment must start where the last one ended: cuts that cross inside the box break that.
                (double start, double end) = segment.Levels(checks[i]);
                double fitted = Interpolation.Collapse(segment.Start, checks[i].T)[0], allowed = StartShare * law.Tolerance;
                if (!(Math.Abs(fitted - start) <= allowed && Math.Abs(start - reached[i]) <= allowed))
                {
                    return Fail(starts);
                }

                reached[i] = end;
            }
        }

        if (reached.Any(end => !(end >= 1 - (StartShare * law.Tolerance))))
        {
            return null;
        }

        return segments.Where(segment => !segment.IsAtom).All(Cover) ? segments : null;
    }

    /// <summary>Cuts the one segment of a box in which the steady valleys are too shallow to have been noticed.</summary>
    private List<BoxSegment> WithSteadyValleys(List<BoxSegment> segments)
    {
        if (segments is not [{ IsAtom: false, IsCount: false } whole] || layout.SteadyValleys is not [_, ..] valleys
            || checks.Any(slice => valleys[0] <= slice.Place(whole.From) || valleys[valleys.Count - 1] >= slice.Place(whole.To)))
        {
            return segments;
        }

        Expr[] cuts = [whole.From, .. valleys.Select(x => (Expr)x), whole.To];
        return [.. cuts.Zip(cuts.Skip(1), (from, to) => new BoxSegment(from, to) { Least = whole.Least, Greatest = whole.Greatest })];
    }

    private List<BoxSegment>? Fail(double[] values)
    {
        Roughest = Interpolation.Roughest(values, layout.Curved.Length);
        return null;
    }

    private bool Cover(BoxSegment segment)
    {
        segment.Guide = new ZoneEntry[layout.Shares.Zoning.Count];
        return Cover(segment, new DyadicPart(0, 0));
    }

    /// <summary>Covers a part of a segment with cells. Inside a zone they are all of one size.</summary>
    private bool Cover(BoxSegment segment, DyadicPart part)
    {
        Zoning zoning = layout.Shares.Zoning;
        bool spansZones = zoning.SpansZones(part);
        if (spansZones && Unresolved(segment, part) is not null)
        {
            return Cover(segment, part.Lower) && Cover(segment, part.Upper);
        }

        if ((spansZones ? part.Level : LevelNeeded(segment, part, part.Level + Zoning.ZoneDepth)) is not { } level)
        {
            return false;
        }

        DyadicPart[] cells = [.. part.Parts(level)];
        foreach (int zone in zoning.ZonesOf(part))
        {
            segment.Guide[zone] = new(level, segment.Cells.Count - cells[0].Index);
        }

        return cells.All(cell => AddCell(segment, cell));
    }

    /// <summary>The level of the cells that resolve all of a part; null if the finest do not.</summary>
    private int? LevelNeeded(BoxSegment segment, DyadicPart part, int finest)
    {
        if (Unresolved(segment, part) is not { } slice)
        {
            return part.Level;
        }

        if (part.Level < finest)
        {
            return LevelNeeded(segment, part.Lower, finest) is { } lower && LevelNeeded(segment, part.Upper, finest) is { } upper
                ? Math.Max(lower, upper)
                : null;
        }

        // A smaller box has cuts nearer to what troubles its edge, but nothing helps the law at its centre.
        Roughest = Math.Max(0, Array.FindIndex(slice.T, t => t != 0));
        if (slice != checks[0])
        {
            return null;
        }

        Wide place = segment.Value(slice, Level(segment, slice, part, 0));
        string message = $"The quantile function is too rough near {place} for a table over the inputs.";
        return law.Explained<int>(slice.Slots, _ => throw new FaultException(Fault.Limit, Site.Model, message));
    }

    /// <summary>A slice, of the centre and the corners, whose own law is not a polynomial over the cell.</summary>
    private Slice? Unresolved(BoxSegment segment, DyadicPart part)
    {
        bool IsCentreOrCorner(Slice slice) => slice == checks[0] || slice.T.All(t => t == Math.Round(t));
        bool IsResolved(Slice slice) => Holds(segment, slice, part, Interpolation.Fit([.. Values(segment, slice, part)]), CellShare / 2);
        return checks.Where(IsCentreOrCorner).FirstOrDefault(slice => !IsResolved(slice));
    }

    private bool AddCell(BoxSegment segment, DyadicPart part)
    {
        double[] values = [.. nodes.SelectMany(slice => Values(segment, slice, part))], cell = Interpolation.Fit(values);
        segment.Cells.Add(cell);
        return checks.All(slice => Holds(segment, slice, part, Interpolation.Collapse(cell, slice.T), CellShare))
            || Fail(values) is not null;
    }

    private IEnumerable<double> Values(BoxSegment segment, Slice slice, DyadicPart part)
    {
        law.Budget.Spend(Interpolation.Order * (segment.IsCount ? 400 : 80));
        return Interpolation.Nodes.Select(t => layout.Values.Forward(segment.Value(slice, Level(segment, slice, part, t))));
    }

    private bool Holds(BoxSegment segment, Slice slice, DyadicPart part, double[] polynomial, double share)
    {
        law.Budget.Spend(Interpolation.Checks.Length * 100);
        return Interpolation.Checks.All(t =>
        {
            double u = Level(segment, slice, part, t), w = Interpolation.Collapse(polynomial, t)[0], x = (double)layout.Values.Back(w);

            // Where x has rounded onto an end any polynomial would pass here, and yet stray between the checks.
            bool follows = (x != layout.Values.Low && x != layout.Values.High)
                || Math.Abs((layout.Values.Forward(segment.Value(slice, u)) / w) - 1) <= 0.05;
            return x - x == 0 && follows && segment.Inverts(slice, u, x, share * law.Tolerance);
        });
    }

    /// <summary>The u at a place in a cell.</summary>
    private double Level(BoxSegment segment, Slice slice, DyadicPart part, double t)
    {
        (double start, double end) = segment.Levels(slice);
        double u = start + ((end - start) * layout.Shares.Share(part.At(t)));

        // In a light segment the outer shares lie nearer its ends than the law is known, or than any draw comes.
        double keep = Math.Min((end - start) / 2, law.Tolerance / 50);
        double inside = layout.Shares.Tails ? Math.Max(start + keep, Math.Min(end - keep, u)) : u;
        return Math.Max(law.Tolerance / 50, Math.Min(1 - (law.Tolerance / 50), inside));
    }
}
