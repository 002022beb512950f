using Variates.Compiler.Laws;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>A box of inputs with its segments; none where the inputs cannot occur together.</summary>
internal sealed record Box((double Low, double High)[] Ranges, List<Segment> Segments);

/// <summary>The method of last resort: boxes of inputs, halved until polynomials in the inputs and u meet the tolerance on each.</summary>
internal static class TensorTable
{
    public const int MostBytes = 24 << 20;

    /// <summary>A cell has 8 coefficients for each of these, and for u.</summary>
    private const int MostCurvedAxes = 2;

    private const int MostListedValues = 512;
    private const int MostBoxes = 8192;
    private const int MostRecuts = 6;

    public static Draw Of(ConditionalLaw law, Workbench bench)
    {
        TableAxis[] axes = [.. law.Axes.Select(axis => new TableAxis(axis, axis.Count <= MostListedValues))];
        if (axes.Count(axis => !axis.Listed) > MostCurvedAxes)
        {
            throw Limit($"it depends on {axes.Count(axis => !axis.Listed)} continuous inputs where a table can follow {MostCurvedAxes}");
        }

        axes = [.. axes.Select(axis => axis.Warped(law))];
        Law[] laws = [.. law.DrawnProbes.Select(probe => law.At(probe)!)];
        Warp values = Warp.For(laws);
        var shares = new ShareWarp(values != Warp.None || laws.Any(ShareWarp.HasTails), margin: 1.15 * BoxFit.CellShare * law.Tolerance);
        var layout = new TableLayout(law, axes, shares, values, Thresholds.Cuts(law.Declaration));
        (Draw draw, Probe? miss) = Attempt(layout, bench);

        // A narrow feature can lie between the nodes of a box. At a box's end it is seen, and halving then closes in on it.
        for (int round = 0; miss is not null && round < MostRecuts && layout.Curved is [var curved] && axes[curved].IsPlain; round++)
        {
            layout = layout with { Splits = [.. layout.Splits, miss.Values[axes[curved].Axis.Input]] };
            (draw, miss) = Attempt(layout, bench);
        }

        return miss is null ? draw : law.Explained<Draw>(miss.Slots, _ => throw Limit("its table misses the tolerance"));
    }

    public static FaultException Limit(string reason) => new(
        Fault.Limit, Site.Model, $"The law has no inverse in closed form, and {reason}. Narrow the range of its inputs, split it into simpler variables, or raise Tolerance.");

    /// <summary>A table, and the first probe at which it misses the tolerance.</summary>
    private static (Draw Draw, Probe? Miss) Attempt(TableLayout layout, Workbench bench)
    {
        (ConditionalLaw law, IReadOnlyList<TableAxis> axes) = (layout.Law, layout.Axes);
        List<Box> boxes = Boxes(layout);
        string method = axes.Count == 0 ? "a table of its quantile function" : $"a table of polynomials in u and {string.Join(" and ", axes.Select(axis => axis.Axis.Name))}";
        Draw DrawWith(bool toEnds) => new(u => new TableProgram(layout, boxes, bench, toEnds).Draw(u), method);
        if (axes.All(axis => axis.IsPlain && axis.Warp == Warp.None) && law.Axes.All(axis => axis.Extents.All(extent => extent.High - extent.Low < double.MaxValue))
            && Verification.FirstMiss(bench.Build(DrawWith(toEnds: true).At(bench.U)), law, law.Probes) is null)
        {
            return (DrawWith(toEnds: true), null);
        }

        bench.AcceptOnlyDraws(law.Axes.Where(axis => axis.Argument is null));
        Draw draw = DrawWith(toEnds: false);
        return (draw, law.Axes.Any(axis => axis.Argument is not null) ? null : Verification.FirstMiss(bench.Build(draw.At(bench.U)), law, law.DrawnProbes));
    }

    private static List<(double Low, double High)> Ranges(TableLayout layout, TableAxis axis) => (axis.Listed ? [] : layout.Splits).Aggregate(
        axis.Ranges(layout.Law),
        (ranges, split) => [.. ranges.SelectMany(range => split > range.Low && split < range.High ? new[] { (range.Low, split), (Axis.Next(split, 1), range.High) } : [range])]);

    private static List<Box> Boxes(TableLayout layout)
    {
        ConditionalLaw law = layout.Law;
        Formulas.Expr feasible = law.Space.FeasibleAmong([.. layout.Axes.Where(axis => axis.Listed).Select(axis => axis.Axis)]);
        var pending = new Stack<(double Low, double High)[]>(layout.Axes.Aggregate(
            (List<(double, double)[]>)[[]],
            (boxes, axis) => Ranges(layout, axis) is var ranges && boxes.Count * ranges.Count <= MostBoxes
                ? [.. boxes.SelectMany(box => ranges.Select(range => ((double, double)[])[.. box, range]))]
                : throw Limit($"its inputs make more than {MostBoxes} cases")));
        List<Box> done = [];
        long bytes = 0;
        while (pending.Count > 0)
        {
            (double Low, double High)[] box = pending.Pop();
            var fit = new BoxFit(layout, box);
            bool occurs = Declarations.Declaration.ValueOf(Declarations.Binding.Apply(feasible, fit.Slots(new double[layout.Curved.Length]))).Sign > 0;
            if ((occurs ? fit.Fit() : []) is { } segments)
            {
                done.Add(new(box, segments));
                bytes += sizeof(double) * segments.Sum(segment => segment.Start.Length + segment.Guide.Length + segment.Cells.Sum(cell => cell.Length));
            }
            else
            {
                foreach ((double, double)[] half in Halves(layout, box, fit))
                {
                    pending.Push(half);
                }
            }

            if (bytes > MostBytes || done.Count + pending.Count > MostBoxes)
            {
                throw Limit($"its table would pass the limit of {MostBytes >> 20} MB or {MostBoxes} boxes");
            }
        }

        return done;
    }

    private static (double, double)[][] Halves(TableLayout layout, (double Low, double High)[] box, BoxFit fit)
    {
        int axis = layout.Curved.Skip(fit.Roughest).Concat(layout.Curved).Where(i => box[i].Low < box[i].High).DefaultIfEmpty(-1).First();
        if (axis < 0)
        {
            return layout.Law.Explained<(double, double)[][]>(fit.Slots(new double[layout.Curved.Length]), _ => throw Limit("no table of it meets the tolerance"));
        }

        (double low, double high) = box[axis];
        double middle = Math.Min((double)layout.Axes[axis].At(box[axis], 0), Axis.Next(high, -1));
        (double, double)[] With((double, double) range) => [.. box.Select((old, i) => i == axis ? range : old)];
        return [With((Math.Min(high, Axis.Next(middle, 1)), high)), With((low, Math.Max(low, middle)))];
    }
}
