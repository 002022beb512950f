using Variates.Compiler.Checking;
using Variates.Compiler.Conditionals;
using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Joints;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Models;

/// <summary>Checks a joint law, and compiles the conditional law of each component in turn.</summary>
internal static class JointCompiler
{
    /// <summary>The promise for a law derived from a joint density.</summary>
    public const double DefaultTolerance = 1e-8;

    private const int MostTotals = 40;

    public static CompiledModel Compile(ModelSpec spec, ValueKind kind, LawProofs proofs, Budget budget)
    {
        JointLaw law = JointLaw.Read(spec);
        InputSpace space = InputReader.Read(spec, kind, budget);
        var whole = new Declaration([], [.. law.Patches.Select(patch => new Piece(patch.Site, PieceKind.Point, 0, 0, patch.Density, null, 1) { Inner = patch.Sides })]);
        var given = new ConditionalLaw(whole, space, DefaultTolerance, budget);
        Wide[][] inputs = [.. given.DrawnProbes.Take(MostTotals).Select(probe => probe.Slots)];
        foreach (Domain domain in space.Domains(given.Axes))
        {
            JointProofs.Prove(law, domain, proofs, budget);
        }

        try
        {
            JointProofs.CheckFaces(law, inputs, budget);
            var resolution = new Resolution(law, inputs, budget);
            foreach (Wide[] slots in spec.Normalize && law.Patches.All(patch => patch.Cdf is null) ? [] : inputs)
            {
                given.Explained(slots, _ => JointProofs.CheckTotal(law, resolution.Total(slots), slots, spec.Normalize));
            }

            return Components(spec, law, resolution, space, new(spec, kind, proofs, budget));
        }
        catch (FaultException fault) when (fault.Finding.Fault == Fault.Limit)
        {
            throw new FaultException(fault.Finding with { Message = fault.Message + " If the joint law is too large or too rough, write it as conditionals, with [ConditionalOn] and [Joint]." });
        }
    }

    private static CompiledModel Components(ModelSpec spec, JointLaw law, Resolution resolution, InputSpace space, ComponentCompiler compiler)
    {
        double tolerance = spec.StatedTolerance ?? DefaultTolerance;
        Support[] accepted = [.. space.Axes.OrderBy(axis => axis.Input).Select(axis => axis.Support)];
        var result = new CompiledModel([], []) { Accepted = accepted, Feasible = ComponentCompiler.Feasibility(space) };
        for (int i = 0; i < law.Names.Count; i++)
        {
            CompiledModel part = compiler.Conditional(resolution.Conditional(i), space, tolerance);
            Component component = part.Components[0] with { Name = law.Names[i] };
            for (int input = 0; input < accepted.Length; input++)
            {
                accepted[input] = part.Accepted[input] == space.Axes.First(axis => axis.Input == input).Support ? accepted[input] : part.Accepted[input];
            }

            (Axis next, Expr possible) = InputReader.Confine(new(space.Axes.Count, component.Name, component.Support, Closed: false), resolution.Places(i));
            space = new([.. space.Axes, next], Functions.And.Of(space.Feasible, possible));
            result = result with { Components = [.. result.Components, component] };
        }

        return result;
    }
}
