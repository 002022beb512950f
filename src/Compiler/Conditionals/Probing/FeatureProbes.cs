using Variates.Compiler.Declarations;
using Variates.Compiler.Families;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// Finds the features of a law that no one input marks out: a window on a - b, a ridge along a * b = 1, a bump in x and an
/// input together. A grid of probes would step over a narrow one.
/// </summary>
internal sealed class FeatureProbes(ConditionalLaw law)
{
    private const int MostLines = 48;
    private const int MostOnALine = 12;

    /// <summary>A jump or kink is probed at this share of its size to the side. Nearer, rounding would decide the side.</summary>
    private const double Beside = 1e-11;

    private readonly Axis[] ranged = [.. law.Ranged];
    private readonly Dictionary<(Expr, double, double), IReadOnlyList<Mark>> known = [];

    public List<Probe> Find()
    {
        List<Probe> found = [.. Summits()];
        Expr[] parts = [.. Thresholds.InputParts(SearchedFormulas(), law.SlotMask)];

        // Each feature starts new lines along the other axes. A line that passes a spot thus leads to one that goes through it.
        var lines = new Queue<(Axis Axis, Probe Start)>(ranged.SelectMany(axis => law.LinesAlong(axis).Select(start => (axis, start))));
        HashSet<(Axis, EquatableArray<double>)> scanned = [];
        while (law.Axes.Count > 1 && lines.Count > 0 && scanned.Count < MostLines)
        {
            (Axis axis, Probe start) = lines.Dequeue();
            foreach (Probe probe in scanned.Add((axis, start.With(axis.Input, 0).Values)) ? Along(axis, start, parts) : [])
            {
                found.Add(probe);
                foreach (Axis other in ranged.Where(other => other != axis))
                {
                    lines.Enqueue((other, probe));
                }
            }
        }

        return [.. Probe.Distinct(found.Where(probe => law.Contains(probe) && law.IsDrawn(probe))).Select(WithStanding)];
    }

    /// <summary>A family changes smoothly with its arguments, so the user's arguments are searched in place of its long formula.</summary>
    private IEnumerable<Expr> SearchedFormulas()
    {
        static IEnumerable<Expr> Written(FamilyCall call) => [.. call.Arguments, call.Shift, call.Factor];
        if (law.LoneFamily is { Family: { } lone } only && (!lone.IsCut || only.IsCutCheckedAtCall))
        {
            return Written(lone).Append(only.Weight ?? 1);
        }

        Declaration declaration = law.Declaration;
        Piece[] families = [.. declaration.Pieces.Where(piece => piece.Family is not null)];
        return declaration.Formulas
            .Except(families.Select(piece => piece.Formula))
            .Concat(families.SelectMany(piece => Written(piece.Family!)))
            .Concat(Thresholds.Gaps(declaration, mayCross: _ => true));
    }

    /// <summary>A feature far out on an unlimited input may lie where the law cannot be computed.</summary>
    private Probe WithStanding(Probe probe)
    {
        static bool IsModerate(double value) => value == 0 || Math.Abs(value) is <= AxisValues.Moderate and >= 1 / AxisValues.Moderate;
        return law.Axes.All(axis => !axis.Unlimited || IsModerate(probe.Values[axis.Input])) ? probe : probe.AtLeast(Standing.Remote);
    }

    /// <summary>The tops of the bumps that read an input together with some other variable.</summary>
    private IEnumerable<Probe> Summits()
    {
        Probe? typical = law.Probes.OrderBy(probe => probe.Standing).FirstOrDefault();
        foreach (Piece piece in typical is null ? [] : law.Declaration.Pieces)
        {
            int[] slots = [0, .. ranged.Select(axis => axis.Slot), .. piece.Inner.Select(side => side.Slot)];
            Wide[] start = [.. typical!.Slots, .. new Wide[Math.Max(0, slots.Max() - typical.Values.Length)]];
            law.Budget.Spend(100L * Math.Min(piece.Formula.Size, 1000));
            Peaks.Place(start, [new(0, piece.From, piece.To), .. piece.Inner]);
            IEnumerable<Expr> bumps = Peaks.Bumps(piece.Formula, [.. ranged.Select(axis => axis.Slot)]);
            foreach (Wide[] top in bumps.Select(bump => Peaks.Top(bump, slots, start)).OfType<Wide[]>())
            {
                yield return AtSummit(top, typical);
            }
        }
    }

    /// <summary>A continuous parent is kept beside the very top, where it has probability zero and a formula may be singular.</summary>
    private Probe AtSummit(Wide[] top, Probe typical)
    {
        Probe probe = typical with { Standing = Standing.Extreme };
        foreach (Axis axis in ranged)
        {
            double x = (double)top[axis.Slot];
            double size = x == 0 ? Math.Abs(typical.Values[axis.Input]) : x;
            probe = probe.Near(axis, axis.Closed ? x : x + (Beside * size));
        }

        return probe;
    }

    private IEnumerable<Probe> Along(Axis axis, Probe start, Expr[] parts)
    {
        double[] values = law.DrawnAlong(axis, start);
        if (values.Length < 2)
        {
            return [];
        }

        (double low, double high) = (values[0], values[values.Length - 1]);
        IEnumerable<Expr> onLine = parts.Where(part => part.Uses(axis.Slot)).Select(part => start.Along(axis, part));
        Mark[] marks = [.. onLine.SelectMany(part => MarksOf(part, low, high)).Distinct().OrderBy(mark => mark.X)];
        double[] steps = [.. marks.Where(mark => mark.Rough).Select(mark => (double)mark.X)];

        // For a count, a gap of just over a half rounds to the next whole number.
        double Gap(double x) => axis.IsDiscrete ? 0.6 : Beside * Math.Max(Math.Abs(x), Math.Min(1, high - low));
        double[] places =
        [
            .. marks.Where(mark => !mark.Rough).Select(mark => (double)mark.X).Where(x => !steps.Contains(x)),
            .. steps.Zip(steps.Skip(1), (before, after) => (before / 2) + (after / 2)),
            .. steps.SelectMany(x => new[] { x - Gap(x), x + Gap(x) }),
        ];
        int stride = 1 + ((places.Length - 1) / MostOnALine);
        IEnumerable<double> kept = places.Where((x, i) => i % stride == 0 && x > low && x < high);
        return kept.Select(x => start.Near(axis, x) with { Standing = Standing.Extreme });
    }

    private IReadOnlyList<Mark> MarksOf(Expr part, double low, double high)
    {
        if (known.TryGetValue((part, low, high), out IReadOnlyList<Mark>? marks))
        {
            return marks;
        }

        try
        {
            marks = Marks.Find(part, low, high, law.Budget, brisk: true);
        }
        catch (FaultException) when (!law.Budget.IsSpent)
        {
            // The formula has too many steps to list. They are then so dense that the other probes meet them.
            marks = [];
        }

        return known[(part, low, high)] = marks;
    }
}
