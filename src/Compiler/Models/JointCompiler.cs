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

    /// <summary>The total is checked at no more than this many values of the inputs, since each check is a multiple integral.</summary>
    private const int MostTotals = 40;

    public static CompiledModel Compile(ModelSpec spec, ValueKind kind, LawProofs proofs, Budget budget)
    {
        JointLaw law = JointLaw.Read(spec);
        List<CallCondition> conditions = CallConditions.Required(spec);
        InputSpace space = CallChecks.Assume(InputReader.Read(spec, kind, budget), conditions, proofs);

        // This declaration is never sampled. It holds every formula of the law, so that the inputs are probed where any of them changes.
        IEnumerable<Piece> patches = law.Patches
            .Select(patch => new Piece(patch.Site, PieceKind.Point, 0, 0, patch.Density, null, 1) { Inner = patch.Sides });
        var whole = new Declaration([], [.. patches]);
        var given = new ConditionalLaw(whole, space, DefaultTolerance, budget);
        Wide[][] inputs = [.. given.FirmProbes.Take(MostTotals).Select(probe => probe.Slots)];
        foreach (Domain domain in space.Domains(given.Axes))
        {
            JointProofs.Prove(law, domain, proofs, budget);
        }

        try
        {
            JointProofs.CheckFaces(law, inputs);
            var resolution = new Resolution(law, inputs, budget);
            bool mayHaveAnyTotal = spec.Normalize && law.Patches.All(patch => patch.Cdf is null);
            foreach (Wide[] slots in mayHaveAnyTotal ? [] : inputs)
            {
                given.Explained(slots, _ => JointProofs.CheckTotal(law, resolution.Total(slots), slots, spec.Normalize));
            }

            CompiledModel model = Components(spec, law, resolution, space, new(spec, kind, proofs, budget));
            return model with { Checks = CallChecks.Programs(conditions, space) };
        }
        catch (FaultException fault) when (fault.Finding.Fault == Fault.Limit)
        {
            const string Advice = " If the joint law is too large or too rough, "
                + "write it as conditionals, with [ConditionalOn] and [Joint].";
            throw new FaultException(fault.Finding with { Message = fault.Message + Advice });
        }
    }

    private static CompiledModel Components(
        ModelSpec spec, JointLaw law, Resolution resolution, InputSpace space, ConditionalCompiler compiler)
    {
        double tolerance = spec.StatedTolerance ?? DefaultTolerance;
        Support[] accepted = [.. space.Axes.OrderBy(axis => axis.Input).Select(axis => axis.Accepted(heldToDraws: false))];
        Support[] widest = [.. accepted];
        var result = new CompiledModel([], []) { Accepted = accepted, Feasible = CallChecks.Feasibility(space) };
        for (int i = 0; i < law.Names.Count; i++)
        {
            CompiledModel part = compiler.Compile(resolution.Conditional(i), space, tolerance);
            Component component = part.Components[0] with { Name = law.Names[i] };
            for (int input = 0; input < accepted.Length; input++)
            {
                accepted[input] = part.Accepted[input] == widest[input] ? accepted[input] : part.Accepted[input];
            }

            Axis drawn = InputReader.OfParent(space.Axes.Count, component.Name, component.Support);
            (Axis next, Expr possible) = InputReader.Confine(drawn, resolution.Places(i));
            space = space with { Axes = [.. space.Axes, next], Feasible = Functions.And.Of(space.Feasible, possible) };
            result = result with
            {
                Components = [.. result.Components, component],
                Findings = result.Findings.Count > 0 ? result.Findings : part.Findings,
            };
        }

        return result;
    }
}
