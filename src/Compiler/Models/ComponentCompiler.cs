using System.Globalization;
using Variates.Compiler.Checking;
using Variates.Compiler.Declarations;
using Variates.Compiler.Inversion;
using Variates.Compiler.Laws;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Models;

/// <summary>Checks and inverts the law of one variable that has no inputs.</summary>
internal sealed class ComponentCompiler(ModelSpec spec, ValueKind kind, LawProofs proofs, Budget budget)
{
    /// <summary>The promise for a law in which several laws combine by arithmetic.</summary>
    private const double CombinedTolerance = 1e-8;

    public static string Figure(double value) => value.ToString("0.#e-0", CultureInfo.InvariantCulture);

    public CompiledModel Unconditional(Declaration declaration)
    {
        proofs.Prove(declaration, Domain.None);
        Law law = LawBuilder.Build(declaration, declaration.PrecisionFor(spec.Tolerance), budget);
        return Unconditional(law, declaration.CombinesLaws);
    }

    /// <summary>Inverts a law that has been checked and built.</summary>
    public CompiledModel Unconditional(Law law, bool combinesLaws = false)
    {
        Support support = LawSummary.Support(law, kind);
        ValueKinds.Check(support, spec);
        var builder = new ProgramBuilder();
        bool single = kind == ValueKind.Float;
        Inversion.Inversion inversion = Inverter.Invert(builder, builder.Input(0), law, spec.Tolerance, budget, single: single);
        string accuracy = combinesLaws ? $"The error in u is within {Figure(spec.StatedTolerance ?? CombinedTolerance)}."
            : law.Continuum.Sections.Length == 0 ? "Atoms are exact, and their probabilities right to the last bit of u."
            : $"The error in u is within {Figure(spec.Tolerance)} of the nearer tail; the worst found is {Figure(inversion.Error)}.";
        (double mean, double variance) = LawSummary.Moments(law);
        var component = new Component("", support, null, inversion.Method, accuracy);
        return new([], Finish(spec, component, builder, inversion.Value, 1))
        {
            Summary = new(mean, variance, law.Minimum, law.Maximum, LawSummary.Sparkline(law, ValueKinds.IsInteger(kind))),
        };
    }

    /// <summary>For a discrete vector the draw is the index of an atom, and each component looks its own value up.</summary>
    public static List<Component> Finish(ModelSpec spec, Component drawn, ProgramBuilder builder, Node value, int inputs)
    {
        if (!DiscreteVector.Is(spec))
        {
            return [drawn with { Sampler = builder.Build(ValueKinds.Confine(builder, value, drawn.Support), inputs) }];
        }

        return
        [
            .. DiscreteVector.Columns(spec).Select((column, i) => drawn with
            {
                Name = DiscreteVector.NameOf(i),
                Support = SupportOf(column, ValueKinds.Of(spec)),
                Sampler = builder.Build(builder.Load(column, value), inputs),
            }),
        ];
    }

    private static Support SupportOf(double[] values, ValueKind kind) =>
        Supports.Union(kind, values.Select(x => Extent.Between(x, x, integers: x == Math.Floor(x))), values.Min(), values.Max());
}
