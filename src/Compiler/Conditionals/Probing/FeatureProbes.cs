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

    /// <summary>How far to the side of a jump or kink it is probed, as a share of its size. Nearer, rounding would decide the side.</summary>
    private const double Beside = 1e-11;

    private readonly Axis[] ranged = [.. law.Ranged];
    private readonly Dictionary<(Expr, double, double), IReadOnlyList<Mark>> known = [];

    public List<Probe> Find()
    {
        List<Probe> found = [.. Summits()];
        Expr[] parts = [.. Thresholds.InputParts(SearchedFormulas(), law.SlotMask)];

        // Each landmark starts lines of its own along the other axes, which close in on a spot from the lines that pass it by.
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
            foreach (Wide[] top in Peaks.Bumps(piece.Formula, [.. ranged.Select(axis => axis.Slot)]).Select(bump => Peaks.Top(bump, slots, start)).OfType<Wide[]>())
            {
                // A formula may be singular at the very top, where a continuous parent has probability zero.
                double Off(Axis axis, double x) => axis.Closed ? x : x + (Beside * (x == 0 ? Math.Abs(typical.Values[axis.Input]) : x));
                yield return ranged.Aggregate(typical with { Standing = Standing.Extreme }, (probe, axis) => probe.Near(axis, Off(axis, (double)top[axis.Slot])));
            }
        }
    }

    private IEnumerable<Probe> Along(Axis axis, Probe start, Expr[] parts)
    {
        double[] values = law.DrawnAlong(axis, start);
        if (values.Length < 2)
        {
            return [];
        }

        (double low, double high) = (values[0], values[values.Length - 1]);
        Mark[] marks = [.. parts.Where(part => part.Uses(axis.Slot)).SelectMany(part => MarksOf(start.Along(axis, part), low, high)).Distinct().OrderBy(mark => mark.X)];
        double[] steps = [.. marks.Where(mark => mark.Rough).Select(mark => (double)mark.X)];
        double Gap(double x) => axis.IsDiscrete ? 0.6 : Beside * Math.Max(Math.Abs(x), Math.Min(1, high - low));
        double[] places =
        [
            .. marks.Where(mark => !mark.Rough).Select(mark => (double)mark.X).Where(x => !steps.Contains(x)),
            .. steps.Zip(steps.Skip(1), (before, after) => (before / 2) + (after / 2)),
            .. steps.SelectMany(x => new[] { x - Gap(x), x + Gap(x) }),
        ];
        int stride = 1 + ((places.Length - 1) / MostOnALine);
        return places.Where((x, i) => i % stride == 0 && x > low && x < high).Select(x => start.Near(axis, x) with { Standing = Standing.Extreme });
    }

    private IReadOnlyList<Mark> MarksOf(Expr part, double low, double high)
    {
        try
        {
            return known.TryGetValue((part, low, high), out IReadOnlyList<Mark>? marks) ? marks : known[(part, low, high)] = Marks.Find(part, low, high, law.Budget, brisk: true);
        }
        catch (FaultException) when (!law.Budget.IsSpent())
        {
            // Steps without end are everywhere, so the other probes meet them.
            return known[(part, low, high)] = [];
        }
    }
}
