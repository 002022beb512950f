using Variates.Compiler.Formulas;
using Variates.Compiler.Parsing;
using Variates.Compiler.Proofs;

namespace Variates.Compiler.Tests.Proofs;

internal static class Claims
{
    /// <summary>Reads a formula over sides such as "n from 1 to 9 whole; x from 0 to n". x is slot 0.</summary>
    public static (Expr Formula, Region Region) Read(string text, string sides, string? where = null)
    {
        Scope scope = Scope.Empty;
        Expr Parse(string formula) => FormulaParser.Parse(formula, default, scope);
        var list = new List<Side>();
        foreach (string[] side in sides.Split("; ").Select(side => side.Split([" from ", " to ", " whole"], StringSplitOptions.None)))
        {
            list.Add(new Side(side[0] == "x" ? 0 : list.Count + 1, Parse(side[1]), Parse(side[2]), Integers: side.Length > 3));
            scope = scope.With(side[0], new Variable(list[^1].Slot));
        }

        return (Parse(text), new Region(list, where is null ? null : Parse(where)));
    }
}
