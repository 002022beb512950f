using Variates.Compiler.Numerics;

namespace Variates.Compiler.Formulas;

/// <summary>Interval arithmetic over a formula, in one pass and with no attempt to be tight.</summary>
internal static class Bounds
{
    /// <summary>Bounds on the values of a formula, given bounds on each slot.</summary>
    public static Interval Of(Expr formula, Func<int, Interval> slot)
    {
        var bounds = new Dictionary<Expr, Interval>();
        Interval Apply(Call call)
        {
            int last = call.Arguments.Count - 1;
            return call.Function.Enclose(bounds[call[0]], bounds[call[Math.Min(1, last)]], bounds[call[last]]);
        }

        foreach (Expr node in formula.Nodes())
        {
            bounds[node] = node switch
            {
                Number number => number.Value,
                Call call => Apply(call),
                _ => slot(((Variable)node).Slot),
            };
        }

        return bounds[formula];
    }
}
