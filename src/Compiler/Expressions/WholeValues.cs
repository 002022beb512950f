using Variates.Compiler.Families;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Expressions;

/// <summary>Tells from its form alone whether a law expression takes only whole values, and so draws an integer.</summary>
internal sealed class WholeValues(IReadOnlyList<InputSpec> inputs)
{
    private static readonly Function[] AlwaysWhole =
    [
        Functions.Floor, Functions.Sign, Functions.Less, Functions.LessOrEqual, Functions.Equal, Functions.Not, Functions.And, Functions.Or,
    ];

    public bool Of(LawTerm term) => term switch
    {
        PointTerm point => Of(point.Value, drawIsWhole: false),
        FamilyTerm family => FamilyTable.IsDiscrete(family.Call.Name),
        FormulaTerm formula => formula.Kind == FormulaKind.Mass,
        MixtureTerm mixture => mixture.Components.All(component => Of(component.Law)),
        TruncatedTerm truncated => Of(truncated.Law),
        ChoiceTerm choice => Of(choice.Then) && Of(choice.Otherwise),
        ImageTerm image => Of(image.Formula, Of(image.Law)),
        CombinedTerm combined => combined.Operation != Functions.Divide && Of(combined.Left) && Of(combined.Right),
        SumTerm sum => Of(sum.Law),
        OrderTerm order => Of(order.Law),
        _ => false,
    };

    /// <summary>Whether a formula is whole, given whether the draw in slot 0 is.</summary>
    public bool Of(Expr formula, bool drawIsWhole)
    {
        var whole = new HashSet<Expr>();
        foreach (Expr node in formula.Nodes())
        {
            bool isWhole = node switch
            {
                // A constant that an int cannot hold, as in 5e9 * bernoulli(p), is an amount and not a count.
                Number { Value: var value } => value.IsInteger && Wide.Abs(value) <= int.MaxValue,
                Variable { Slot: var slot } => slot == 0 ? drawIsWhole : IsWhole(inputs[slot - 1]),
                _ => IsWhole((Call)node, whole),
            };
            if (isWhole)
            {
                whole.Add(node);
            }
        }

        return whole.Contains(formula);
    }

    private static bool IsWhole(Call call, HashSet<Expr> whole)
    {
        if (call.Function == Functions.Power)
        {
            return whole.Contains(call[0]) && call[1] is Number { Value: { IsInteger: true, Sign: >= 0 } };
        }

        IEnumerable<Expr> values = call.Arguments.Skip(call.Function == Functions.Conditional ? 1 : 0);
        return AlwaysWhole.Contains(call.Function) || (call.Function.KeepsWhole && values.All(whole.Contains));
    }

    // The state before, in a chain, has the type of the chain's own draws.
    private static bool IsWhole(InputSpec input) => input switch
    {
        ParameterSpec parameter => parameter.Kind != ValueKind.Double,
        ParentSpec parent => parent.Support.Kind is not (ValueKind.Double or ValueKind.Float),
        _ => true,
    };
}
