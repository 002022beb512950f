using Variates.Compiler.Programs;

namespace Variates.Compiler.Formulas;

/// <summary>Turns formulas into run-time operations on doubles.</summary>
internal static class Lowering
{
    /// <summary>The formula as a node, or null if a function in it has no branch-free form or a constant is beyond a double.</summary>
    public static Node? TryLower(Expr expr, ProgramBuilder builder, Func<int, Node> slot)
    {
        var lowered = new Dictionary<Expr, Node>();
        foreach (Expr part in expr.Nodes())
        {
            Node? node = part switch
            {
                Number number => Fits(number) ? builder.Constant((double)number.Value) : null,
                Variable variable => slot(variable.Slot),
                Call call => call.Function.Lower?.Invoke(builder, [.. call.Arguments.Select(argument => lowered[argument])]),
                _ => null,
            };
            if (node is null)
            {
                return null;
            }

            lowered[part] = node;
        }

        return lowered[expr];
    }

    private static bool Fits(Number number)
    {
        // The exponents of a double with all its digits.
        const int Least = -1022, Greatest = 1023;
        return number.Value.IsZero || !number.Value.IsFinite || number.Value.Exponent is >= Least and <= Greatest;
    }
}
