using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Parsing;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>A condition that each call checks.</summary>
/// <param name="Condition">A formula of the inputs.</param>
/// <param name="Parameter">The input to blame when it fails.</param>
/// <param name="Words">A sentence that states it.</param>
/// <param name="Site">Where it comes from.</param>
internal sealed record CallCondition(Expr Condition, string Parameter, string Words, Site Site)
{
    /// <summary>False for a condition that only guards against overflow and poles, which would slow the proofs and add nothing.</summary>
    public bool IsAssumed { get; init; } = true;
}

/// <summary>Collects what is checked at the call instead of being proved at build time.</summary>
internal static class CallConditions
{
    /// <summary>The <c>[Requires]</c> attributes, in parts, so that each part can blame the last input that it reads.</summary>
    public static List<CallCondition> Required(ModelSpec spec)
    {
        List<CallCondition> conditions = [];
        foreach (RequirementSpec requirement in spec.Requirements)
        {
            Expr whole = Functions.AsTruth(FormulaParser.Parse(requirement.Condition, requirement.Site, DeclarationReader.ScopeOf(spec)));
            if (whole.SlotMask == 0 && !whole.Is(1))
            {
                throw new FaultException(Fault.Malformed, requirement.Site, "This condition never holds, so no call could succeed.");
            }

            string words = $"The arguments must satisfy {requirement.Condition}.";
            foreach (Expr part in whole.Conjuncts().Where(part => part.SlotMask != 0))
            {
                InputSpec blamed = spec.Inputs.Where((_, i) => part.Uses(i + 1)).Last();
                conditions.Add(new(part, blamed.Name, words, requirement.Site));
            }
        }

        return conditions;
    }

    /// <summary>What the families ask of arguments and bounds that read a parameter with no range.</summary>
    public static List<CallCondition> OfFamilies(ModelSpec spec, Declaration declaration)
    {
        List<CallCondition> conditions = [];
        foreach (Precondition precondition in declaration.Preconditions)
        {
            if (UnrangedIn(precondition.Condition, spec) is { } parameter)
            {
                conditions.Add(new(precondition.Condition, parameter.Name, precondition.Otherwise.Message, precondition.Otherwise.Site));
            }
        }

        foreach (Piece piece in declaration.Pieces)
        {
            string words = $"The bounds of the truncated {piece.Family?.Name} must keep some of its probability.";
            Expr keepsSome = CutConditions.Of(piece);
            if (UnrangedIn(keepsSome, spec) is { } last)
            {
                foreach (Expr part in keepsSome.Conjuncts())
                {
                    conditions.Add(new(part, (UnrangedIn(part, spec) ?? last).Name, words, piece.Site));
                }
            }
        }

        // An argument such as exp(a) or 1 / a can be infinite although the parameter is finite.
        foreach (Piece piece in declaration.Pieces)
        {
            foreach (Expr argument in piece.Family?.Arguments.Where(argument => argument is Call) ?? [])
            {
                if (UnrangedIn(argument, spec) is { } parameter)
                {
                    Expr finite = Functions.LessOrEqual.Of(Functions.Abs.Of(argument), double.MaxValue);
                    Expr condition = Functions.Or.Of(Functions.Not.Of(piece.When), finite);
                    string words = $"Each argument of {piece.Family!.Name} must be a finite number.";
                    conditions.Add(new(condition, parameter.Name, words, piece.Site) { IsAssumed = false });
                }
            }
        }

        return conditions;
    }

    /// <summary>The declaration in which only those claims are left to be proved that no call checks.</summary>
    public static Declaration WithoutChecked(ModelSpec spec, Declaration declaration)
    {
        Piece Marked(Piece piece) => piece with { IsCutCheckedAtCall = UnrangedIn(CutConditions.Of(piece), spec) is not null };
        return declaration with
        {
            Preconditions = [.. declaration.Preconditions.Where(each => UnrangedIn(each.Condition, spec) is null)],
            Pieces = [.. declaration.Pieces.Select(Marked)],
        };
    }

    /// <summary>The space in which the conditions hold. A condition on one input alone also narrows its axis.</summary>
    public static InputSpace Assume(InputSpace space, IReadOnlyList<CallCondition> conditions)
    {
        List<Axis> axes = [.. space.Axes];
        List<Expr> assumed = [];
        foreach (CallCondition condition in conditions.Where(condition => condition.IsAssumed))
        {
            foreach (Expr part in condition.Condition.Conjuncts().Except(assumed).ToList())
            {
                assumed.Add(part);
                int index = part.UsesSeveral ? -1 : axes.FindIndex(axis => axis.Closed && part.Uses(axis.Slot));
                if (index >= 0)
                {
                    axes[index] = Narrowed(axes[index], part, condition);
                }
            }
        }

        return space with { Axes = axes, Required = assumed.Aggregate(Expr.One, (all, part) => Functions.And.Of(all, part)) };
    }

    /// <summary>The last parameter with no range that a formula reads. A bool or an enum has its members for a range.</summary>
    private static ParameterSpec? UnrangedIn(Expr formula, ModelSpec spec) => spec.Inputs
        .Where((_, i) => formula.Uses(i + 1))
        .OfType<ParameterSpec>()
        .LastOrDefault(parameter => !parameter.HasRange && parameter.Kind is not (ValueKind.Bool or ValueKind.Enum));

    private static Axis Narrowed(Axis axis, Expr test, CallCondition source)
    {
        Expr value = new Variable(axis.Slot);
        bool makesWhole = test == Functions.Equal.Of(Functions.Floor.Of(value), value);
        (double low, double high) = Limits(test, axis);
        List<Extent> extents = [];
        foreach (Extent extent in axis.Extents)
        {
            bool integers = extent.Integers || makesWhole;
            double from = Math.Max(extent.Low, integers ? Math.Ceiling(low) : low);
            double to = Math.Min(extent.High, integers ? Math.Floor(high) : high);
            (from, to) = integers ? (Math.Ceiling(from), Math.Floor(to)) : (from, to);
            if (from <= to)
            {
                extents.Add(Extent.Between(from + 0.0, to + 0.0, integers));
            }
        }

        return extents.Count > 0
            ? axis with { Support = axis.Support with { Extents = extents.ToArray() }, Declared = axis.Declared ?? axis.Support }
            : throw new FaultException(Fault.Malformed, source.Site, $"No value of '{axis.Name}' is left. {source.Words}");
    }

    /// <summary>The closed interval that a linear comparison leaves of an input; the whole line for any other test.</summary>
    private static (double Low, double High) Limits(Expr test, Axis axis)
    {
        const double Infinity = double.PositiveInfinity;
        if (test is not Call call || !Functions.IsComparison(call.Function)
            || Algebra.Line(call[1] - call[0], axis.Slot) is not var (slope, root) || slope.IsZero || !root.IsFinite)
        {
            return (-Infinity, Infinity);
        }

        double edge = (double)root;
        if (call.Function == Functions.Equal)
        {
            return (edge, edge);
        }

        double inward = call.Function == Functions.Less && axis.IsDiscrete && edge == Math.Floor(edge) ? 1 : 0;
        return slope.Sign > 0 ? (edge + inward, Infinity) : (-Infinity, edge - inward);
    }
}
