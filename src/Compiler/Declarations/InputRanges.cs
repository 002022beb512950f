using Variates.Compiler.Expressions;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Declarations;

/// <summary>Rough bounds on formulas of the inputs, which spare a law the cases that can never arise.</summary>
internal sealed class InputRanges(IReadOnlyList<InputSpec> inputs, Scope scope)
{
    /// <summary>1 or 0 if the declared ranges settle the condition, and else the condition itself.</summary>
    public Expr Settle(Expr condition)
    {
        if (condition is Number || !condition.IsTotal())
        {
            return condition;
        }

        Interval truth = Enclose(condition);
        return truth.IsPoint ? truth.Low : condition;
    }

    /// <summary>Whether a formula of the inputs is a whole number, by its form.</summary>
    public bool IsWhole(Expr formula) =>
        formula is Number number ? number.Value.IsInteger : new WholeValues(inputs).Of(formula, drawIsWhole: false);

    /// <summary>Bounds on the values of a formula that reads only inputs.</summary>
    public Interval Enclose(Expr formula) => Bounds.Of(formula, slot => RangeOf(inputs[slot - 1]));

    private Interval RangeOf(InputSpec input) => input switch
    {
        ParameterSpec parameter =>
            new(End(parameter, parameter.Minimum, Argument.Minimum), End(parameter, parameter.Maximum, Argument.Maximum)),
        ParentSpec { Support.Extents: [var first, ..] extents } => new(first.Low, extents.Max(extent => extent.High)),
        _ => Interval.Entire,
    };

    // An end that is no constant is reported when the inputs are read.
    private Wide End(ParameterSpec parameter, string text, Argument argument) =>
        FormulaParser.Parse(text, new(parameter.Attribute, argument), scope) is Number end ? (double)end.Value : Wide.NaN;
}
