using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws;

/// <summary>Integrates the inner variables out of a formula numerically, one inside another.</summary>
internal sealed class Marginal(Site site, Budget budget)
{
    /// <summary>The work of binding a formula and finding its marks, beside that of evaluating it.</summary>
    private const int SetUpCost = 500;

    /// <summary>
    /// The integral as a function of slot 0. A panel's integral is far more accurate than its series, so the same bound on
    /// the error serves every level.
    /// </summary>
    public Func<Wide, Wide> Density(Expr formula, IReadOnlyList<Side> inner, double error) =>
        inner.Count == 0 ? PieceMeasure.Function(formula, budget) : x => Integral(formula, inner, x, error);

    /// <summary>
    /// The marks of the parts that read slot 0 alone, and the peaks in all the variables. A <paramref name="brisk"/> search
    /// does less work, for callers that build thousands of laws.
    /// </summary>
    public IEnumerable<Mark> MarksOf(Expr formula, IReadOnlyList<Side> inner, Wide from, Wide to, bool brisk)
    {
        if (inner.Count == 0)
        {
            return formula.Uses(0) ? Marks.Find(formula, from, to, budget, brisk) : [];
        }

        // The density also has a kink where an inner range closes.
        IEnumerable<Expr> widths = inner.Where(side => side.From != side.To).Select(side => Functions.Max.Of(side.To - side.From, 0));
        IEnumerable<Expr> ownParts = widths.Prepend(formula).SelectMany(each => Parts.Within(each, 1)).Where(part => part is Call);
        IEnumerable<Mark> peaks = Peaks.Of(formula, inner, from, to).Select(x => new Mark(x, Rough: false));
        return ownParts.Distinct().SelectMany(part => Marks.Find(part, from, to, budget, brisk)).Concat(peaks);
    }

    /// <summary>The integral over the sides, with <paramref name="x"/> in slot 0.</summary>
    public Wide Integral(Expr formula, IReadOnlyList<Side> sides, Wide x, double error)
    {
        budget.Spend(SetUpCost);
        if (sides.Count == 0)
        {
            return new Tape(formula).Evaluate(x);
        }

        Side side = sides[0];
        Wide from = new Tape(side.From).Evaluate(x), to = new Tape(side.To).Evaluate(x);

        // One level in, x is a constant and the variable of the first side takes over slot 0.
        Expr Inward(Expr each) => each.Substitute(slot => slot == 0 ? x : slot == side.Slot ? new Variable(0) : null);
        Side[] rest = [.. sides.Skip(1).Select(each => each with { From = Inward(each.From), To = Inward(each.To) })];
        Expr integrand = Inward(formula);
        if (side.From == side.To)
        {
            return Integral(integrand, rest, from, error);
        }

        if (!(from < to))
        {
            return 0;
        }

        Func<Wide, Wide> density = Density(integrand, rest, error);
        IEnumerable<Mark> marks = MarksOf(integrand, rest, from, to, brisk: true);
        return PieceMeasure.OfDensity(from, to, density, marks, Precision.Absolute(error), site, budget, rest.Length).Mass;
    }
}
