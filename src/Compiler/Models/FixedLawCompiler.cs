using Variates.Compiler.Checking;
using Variates.Compiler.Declarations;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Models;

/// <summary>Inverts laws that need no proof or allow none: a valid model at given inputs, and a law sampled from code.</summary>
internal static class FixedLawCompiler
{
    /// <summary>Returns a valid model's declaration with its inputs put in, and the sampler of that fixed law.</summary>
    /// <exception cref="FaultException">The law at those inputs is past a limit.</exception>
    public static (Declaration Bound, CompiledModel Model) AtInputs(ModelSpec spec, double[] inputs, ValueKind kind)
    {
        // The text is the program's own and has been built once, so it may take as long as it could then.
        var budget = new Budget(ModelCompiler.ConditionalWork, CancellationToken.None);
        Declaration bound = DeclarationReader.Read(spec, budget).Bind([0, .. inputs.Select(input => (Wide)input)]);
        Law law = LawBuilder.Build(bound, bound.PrecisionFor(spec.Tolerance), budget);
        return (bound, Invert(law, spec, kind, budget));
    }

    /// <summary>Inverts a finished law with the settings of a spec.</summary>
    public static CompiledModel Invert(Law law, ModelSpec settings, ValueKind kind, Budget budget) =>
        new ComponentCompiler(settings, kind, new LawProofs(budget), budget).Unconditional(law);
}
