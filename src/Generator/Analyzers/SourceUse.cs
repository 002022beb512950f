using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Variates.Generator.Reading;

namespace Variates.Generator.Analyzers;

/// <summary>Judges one use of a random source. Sources are mutable structs, so a copy gives again what its original gives.</summary>
/// <param name="contract">The interface that sources implement.</param>
internal sealed class SourceUse(INamedTypeSymbol contract)
{
    /// <summary>Only the library's own sources are known to need a seed: a user's may draw on the operating system.</summary>
    public bool NeedsSeed(ITypeSymbol? type) =>
        type is INamedTypeSymbol && IsSource(type) && ModelAttributes.IsVariates(type.ContainingNamespace);

    /// <summary>Returns the warning for a <c>default</c> or an empty <c>new()</c>, if it is a source.</summary>
    public string? Unseeded(IOperation creation) =>
        NeedsSeed(creation.Type) && !creation.IsImplicit
            && creation is IDefaultValueOperation or IObjectCreationOperation { Arguments.IsEmpty: true }
            ? $"This {creation.Type!.Name} has no seed. Make it with a constructor that takes one."
            : null;

    /// <summary>True when a reference to a source is a draw from it, which cannot seed it.</summary>
    public bool OnlyDraws(IOperation reference) => reference.Parent switch
    {
        IInvocationOperation => true,
        IArgumentOperation { Parameter: { RefKind: RefKind.Ref } parameter } =>
            parameter.OriginalDefinition.Type is ITypeParameterSymbol generic && IsSource(generic),
        _ => false,
    };

    /// <summary>Returns the warning for a reference to a variable, if it copies a source to ill effect.</summary>
    public string? Copied(IOperation reference, ISymbol member)
    {
        if (!HoldsState(reference.Type) || IsMade(reference))
        {
            return null;
        }

        IOperation use = reference;
        while (use.Parent is IConversionOperation conversion)
        {
            use = conversion;
        }

        string name = reference.Syntax.ToString();
        return use.Parent switch
        {
            IInvocationOperation { TargetMethod: { IsReadOnly: false, IsOverride: false } method }
                when (method.ContainingType.IsValueType || IsContract(method.ContainingType)) && IsReadOnly(reference, member)
                => $"'{name}' is read-only here, so this call advances a copy and the next gives the same words. "
                    + "Keep the source in a variable or a field that is not readonly.",
            IArgumentOperation { Parameter.RefKind: RefKind.None } argument when Consumes(argument.Parameter!) && Outlives(reference)
                => $"'{name}' is passed by value, so it does not advance and its draws will repeat. Pass it by ref.",
            IVariableInitializerOperation { Parent: IVariableDeclaratorOperation { Symbol: { IsRef: false } local } }
                when IsDrawnFrom(local, reference) && Outlives(reference) && !IsAssigned(reference)
                => $"'{local.Name}' is a copy of '{name}', and both will give the same draws. "
                    + "Take it by ref, assign it back afterwards, or seed a second source.",
            _ => null,
        };
    }

    /// <summary>
    /// True when a reference names a twin of a local that this body has seeded and not yet used. That is the same as seeding two
    /// sources alike, which is how common random numbers are written.
    /// </summary>
    public static bool MakesTwinOfNewSource(IOperation reference)
    {
        if (reference is not ILocalReferenceOperation { Local: var original } || !InitializesLocal(reference))
        {
            return false;
        }

        bool isSeededHere = Root(reference).Descendants().OfType<IVariableDeclaratorOperation>()
            .Any(declarator => Same(declarator.Symbol, original) && IsCreation(declarator.Initializer?.Value));
        bool isUnused = Mentions(reference).Where(other => other.Syntax.SpanStart < reference.Syntax.SpanStart).All(InitializesLocal);
        return isSeededHere && isUnused && !MayRunAgain(reference, original) && !IsCapturedByLocalFunction(reference, original);
    }

    private static bool IsCreation(IOperation? value) =>
        value is IObjectCreationOperation or IConversionOperation { Operand: IObjectCreationOperation };

    private static bool InitializesLocal(IOperation reference) =>
        reference.Parent is IVariableInitializerOperation { Parent: IVariableDeclaratorOperation { Symbol.IsRef: false } };

    private static bool IsCapturedByLocalFunction(IOperation reference, ISymbol variable) => Root(reference).Descendants()
        .OfType<ILocalFunctionOperation>()
        .Where(function => !Same(function.Symbol, variable.ContainingSymbol))
        .Any(function => function.Descendants().OfType<ILocalReferenceOperation>().Any(use => Same(use.Local, variable)));

    /// <summary>True when a reference stands in a loop or a lambda, and its variable is declared outside that.</summary>
    private static bool MayRunAgain(IOperation reference, ISymbol variable)
    {
        for (IOperation? outer = reference; outer is not null; outer = outer.Parent)
        {
            bool repeats = outer is ILoopOperation or IAnonymousFunctionOperation;
            if (repeats && variable.Locations.Any(declared => !outer.Syntax.Span.Contains(declared.SourceSpan)))
            {
                return true;
            }
        }

        return false;
    }

    private static bool Same(ISymbol? left, ISymbol? right) => SymbolEqualityComparer.Default.Equals(left, right);

    /// <summary>
    /// A property with a body, such as a factory, may make a new source each time. An indexer or an automatic property stores one.
    /// </summary>
    private static bool IsMade(IOperation reference) =>
        reference is IPropertyReferenceOperation { Property: { IsIndexer: false, RefKind: RefKind.None } property }
        && !property.ContainingType.GetMembers().OfType<IFieldSymbol>().Any(field => Same(field.AssociatedSymbol, property));

    private static bool IsReadOnly(IOperation reference, ISymbol member) => reference switch
    {
        IFieldReferenceOperation { Field: var field } => field.IsReadOnly
            && !(member is IMethodSymbol { MethodKind: MethodKind.Constructor or MethodKind.StaticConstructor }
                && Same(member.ContainingType, field.ContainingType)),
        IParameterReferenceOperation { Parameter.RefKind: RefKind.In } => true,
        IPropertyReferenceOperation { Property.RefKind: not RefKind.Ref } => true,
        _ => false,
    };

    private static IOperation Root(IOperation operation) => operation.Parent is null ? operation : Root(operation.Parent);

    private static IEnumerable<IOperation> Mentions(IOperation reference) =>
        Root(reference).Descendants().Where(
            other => other != reference && other.Kind == reference.Kind && other.Syntax.IsEquivalentTo(reference.Syntax, topLevel: false));

    private static bool IsAssigned(IOperation reference) => Mentions(reference).Any(other =>
        other.Syntax.SpanStart > reference.Syntax.SpanStart
            && other.Parent is ISimpleAssignmentOperation assignment && assignment.Target == other);

    /// <summary>False for a local or a by-value parameter at its last mention: that hands the source over, and nothing repeats.</summary>
    private static bool Outlives(IOperation reference)
    {
        ISymbol? variable = reference switch
        {
            ILocalReferenceOperation { Local.IsRef: false } local => local.Local,
            IParameterReferenceOperation { Parameter.RefKind: RefKind.None } parameter => parameter.Parameter,
            _ => null,
        };
        return variable is null
            || MayRunAgain(reference, variable)
            || Mentions(reference).Any(other => other.Syntax.SpanStart > reference.Syntax.SpanStart);
    }

    /// <summary>True when a copy is drawn from, in a body that moves no source on to another part of its stream.</summary>
    private static bool IsDrawnFrom(ILocalSymbol copy, IOperation within)
    {
        static bool IsDraw(IOperation? use) =>
            use is IInvocationOperation { TargetMethod.Name: "NextUInt64" or "Fill" }
                or IArgumentOperation { Parameter.RefKind: RefKind.Ref };

        IOperation[] body = [.. Root(within).Descendants()];
        bool isDrawn = body.OfType<ILocalReferenceOperation>().Any(use => Same(use.Local, copy) && IsDraw(use.Parent));
        return isDrawn && !body.OfType<IInvocationOperation>().Any(call => call.TargetMethod.Name is "Jump" or "LongJump" or "Seek");
    }

    private bool IsContract(ITypeSymbol type) => Same(type, contract);

    private bool IsSource(ITypeSymbol type) => type is ITypeParameterSymbol generic
        ? generic.HasValueTypeConstraint && generic.ConstraintTypes.Any(IsContract)
        : type.IsValueType && type.AllInterfaces.Any(IsContract);

    /// <summary>The copies of a source that only wraps a class, as the adapter of System.Random does, share one stream.</summary>
    private bool HoldsState(ITypeSymbol? type) => type is not null && IsSource(type) && !type.IsReadOnly
        && (type is ITypeParameterSymbol || NeedsSeed(type)
            || type.GetMembers().OfType<IFieldSymbol>().Any(field => field is { IsStatic: false, Type.IsValueType: true }));

    /// <summary>A method that takes any value, as a list's Add or an assertion does, is not about to draw from it.</summary>
    private bool Consumes(IParameterSymbol parameter) => parameter.ContainingSymbol.Name != nameof(Equals)
        && (IsContract(parameter.OriginalDefinition.Type) || IsSource(parameter.OriginalDefinition.Type));
}
