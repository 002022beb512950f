using System.Globalization;
using Variates.Compiler.Checking;
using Variates.Compiler.Conditionals;
using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Inversion;
using Variates.Compiler.Laws;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Models;

/// <summary>Checks and inverts the law of one variable. <c>finish</c> maps the draw to each component's value.</summary>
internal sealed class ComponentCompiler(ModelSpec spec, ValueKind kind, LawProofs proofs, Budget budget)
{
    private const int MostChainStates = 256;

    public static string Figure(double value) => value.ToString("0.#e-0", CultureInfo.InvariantCulture);

    /// <summary>The condition that inputs can occur together, with room for the rounding of a bound; null if they always can.</summary>
    public static SamplerProgram? Feasibility(InputSpace space)
    {
        Expr lenient = space.Feasible.Rewrite(part => part.As(Functions.LessOrEqual) is { } test
            ? Functions.LessOrEqual.Of(test[0], test[1] + (1e-14 * (Functions.Abs.Of(test[1]) + Magnitude(part))))
            : null);
        var builder = new ProgramBuilder();
        return space.Feasible is not Number && Lowering.TryLower(lenient, builder, builder.Input) is { } holds ? builder.Build(holds, space.Axes.Count + 1) : null;
    }

    public CompiledModel Unconditional(Declaration declaration)
    {
        proofs.Prove(declaration, Domain.None);
        Law law = LawBuilder.Build(declaration, declaration.PrecisionFor(spec.Tolerance), budget);
        return Unconditional(law);
    }

    /// <summary>Inverts a law that has been checked and built.</summary>
    public CompiledModel Unconditional(Law law)
    {
        Support support = LawSummary.Support(law, kind);
        ValueKinds.Check(support, spec);
        var builder = new ProgramBuilder();
        Inversion.Inversion inversion = Inverter.Invert(builder, builder.Input(0), law, spec.Tolerance, budget, single: kind == ValueKind.Float);
        string accuracy = law.Continuum.Sections.Length == 0 ? "Atoms are exact, and their probabilities right to the last bit of u."
            : $"The error in u is within {Figure(spec.Tolerance)} of the nearer tail; the worst found is {Figure(inversion.Error)}.";
        (double mean, double variance) = LawSummary.Moments(law);
        var component = new Component("", support, null, inversion.Method, accuracy);
        return new([], Finish(component, builder, inversion.Value, 1))
        {
            Summary = new(mean, variance, law.Minimum, law.Maximum, LawSummary.Sparkline(law, ValueKinds.IsInteger(kind))),
        };
    }

    public CompiledModel Conditional(Declaration declaration, InputSpace space, double tolerance)
    {
        var law = new ConditionalLaw(declaration, space, tolerance, budget);
        if (CaseTables.Cases(law) is { } cases)
        {
            Expr feasible = space.FeasibleAmong(law.Axes);
            Probe[] possible = [.. cases.Where(each => Probes.Holds(feasible, each))];
            law = law.ProbedAt([.. possible, .. law.Probes.Where(probe => probe.Standing == Standing.Undrawn)]);
            foreach (Probe probe in possible)
            {
                law.Explained(probe.Slots, bound => proofs.Prove(bound, Domain.None));
            }
        }
        else
        {
            foreach (Domain domain in declaration.IsDerived ? [] : space.Domains(law.Axes))
            {
                proofs.Prove(declaration, domain);
            }

            law = law.ProbedAt([.. law.Probes, .. new Landmarks(law).Find(), .. new Ties(law).Find()]);
            law = law.ProbedAt([.. law.Probes, .. WhenCases.Missed(law, proofs)]);
        }

        law.CheckProbes();
        var bench = new Workbench(law);
        Draw draw = new Methods(bench).For(law);
        Node value = draw.At(bench.U);
        Support support = ConditionalSupport.Of(law, bench.Build(value), kind);
        ValueKinds.Check(support, spec);
        string where = law.Axes.Count == 0 ? "" : $", checked at {law.Probes.Count} values of the inputs";
        var component = new Component("", ConditionalSupport.ForChildren(law, support), null, $"It is drawn by {draw.Method}.", $"The error in u is within {Figure(tolerance)}{(law.KeepsTails ? " of the nearer tail" : "")}{where}.");
        return new([], Finish(component, bench.Builder, value, space.Axes.Count + 1))
        {
            Accepted = bench.Accepted,
            Feasible = Feasibility(space),
            Chain = spec.Inputs is [PreviousSpec] ? Transitions(law, space.Axes[0]) : null,
        };
    }

    private static Expr Magnitude(Expr formula) => Algebra.Sum([.. formula.Nodes().OfType<Variable>().Select(each => Functions.Abs.Of(each))]);

    private static FiniteChain? Transitions(ConditionalLaw law, Axis previous)
    {
        if (!(previous.Count <= MostChainStates))
        {
            return null;
        }

        double[] states = [.. previous.Values];
        Law[] rows = [.. states.Select(state => law.At(new([state], Standing.Typical))!)];
        return rows.Any(row => row.Unbounded != default) ? null : new(states, [.. rows.SelectMany(row => states.Select(row.Probability))]);
    }

    /// <summary>For a discrete vector the draw is the index of an atom, and each component looks its own value up.</summary>
    private List<Component> Finish(Component drawn, ProgramBuilder builder, Node value, int inputs)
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
                Support = Supports.Union(ValueKinds.Of(spec), column.Select(x => Extent.Between(x, x, x == Math.Floor(x))), column.Min(), column.Max()),
                Sampler = builder.Build(builder.Load(column, value), inputs),
            }),
        ];
    }
}
