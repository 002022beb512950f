using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>Finds inputs at which a test such as a + b == 1 holds exactly, as no other probe would.</summary>
internal sealed class EqualityProbes(ConditionalLaw law)
{
    private const int MostStarts = 48;
    private const int MostOnALine = 4;
    private const int FewestProbes = 8;

    /// <summary>The tests for equality that read several of these inputs and nothing else.</summary>
    public static IEnumerable<Call> In(IEnumerable<Expr> formulas, ulong inputs) => formulas.SelectMany(formula => formula.Nodes()).OfType<Call>()
        .Where(call => call.Function == Functions.Equal && (call.SlotMask & ~inputs) == 0 && call.UsesSeveral).Distinct();

    public IEnumerable<Probe> Find() => In(law.Declaration.Formulas, law.SlotMask).SelectMany(On).Where(law.IsDrawn);

    private static bool HoldsInDoubles(Expr condition, Probe probe) =>
        new ProgramBuilder() is var builder && Lowering.TryLower(condition, builder, slot => builder.Constant(probe.Values[slot - 1])) is not { IsConstant: true, Value: 0 };

    private Probe[] On(Call tie)
    {
        Probe[] drawn = [.. law.FirmProbes];
        Axis[] read = [.. law.Ranged.Where(axis => tie.Uses(axis.Slot))];
        Probe[] near =
        [
            .. from start in drawn.Where((_, i) => i % (1 + (drawn.Length / MostStarts)) == 0).Select(probe => read.Aggregate(probe, Shorten))
               from axis in read
               let gap = start.Along(axis, Functions.Abs.Of(tie[0] - tie[1]))
               from mark in Marks.Find(gap, axis.Extents[0].Low, axis.Extents[axis.Extents.Count - 1].High, law.Budget, brisk: true).Take(MostOnALine)
               select start.Near(axis, (double)mark.X) into probe
               where law.Contains(probe)
               select probe,
        ];
        Probe[] exact = [.. Probe.Distinct(near.Where(probe => probe.Satisfies(tie) && HoldsInDoubles(tie, probe)))];
        string[] continuous = [.. read.Where(axis => !axis.IsDiscrete).Select(axis => axis.Name)];

        // Each case of the conditions gets a sampler of its own, for which too few probes could not vouch.
        return continuous.Length < 2 || exact.Length >= Math.Min(FewestProbes, near.Length / 4) || !In(law.Conditions, law.SlotMask).Contains(tie) ? exact : throw new FaultException(
            Fault.Limit, Site.Model, $"The law differs where {string.Join(" and ", continuous)} meet an equation exactly, which rounding would decide. In a When condition, leave a margin, as in abs(a * b - 1) < 1e-9.");
    }

    /// <summary>Moves an input to the nearest of about 64 round binary values, whose sums and products are exact.</summary>
    private Probe Shorten(Probe probe, Axis axis)
    {
        double value = probe.Values[axis.Input];
        double[] typical = [.. law.Probes.Where(each => each.Standing == Standing.Typical).Select(each => each.Values[axis.Input]).Append(value)];
        double step = (double)Wide.Scale(1, ((Wide)typical.Max() - typical.Min()).Exponent - 6);
        return typical.Max() > typical.Min() ? probe.Near(axis, Math.Round(value / step) * step) : probe;
    }
}
