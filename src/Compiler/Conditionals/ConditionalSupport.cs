using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>Finds the values that a conditional variable takes over all the values of its inputs.</summary>
internal sealed class ConditionalSupport
{
    /// <summary>The extremes of the draws may lie between probes, so a child's table covers this much more.</summary>
    private const double Allowance = 0.02;

    /// <summary>Up to this many cases, building the law of each takes less time than a family is allowed.</summary>
    private const int FewCases = 32;

    private readonly ConditionalLaw law;
    private readonly Probe[] probes;

    // For each probe, the same with its outermost values moved to the very ends of their inputs.
    private readonly Dictionary<Probe, Probe> atEnds;

    private ConditionalSupport(ConditionalLaw law)
    {
        this.law = law;
        probes = [.. law.Probes.Where(probe => probe.Standing != Standing.Undrawn && probe.Satisfies(law.Possible))];
        var outermost = law.Axes.Where(axis => axis.Bounds is null).ToDictionary(axis => axis, Outermost);
        atEnds = probes.Distinct().ToDictionary(probe => probe, probe => AtEnds(probe, outermost));
    }

    /// <summary>
    /// The support, with the draws followed as far as the firm probes go. For an input with no bound, that is not all the way.
    /// </summary>
    public static Support Of(ConditionalLaw law, Plan plan, ValueKind kind)
    {
        var finder = new ConditionalSupport(law);
        Probe[] firm = [.. finder.probes.Where(probe => probe.IsFirm)];
        double[] uniforms = [LawSummary.LeastUniform, 1 - LawSummary.LeastUniform];

        // With an unlimited input any value of the support may be drawn, and the solver can be slow to give up at the extremes.
        Probe[] drawnAt = plan.Solved is not null && law.HasUnlimitedInput ? [] : firm;
        IEnumerable<double> extremes = drawnAt.SelectMany(probe => plan.Invert(uniforms, probe.Values));
        double[] draws = [.. extremes.Where(x => !double.IsNaN(x)).Select(Unclamped)];
        double least = draws.DefaultIfEmpty(double.NegativeInfinity).Min();
        double greatest = draws.DefaultIfEmpty(double.PositiveInfinity).Max();

        bool isListed = law.IsProbedAtEveryCase;
        bool areBuilt = plan.Description is Description.CaseTables || FamilyTotals.Of(law.Declaration) is null;
        if (isListed && (areBuilt || firm.Length <= FewCases))
        {
            return Supports.Union(kind, firm.SelectMany(probe => LawSummary.Support(law.Needed(probe), kind).Extents), least, greatest);
        }

        List<Extent> extents = [.. finder.Extents()];
        if (greatest - least < double.PositiveInfinity && !isListed)
        {
            double low = extents.Min(extent => extent.Low), high = extents.Max(extent => extent.High);
            double more = (Allowance * greatest) - (Allowance * least);
            (least, greatest) = (least - Math.Min(more, (least - low) / 2), greatest + Math.Min(more, (high - greatest) / 2));
        }

        bool whole = extents.All(extent => extent.Integers);
        return Supports.Union(kind, extents, whole ? Math.Floor(least) : least, whole ? Math.Ceiling(greatest) : greatest);
    }

    /// <summary>The same support, in which any value up to <paramref name="limit"/> in magnitude may be drawn.</summary>
    public static Support DrawnThroughout(Support support, double limit)
    {
        Extent Whole(Extent extent) =>
            extent with { LeastDraw = Math.Max(extent.Low, -limit), GreatestDraw = Math.Min(extent.High, limit) };
        return support with { Extents = support.Extents.Select(Whole).ToArray() };
    }

    /// <summary>A sampler clamps an overflow to the greatest double.</summary>
    private static double Unclamped(double draw) => Math.Abs(draw) < double.MaxValue ? draw : draw * double.PositiveInfinity;

    private static Probe AtEnds(Probe probe, Dictionary<Axis, (double Least, double Greatest)> outermost)
    {
        foreach (var entry in outermost)
        {
            Axis axis = entry.Key;
            double value = probe.Values[axis.Input];
            if (value == entry.Value.Least || value == entry.Value.Greatest)
            {
                probe = probe.With(axis.Input, value == entry.Value.Least ? axis.Hull.Low : axis.Hull.High);
            }
        }

        return probe;
    }

    private (double Least, double Greatest) Outermost(Axis axis) =>
        (probes.Min(probe => probe.Values[axis.Input]), probes.Max(probe => probe.Values[axis.Input]));

    /// <summary>What each atom, piece and population sweeps out.</summary>
    private IEnumerable<Extent> Extents()
    {
        foreach (Atom atom in law.Declaration.Atoms)
        {
            if (Active(atom.When, atom.Probability) is { Length: > 0 } active)
            {
                double[] positions = ValuesOf(atom.Position, active);
                yield return Extent.Between(positions.Min(), positions.Max(), positions.All(x => x == Math.Floor(x)));
            }
        }

        foreach (Piece piece in law.Declaration.Pieces)
        {
            if (Active(piece.When, piece.Weight ?? 1) is { Length: > 0 } active)
            {
                yield return Swept(piece, active);
            }
        }

        foreach (DataSpec data in law.Declaration.Populations.Select(population => population.Data))
        {
            yield return Extent.Between(data.Values[0], data.Values[data.Values.Count - 1]);
        }
    }

    private Extent Swept(Piece piece, Probe[] active)
    {
        double low = ValuesOf(piece.From, active).Min(), high = ValuesOf(piece.To, active).Max();

        // A formula of the user's may keep well inside its bounds, as a quantile function does. A family or its floor fills them.
        bool fillsBounds = piece.Family is not null || (piece.Kind == PieceKind.Mass && FamilyTotals.IsTrusted(piece));
        Law[] laws = fillsBounds ? [] : [.. active.Where(probe => probe.IsFirm).Select(law.At).OfType<Law>()];
        if (laws.Length > 0)
        {
            // With an input that has no bound, only an end that is the same at every probe can be relied on.
            bool bounded = law.Axes.All(axis => axis.IsBounded && !axis.Unlimited);
            bool IsReliable(Expr bound, Func<Law, double> end) => bound is Number && (bounded || laws.Select(end).Distinct().Count() == 1);
            low = IsReliable(piece.From, each => each.Minimum) ? Math.Max(low, laws.Min(each => each.Minimum)) : low;
            high = IsReliable(piece.To, each => each.Maximum) ? Math.Min(high, laws.Max(each => each.Maximum)) : high;
        }

        return piece.Kind == PieceKind.Mass
            ? Extent.Between(Math.Ceiling(low), Math.Floor(high), integers: true)
            : Extent.Between(low, high);
    }

    private Probe[] Active(Expr when, Expr amount)
    {
        Expr isDrawn = Functions.And.Of(when, Functions.Less.Of(0, amount));
        return [.. probes.Where(probe => probe.Satisfies(isDrawn))];
    }

    /// <summary>A bound at some probes, and also at the very ends of its inputs, where the law itself may not exist.</summary>
    private double[] ValuesOf(Expr formula, Probe[] where)
    {
        if (formula is Number number)
        {
            return [(double)number.Value];
        }

        var tape = new Tape(formula);
        IEnumerable<Probe> points = where.Concat(where.Select(probe => atEnds[probe]));
        return [.. points.Select(probe => (double)tape.Evaluate(probe.Slots)).Where(x => !double.IsNaN(x))];
    }
}
