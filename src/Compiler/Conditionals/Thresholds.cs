using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>Finds where a conditional law changes its form: along x, and along each input.</summary>
internal static class Thresholds
{
    private const int MostCrossingCuts = 12;
    private const int MostMarks = 256;

    /// <summary>The formulas of x at which the law has an atom, an end of a piece, or a kink that is easily solved for.</summary>
    public static List<Expr> Cuts(Declaration declaration)
    {
        IEnumerable<Expr> kinks = declaration.Pieces.Where(piece => piece.Kind is PieceKind.Cdf or PieceKind.Density && piece.Inner.Count == 0)
            .SelectMany(piece => piece.Formula.Nodes().OfType<Call>())
            .SelectMany(call => call.Function.Breaks?.Invoke(call) ?? [])
            .Where(each => !each.Periodic && each.Argument.Uses(0))
            .Select(each => Algebra.Coefficients(each.Argument, 0, 1) is [var offset, var slope, ..] ? -offset / slope : Wide.NaN);
        return
        [
            .. declaration.Atoms.Select(atom => atom.Position).Concat(declaration.Pieces.SelectMany(piece => new[] { piece.From, piece.To })).Concat(kinks)
                .Where(cut => cut is not Number { Value.IsFinite: false }).Distinct(),
        ];
    }

    /// <summary>The marks, inside an interval, of every part of the law that reads this input and nothing else.</summary>
    public static List<Mark> Along(Declaration declaration, int slot, double low, double high, Budget budget)
    {
        List<Expr> cuts = Cuts(declaration);
        IEnumerable<Expr> crossings = cuts.Count > MostCrossingCuts ? [] : cuts.SelectMany((a, i) => cuts.Skip(i + 1).Select(b => Functions.Abs.Of(a - b)));
        List<Mark> marks =
        [
            .. declaration.Formulas.Concat(crossings).SelectMany(formula => Parts.Within(formula, 1UL << slot)).Where(part => part is Call).Distinct()
                .SelectMany(part => Marks.Find(part.Substitute(_ => new Variable(0)), low, high, budget))
                .GroupBy(mark => (double)mark.X).Where(same => same.Key > low && same.Key < high)
                .Select(same => new Mark(same.Key, same.Any(mark => mark.Rough))).OrderBy(mark => mark.X),
        ];
        return marks.Count <= MostMarks ? marks : [.. marks.Where(mark => mark.Rough)];
    }
}
