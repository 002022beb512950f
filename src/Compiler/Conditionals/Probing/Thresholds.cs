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
            .SelectMany(piece => piece.Formula.Breaks())
            .Where(each => !each.Periodic && each.Argument.Uses(0))
            .SelectMany(each => Roots(each.Argument));
        return
        [
            .. declaration.Atoms.Select(atom => atom.Position).Concat(declaration.Pieces.SelectMany(piece => new[] { piece.From, piece.To })).Concat(kinks)
                .Where(cut => cut is not Number { Value.IsFinite: false }).Distinct(),
        ];
    }

    /// <summary>The marks, inside an interval, of every part of the law that reads this input and nothing else.</summary>
    public static List<Mark> Along(Declaration declaration, int slot, double low, double high, Budget budget)
    {
        // Two formulas for one cut never cross, and no search could show it.
        double inside = (double)Quadrature.Section.Inside(low, high);
        bool Differs(Expr gap) => gap.SlotMask == 1UL << slot
            && Wide.Abs(new Tape(gap.Substitute(_ => new Variable(0))).Evaluate(inside + (0.1372 * Math.Min(1, high - inside)))) > 1e-25;
        List<Mark> marks =
        [
            .. InputParts(declaration.Formulas.Concat(Gaps(declaration, Differs)), 1UL << slot)
                .SelectMany(part => Marks.Find(part.Substitute(_ => new Variable(0)), low, high, budget))
                .GroupBy(mark => (double)mark.X).Where(same => same.Key > low && same.Key < high)
                .Select(same => new Mark(same.Key, same.Any(mark => mark.Rough))).OrderBy(mark => mark.X),
        ];
        return marks.Count <= MostMarks ? marks : [.. marks.Where(mark => mark.Rough)];
    }

    /// <summary>The largest parts of some formulas that read only these inputs, and are more than an input itself.</summary>
    public static IEnumerable<Expr> InputParts(IEnumerable<Expr> formulas, ulong inputs) =>
        formulas.SelectMany(formula => Parts.Within(formula, inputs)).Where(part => part is Call).Distinct();

    /// <summary>The distances between the cuts that may cross. Each has a kink where they do.</summary>
    public static IEnumerable<Expr> Gaps(Declaration declaration, Func<Expr, bool> mayCross)
    {
        List<Expr> cuts = Cuts(declaration);
        if (cuts.Count > MostCrossingCuts)
        {
            return [];
        }

        IEnumerable<Expr> differences = cuts.SelectMany((first, i) => cuts.Skip(i + 1).Select(second => first - second));
        return differences.Where(mayCross).Select(difference => Functions.Abs.Of(difference));
    }

    private static Expr[] Roots(Expr formula) => Algebra.Coefficients(formula, 0, 2) switch
    {
        [var c, var b, var a] when !a.Is(0) && Functions.Sqrt.Of(Functions.Max.Of((b * b) - (4 * a * c), 0)) is var root => [(-b - root) / (2 * a), (-b + root) / (2 * a)],
        [var c, var b, ..] when !b.Is(0) => [-c / b],
        _ => [],
    };
}
