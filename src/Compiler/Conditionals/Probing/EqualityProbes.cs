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

    /// <summary>A start is rounded to one of about 2^6 values across the typical ones.</summary>
    private const int ShortBits = 6;

    /// <summary>The tests for equality that read several of these inputs and nothing else.</summary>
    public static IEnumerable<Call> In(IEnumerable<Expr> formulas, ulong inputs)
    {
        bool IsEquation(Call call) => call.Function == Functions.Equal && (call.SlotMask & ~inputs) == 0 && call.UsesSeveral;
        return formulas.SelectMany(formula => formula.Nodes()).OfType<Call>().Where(IsEquation).Distinct();
    }

    public IEnumerable<Probe> Find() => In(law.Declaration.Formulas, law.SlotMask).SelectMany(On).Where(law.IsDrawn);

    private static bool HoldsInDoubles(Expr condition, Probe probe)
    {
        var builder = new ProgramBuilder();
        Node? truth = Lowering.TryLower(condition, builder, slot => builder.Constant(probe.Values[slot - 1]));
        return truth is not { IsConstant: true, Value: 0 };
    }

    private Probe[] On(Call equation)
    {
        Axis[] read = [.. law.Ranged.Where(axis => equation.Uses(axis.Slot))];
        Probe[] near = [.. Near(equation, read).Where(law.Contains)];
        Probe[] exact = [.. Probe.Distinct(near.Where(probe => probe.Satisfies(equation) && HoldsInDoubles(equation, probe)))];

        // A When case gets a sampler of its own, which needs enough probes to check it.
        string[] continuous = [.. read.Where(axis => !axis.IsDiscrete).Select(axis => axis.Name)];
        bool areTooFew = exact.Length < Math.Min(FewestProbes, near.Length / 4);
        if (continuous.Length >= 2 && areTooFew && In(law.Conditions, law.SlotMask).Contains(equation))
        {
            string names = string.Join(" and ", continuous);
            string message = $"The law differs where {names} meet an equation exactly, which rounding would decide. "
                + "In a When condition, leave a margin, as in abs(a * b - 1) < 1e-9.";
            throw new FaultException(Fault.Limit, Site.Model, message);
        }

        return exact;
    }

    /// <summary>Solves the equation for each input that it reads, with the others held at round values.</summary>
    private IEnumerable<Probe> Near(Call equation, Axis[] read)
    {
        Probe[] firm = [.. law.FirmProbes];
        int stride = 1 + (firm.Length / MostStarts);
        IEnumerable<Probe> starts = firm.Where((_, i) => i % stride == 0).Select(probe => read.Aggregate(probe, Shorten));
        return from start in starts
               from axis in read
               let gap = start.Along(axis, Functions.Abs.Of(equation[0] - equation[1]))
               from mark in Marks.Find(gap, axis.Hull.Low, axis.Hull.High, law.Budget, brisk: true).Take(MostOnALine)
               select start.Near(axis, (double)mark.X);
    }

    /// <summary>Moves an input to a nearby value of few bits, whose sums and products are exact.</summary>
    private Probe Shorten(Probe probe, Axis axis)
    {
        double value = probe.Values[axis.Input];
        IEnumerable<Probe> typicalProbes = law.Probes.Where(each => each.Standing == Standing.Typical);
        double[] typical = [.. typicalProbes.Select(each => each.Values[axis.Input]), value];
        double step = (double)Wide.Scale(1, ((Wide)typical.Max() - typical.Min()).Exponent - ShortBits);
        return typical.Max() > typical.Min() ? probe.Near(axis, Math.Round(value / step) * step) : probe;
    }
}
