using Variates.Compiler.Checking;
using Variates.Compiler.Conditionals;
using Variates.Compiler.Declarations;
using Variates.Compiler.Joints;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Models;

/// <summary>The compiler's entry: from a spec to samplers, or to the one fault that stands in their way.</summary>
internal static class ModelCompiler
{
    /// <summary>The work allowed for a law with no inputs, besides a share for each atom, piece and row of data.</summary>
    public const long UnconditionalWork = 60_000_000;

    /// <summary>The work allowed for a conditional or joint law.</summary>
    public const long ConditionalWork = 4_000_000_000;

    private const long WorkPerPiece = 1_000_000;
    private const long WorkPerAtom = 500;

    /// <summary>
    /// Below the first, a sampler's own rounding passes the tolerance. The second is the coarsest that the manual allows.
    /// </summary>
    private const double LeastTolerance = 1e-13, GreatestTolerance = 1e-3;

    /// <summary>Throws for nothing but cancellation.</summary>
    public static CompiledModel Compile(ModelSpec spec, CancellationToken cancellation)
    {
        long work = spec.Inputs.Count + spec.Regions.Count > 0 ? ConditionalWork : UnconditionalWork;
        int points = spec.Atoms.Count + spec.Percentiles.Count + spec.Data.Sum(data => data.Values.Count);
        work += (WorkPerPiece * spec.Pieces.Count) + (WorkPerAtom * points);
        return Compile(spec, new Budget(work, cancellation));
    }

    public static CompiledModel Compile(ModelSpec spec, Budget budget)
    {
        ValueKind kind = ValueKinds.Of(spec);
        var proofs = new LawProofs(budget);
        try
        {
            CompiledModel model = Compile(spec, kind, proofs, budget);
            bool vector = DiscreteVector.Is(spec);
            Finding[] findings = proofs.Doubt is { } doubt ? [doubt, .. model.Findings] : [.. model.Findings];
            return model with { Findings = findings, SharesUniform = vector, Summary = vector ? null : model.Summary };
        }
        catch (FaultException fault)
        {
            return TypesOnly(spec) with { Findings = [ParameterRemedies.Offer(fault.Finding, spec)] };
        }
        catch (InsufficientExecutionStackException)
        {
            const string Message = "The law is nested too deeply for the stack of this thread. Flatten its formulas.";
            return TypesOnly(spec) with { Findings = [new(Fault.Limit, Site.Model, Message)] };
        }
        catch (Exception defect) when (defect is not (OperationCanceledException or OutOfMemoryException))
        {
            // An exception in a generator would drop every model of the project, with only a warning.
            string message = $"Variates could not process this law ({defect.GetType().Name}: {defect.Message}). "
                + "That is a defect in Variates; writing the law another way may avoid it.";
            return TypesOnly(spec) with { Findings = [new(Fault.Defect, Site.Model, message)] };
        }
    }

    private static CompiledModel Compile(ModelSpec spec, ValueKind kind, LawProofs proofs, Budget budget)
    {
        if (!(spec.Tolerance >= LeastTolerance && spec.Tolerance <= GreatestTolerance))
        {
            throw new FaultException(Fault.Limit, new(spec.SettingsAttribute, Argument.Tolerance), "Tolerance must be from 1e-13 to 1e-3.");
        }

        if (spec.Regions.Count > 0)
        {
            return JointCompiler.Compile(spec, kind, proofs, budget);
        }

        if (spec.Atoms.Count + spec.Pieces.Count + spec.Percentiles.Count + spec.Data.Count == 0)
        {
            const string Message = "The model has no atom or piece, so its total probability is 0. Add [Atom] or [Piecewise].";
            throw new FaultException(Fault.Total, Site.Model, Message);
        }

        bool vector = DiscreteVector.Is(spec) && DiscreteVector.Columns(spec).Count > 0;
        Declaration declaration = DeclarationReader.Read(spec, budget);
        ValueKind drawn = vector ? ValueKind.Int : kind;
        if (spec.Inputs.Count > 0)
        {
            return new ConditionalCompiler(spec, drawn, proofs, budget).Compile(declaration);
        }

        // With no input a requirement is a constant. Reading it refuses one that is false.
        CallConditions.Required(spec);
        return new ComponentCompiler(spec, drawn, proofs, budget).Unconditional(declaration);
    }

    /// <summary>The names and types of the components, with no sampler and no finding, for a model that is not to be compiled.</summary>
    public static CompiledModel TypesOnly(ModelSpec spec)
    {
        ValueKind kind = ValueKinds.Of(spec);
        bool vector = spec.Regions.Count == 0 && DiscreteVector.Is(spec);
        IEnumerable<string> names = spec.Regions.Count > 0 ? JointLaw.NamesOf(spec)
            : vector ? Enumerable.Range(0, DiscreteVector.Length(spec)).Select(DiscreteVector.NameOf)
            : [""];
        return new([], [.. names.Select(name => new Component(name, new(kind, default), null))]) { SharesUniform = vector };
    }
}
