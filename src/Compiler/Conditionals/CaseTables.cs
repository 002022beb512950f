using Variates.Compiler.Inversion;
using Variates.Compiler.Laws;
using Variates.Compiler.Programs;
using Variates.Compiler.Quadrature;

namespace Variates.Compiler.Conditionals;

/// <summary>The method for inputs with finitely many values: one table for each combination of them.</summary>
internal static class CaseTables
{
    public const int MostCases = 4096;

    /// <summary>Every combination, the last axis varying fastest; null if they are too many.</summary>
    public static List<Probe>? Cases(ConditionalLaw law)
    {
        if (!(law.Axes.Aggregate(1.0, (product, axis) => product * axis.Count) <= MostCases))
        {
            return null;
        }

        return law.Axes.Aggregate(
            (List<Probe>)[new(new double[law.Space.Axes.Count], Standing.Typical)],
            (cases, axis) => [.. cases.SelectMany(each => axis.Values.Select(value => each.With(axis.Input, value)))]);
    }

    public static Draw Of(ConditionalLaw law, List<Probe> cases, Workbench bench)
    {
        Formulas.Expr feasible = law.Space.FeasibleAmong(law.Axes);
        Precision precision = law.Declaration.PrecisionFor(law.Tolerance) with { Moments = false };
        Law?[] laws = [.. cases.Select(each => !Probes.Holds(feasible, each) ? null : law.KeepsTails ? law.At(each) : law.At(each.Slots, precision))];
        Law any = laws.First(each => each is not null)!;
        ProgramBuilder builder = bench.Builder;
        Node index = builder.Constant(0);
        foreach (Axis axis in law.Axes)
        {
            double[] values = [.. axis.Values];
            Node input = builder.Input(axis.Slot);
            bool consecutive = axis.Drawn.All(extent => extent.Integers) && values[values.Length - 1] - values[0] == values.Length - 1;
            index = (index * values.Length) + (consecutive ? input - values[0] : builder.Rank(input, [.. values.Skip(1)]));
        }

        bench.AcceptOnlyDraws(law.Axes);
        IInvertible[] all = [.. laws.Select(each => each ?? any)];
        return new(u => Inverter.Invert(builder, u, index, all, law.Tolerance, law.Budget).Value, $"a table for each of {cases.Count} cases");
    }
}
