using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>The values that a conditional variable takes over all the values of its inputs.</summary>
internal static class ConditionalSupport
{
    /// <summary>The extremes of the draws may lie between probes, so a child's table covers this much more.</summary>
    private const double Allowance = 0.02;

    /// <summary>Draws are followed as far as the probes go, which for an input with no bound is not all the way.</summary>
    public static Support Of(ConditionalLaw law, SamplerProgram sampler, ValueKind kind)
    {
        Expr feasible = law.Space.FeasibleAmong(law.Axes);
        List<Probe>? cases = CaseTables.Cases(law);
        Probe[] probes = [.. (cases ?? law.Probes).Where(probe => probe.Standing != Standing.Undrawn && Probes.Holds(feasible, probe))];
        double least = probes.Min(probe => sampler.Evaluate([LawSummary.LeastUniform, .. probe.Values]));
        double greatest = probes.Max(probe => sampler.Evaluate([1 - LawSummary.LeastUniform, .. probe.Values]));
        if (cases is not null)
        {
            return Supports.Union(kind, probes.SelectMany(probe => LawSummary.Support(law.At(probe)!, kind).Extents), least, greatest);
        }

        List<Extent> extents = [.. Extents(law, probes)];
        double low = extents.Min(extent => extent.Low), high = extents.Max(extent => extent.High), more = (Allowance * greatest) - (Allowance * least);
        (least, greatest) = (least - Math.Min(more, (least - low) / 2), greatest + Math.Min(more, (high - greatest) / 2));
        (least, greatest) = extents.All(extent => extent.Integers) ? (Math.Floor(least), Math.Ceiling(greatest)) : (least, greatest);
        return Supports.Union(kind, extents, least, greatest);
    }

    /// <summary>The support as a child must take it: with an input that has no bound, any value of it may be drawn.</summary>
    public static Support ForChildren(ConditionalLaw law, Support support) =>
        law.Axes.All(axis => axis.Drawn.All(extent => extent.GreatestDraw - extent.LeastDraw < double.MaxValue)) ? support
        : support with { Extents = support.Extents.Select(extent => Extent.Between(extent.Low, extent.High, extent.Integers)).ToArray() };

    /// <summary>What each atom and piece sweeps out.</summary>
    private static IEnumerable<Extent> Extents(ConditionalLaw law, Probe[] probes)
    {
        // A bound is also taken at the very ends of its inputs, where the law itself may not exist.
        Probe AtEnds(Probe probe) => law.Axes.Aggregate(probe, (moved, axis) => axis.Bounds is not null ? moved
            : probe.Values[axis.Input] == probes.Min(each => each.Values[axis.Input]) ? moved.With(axis.Input, axis.Extents[0].Low)
            : probe.Values[axis.Input] == probes.Max(each => each.Values[axis.Input]) ? moved.With(axis.Input, axis.Extents[axis.Extents.Count - 1].High)
            : moved);
        Dictionary<Probe, Probe> ends = probes.ToDictionary(probe => probe, AtEnds);
        double[] Along(Expr formula, Probe[] where) => formula is Number number ? [(double)number.Value]
            : [.. where.Concat(where.Select(probe => ends[probe])).Select(probe => probe.Slots).Select(new Tape(formula).Evaluate).Select(x => (double)x).Where(x => !double.IsNaN(x))];
        Probe[] Where(Expr when, Expr amount) => [.. probes.Where(probe => Probes.Holds(Functions.And.Of(when, Functions.Less.Of(0, amount)), probe))];
        foreach (Atom atom in law.Declaration.Atoms)
        {
            if (Where(atom.When, atom.Probability) is { Length: > 0 } active && Along(atom.Position, active) is var positions)
            {
                yield return Extent.Between(positions.Min(), positions.Max(), positions.All(x => x == Math.Floor(x)));
            }
        }

        foreach (Piece piece in law.Declaration.Pieces)
        {
            if (Where(piece.When, piece.Weight ?? 1) is { Length: > 0 } active)
            {
                // A formula may keep well inside its bounds, as a quantile function does.
                double low = Along(piece.From, active).Min(), high = Along(piece.To, active).Max();
                double[] minima = [.. active.Select(probe => law.At(probe)!.Minimum)], maxima = [.. active.Select(probe => law.At(probe)!.Maximum)];
                bool bounded = law.Axes.All(axis => axis.Extents.All(extent => extent.High - extent.Low < double.MaxValue));
                low = piece.From is Number && (bounded || minima.Distinct().Count() == 1) ? Math.Max(low, minima.Min()) : low;
                high = piece.To is Number && (bounded || maxima.Distinct().Count() == 1) ? Math.Min(high, maxima.Max()) : high;
                yield return piece.Kind == PieceKind.Mass ? Extent.Between(Math.Ceiling(low), Math.Floor(high), integers: true) : Extent.Between(low, high);
            }
        }

        foreach (DataSpec data in law.Declaration.Populations.Select(population => population.Data))
        {
            yield return Extent.Between(data.Values[0], data.Values[data.Values.Count - 1]);
        }
    }
}
