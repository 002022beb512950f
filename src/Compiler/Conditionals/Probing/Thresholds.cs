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
        static bool IsPlainFormula(Piece piece) => piece.Kind is PieceKind.Cdf or PieceKind.Density && piece.Inner.Count == 0;
        IEnumerable<Expr> kinks = declaration.Pieces.Where(IsPlainFormula)
            .SelectMany(piece => piece.Formula.Breaks())
            .Where(each => !each.Periodic && each.Argument.Uses(0))
            .SelectMany(each => Roots(each.Argument));
        IEnumerable<Expr> atoms = declaration.Atoms.Select(atom => atom.Position);
        IEnumerable<Expr> ends = declaration.Pieces.SelectMany(piece => new[] { piece.From, piece.To });
        return [.. atoms.Concat(ends).Concat(kinks).Where(cut => cut is not Number { Value.IsFinite: false }).Distinct()];
    }

    /// <summary>The marks, inside an interval, of every part of the law that reads this input and nothing else.</summary>
    public static List<Mark> Along(Declaration declaration, int slot, double low, double high, Budget budget)
    {
        // Two formulas for the same cut have a gap of 0 everywhere, in which a search for zeros would never end. One point shows that.
        const double OddShare = 0.1372, WideRounding = 1e-25;
        static Expr InSlot0(Expr part) => part.Substitute(_ => new Variable(0));
        ulong mask = 1UL << slot;
        double inside = (double)Quadrature.Section.Inside(low, high);
        double point = inside + (OddShare * Math.Min(1, high - inside));
        bool Differs(Expr gap) => gap.SlotMask == mask && Wide.Abs(new Tape(InSlot0(gap)).Evaluate(point)) > WideRounding;

        IEnumerable<Expr> parts = InputParts(declaration.Formulas.Concat(Gaps(declaration, Differs)), mask);
        var byPlace = parts.SelectMany(part => Marks.Find(InSlot0(part), low, high, budget)).GroupBy(mark => (double)mark.X);
        List<Mark> marks =
        [
            .. byPlace.Where(same => same.Key > low && same.Key < high)
                .Select(same => new Mark(same.Key, same.Any(mark => mark.Rough)))
                .OrderBy(mark => mark.X),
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

    /// <summary>The zeros in x of a line or a parabola; none for any other formula.</summary>
    private static Expr[] Roots(Expr formula)
    {
        Expr[]? coefficients = Algebra.Coefficients(formula, 0, 2);
        if (coefficients is [var c, var b, var a] && !a.Is(0))
        {
            Expr root = Functions.Sqrt.Of(Functions.Max.Of((b * b) - (4 * a * c), 0));
            return [(-b - root) / (2 * a), (-b + root) / (2 * a)];
        }

        return coefficients is [var offset, var slope, ..] && !slope.Is(0) ? [-offset / slope] : [];
    }
}
