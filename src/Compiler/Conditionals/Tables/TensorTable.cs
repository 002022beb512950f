using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>A box of inputs with its segments; none where the inputs cannot occur together.</summary>
internal sealed record InputBox((double Low, double High)[] Ranges, List<BoxSegment> Segments)
{
    public long Bytes => sizeof(double) * Segments.Sum(segment =>
        segment.Start.Length + segment.Guide.Length + segment.Cells.Sum(cell => (long)cell.Length));
}

/// <summary>The most general branch-free method. It halves boxes of inputs until polynomials meet the tolerance on each.</summary>
internal static class TensorTable
{
    /// <summary>Past this size the C# compiler takes longer over a table than any user would wait.</summary>
    private const int MostBytes = 24 << 20;

    /// <summary>A cell has 8 coefficients for each of these, and for u.</summary>
    private const int MostCurvedAxes = 2;

    private const int MostListedValues = 512;
    private const int MostBoxes = 8192;
    private const int MostRecuts = 6;

    /// <summary>A table stops this many times a cell's share of the tolerance short of u = 0 and 1, so that its error still fits.</summary>
    private const double EndMargin = 1.15;

    public static Outcome Of(ConditionalLaw law, Planner planner)
    {
        TableAxis[] axes = [.. law.Axes.Select(axis => new TableAxis(axis, axis.Count <= MostListedValues))];
        Axis[] curved = [.. axes.Where(axis => !axis.Listed).Select(axis => axis.Axis)];
        if (curved.Length > MostCurvedAxes)
        {
            return new Refusal($"the law depends on {curved.Length} continuous inputs, and a table can follow {MostCurvedAxes}");
        }

        static bool IsTooWide(Axis axis) => !axis.IsBounded || (axis.Unlimited && axis.Hull.High - axis.Hull.Low > AxisValues.Far);
        if (curved.Where(IsTooWide).ToList() is [_, ..] open)
        {
            // A table over two continuous inputs seldom fits the usual limits, so a range alone is a remedy only for one.
            string range = $"With a narrow range for {Sentences.Names(open)}";
            return new Refusal($"it cannot cover every value of {Sentences.Names(open)}")
            {
                Advice = curved.Length == 1 ? $"{range}, a table may do." : $"{range} and BranchFree = true, a large table may do.",
            };
        }

        double margin = EndMargin * BoxFit.CellShare * law.Tolerance;
        if (law.KeepsTails && HasTailBeyond(law.Needed(law.FirmProbes.First()), margin))
        {
            return new Refusal("with discrete inputs the tolerance is relative to the tails, which it does not follow");
        }

        axes = [.. axes.Select(axis => axis.Warped(law))];
        Law[] laws = [.. law.FirmProbes.Select(law.Needed)];
        Warp values = Warp.For(laws);
        bool hasTails = values != Warp.None || laws.Any(ShareWarp.HasTails);
        bool hasValleys = !hasTails && laws.Any(ShareWarp.HasValleys);
        var shares = new ShareWarp(hasTails, hasValleys, margin);
        var layout = new TableLayout(law, axes, shares, values, Thresholds.Cuts(law.Declaration));
        return Refined(hasTails ? layout : layout with { SteadyValleys = ShareWarp.SteadyValleys(laws) }, planner);
    }

    /// <summary>Ends the making of a table from deep inside it. The planner turns the fault into a refusal.</summary>
    public static FaultException Limit(string reason) => new(Fault.Limit, Site.Model, $"{Sentences.Capitalized(reason)}.");

    /// <summary>Whether the draws at the very last u differ from those at which a table stops.</summary>
    private static bool HasTailBeyond(Law law, double margin)
    {
        bool Differ(double last, double stop) => (double)law.Invert(last) != (double)law.Invert(stop);
        return Differ(LawSummary.LeastUniform, margin) || Differ(1 - LawSummary.LeastUniform, 1 - margin);
    }

    /// <summary>
    /// A narrow feature can lie between the nodes of a box. The ends of a box are always checked, so the boxes are cut anew at each
    /// input where the table misses.
    /// </summary>
    private static Outcome Refined(TableLayout layout, Planner planner)
    {
        ConditionalLaw law = layout.Law;
        int mostBytes = Math.Min(MostBytes, planner.Limits.TableBytes);
        for (int round = 0; ; round++)
        {
            if (Boxes(layout, mostBytes) is not { } boxes)
            {
                return Refusal.OverLimit($"it would pass {Sentences.Size(mostBytes)} or {MostBoxes} boxes");
            }

            if (ToEnds(layout, boxes, planner.Sampler) is { } whole)
            {
                return whole;
            }

            // Where an axis stands for a formula of several inputs, only the caller's law has probes that the program can take.
            IEnumerable<Axis> inputs = law.Axes.Where(axis => axis.Argument is null);
            Plan plan = Program(layout, boxes, planner.Sampler, toEnds: false).HoldingToDraws(inputs);
            Probe? miss = law.Axes.Any(axis => axis.Argument is not null) ? null : Gate.FirstMiss(plan, law, law.FirmProbes);
            if (miss is null)
            {
                return plan;
            }

            if (round == MostRecuts || layout.Curved is not [var only] || !layout.Axes[only].IsPlain)
            {
                return Gate.Missed(law, miss);
            }

            layout = layout with { Splits = [.. layout.Splits, miss.Values[layout.Axes[only].Axis.Input]] };
        }
    }

    /// <summary>The plan whose outer boxes reach on to the ends of the parents' supports, if it is right out there too.</summary>
    private static Plan? ToEnds(TableLayout layout, List<InputBox> boxes, SamplerBuilder sampler)
    {
        static bool IsExtensible(TableAxis axis) =>
            axis.IsPlain && axis.Warp == Warp.None && axis.Axis.Hull.High - axis.Axis.Hull.Low < double.MaxValue;
        if (!layout.Axes.All(IsExtensible))
        {
            return null;
        }

        Plan plan = Program(layout, boxes, sampler, toEnds: true);
        return Gate.FirstMiss(plan, layout.Law, layout.Law.Probes) is null ? plan : null;
    }

    private static Plan Program(TableLayout layout, List<InputBox> boxes, SamplerBuilder sampler, bool toEnds)
    {
        string[] names = [.. layout.Axes.Select(axis => axis.Axis.Name)];
        Description description = names.Length == 0 ? new Description.FixedTable() : new Description.Polynomials(names);
        Plan plan = sampler.Plan(description, u => new TableProgram(layout, boxes, sampler, toEnds).Draw(u));
        return plan with { Evidence = Evidence.Checked };
    }

    private static List<(double Low, double High)> Ranges(TableLayout layout, TableAxis axis)
    {
        static (double, double)[] Cut((double Low, double High) range, double at) =>
            at > range.Low && at < range.High ? [(range.Low, at), (Axis.Next(at, 1), range.High)] : [range];
        List<(double Low, double High)> ranges = axis.Ranges(layout.Law);
        foreach (double split in axis.Listed ? [] : layout.Splits)
        {
            ranges = [.. ranges.SelectMany(range => Cut(range, split))];
        }

        return ranges;
    }

    /// <summary>One box for each combination of the ranges in which the law keeps its form.</summary>
    private static List<(double Low, double High)[]> FirstBoxes(TableLayout layout)
    {
        List<(double Low, double High)[]> boxes = [[]];
        foreach (TableAxis axis in layout.Axes)
        {
            List<(double Low, double High)> ranges = Ranges(layout, axis);
            if (boxes.Count * ranges.Count > MostBoxes)
            {
                throw Limit($"its inputs make more than {MostBoxes} cases");
            }

            boxes = [.. boxes.SelectMany(box => ranges.Select(range => ((double, double)[])[.. box, range]))];
        }

        return boxes;
    }

    /// <summary>The fitted boxes; null if they would be too large or too many.</summary>
    private static List<InputBox>? Boxes(TableLayout layout, int mostBytes)
    {
        Expr possible = layout.Law.Space.PossibleAmong([.. layout.Axes.Where(axis => axis.Listed).Select(axis => axis.Axis)]);
        var pending = new Stack<(double Low, double High)[]>(FirstBoxes(layout));
        List<InputBox> done = [];
        long bytes = 0;
        while (pending.Count > 0)
        {
            (double Low, double High)[] ranges = pending.Pop();
            var fit = new BoxFit(layout, ranges);
            bool occurs = Declaration.ValueOf(Binding.Apply(possible, fit.Slots(new double[layout.Curved.Length]))).Sign > 0;
            if ((occurs ? fit.Fit() : []) is { } segments)
            {
                done.Add(new(ranges, segments));
                bytes += done[done.Count - 1].Bytes;
            }
            else
            {
                Array.ForEach(Halves(layout, ranges, fit), pending.Push);
            }

            if (bytes > mostBytes || done.Count + pending.Count > MostBoxes)
            {
                return null;
            }
        }

        return done;
    }

    private static (double, double)[][] Halves(TableLayout layout, (double Low, double High)[] box, BoxFit fit)
    {
        int[] divisible = [.. layout.Curved.Skip(fit.Roughest).Concat(layout.Curved).Where(i => box[i].Low < box[i].High)];
        if (divisible is not [int axis, ..])
        {
            throw Limit($"no polynomial meets the tolerance when {layout.Law.Describe(fit.Slots(new double[layout.Curved.Length]))}");
        }

        (double low, double high) = box[axis];
        double middle = Math.Min((double)layout.Axes[axis].At(box[axis], 0), Axis.Next(high, -1));
        (double, double)[] With((double, double) range) => [.. box.Select((old, i) => i == axis ? range : old)];
        return [With((Math.Min(high, Axis.Next(middle, 1)), high)), With((low, Math.Max(low, middle)))];
    }
}
