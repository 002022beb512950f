using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;

namespace Variates.Compiler.Conditionals;

/// <summary>Guesses, from the form of a law, formulas of its inputs that might be its location and its scale.</summary>
internal sealed class PivotCandidates
{
    private const int MostCandidates = 60;

    private readonly List<Expr> shifts = [0];
    private readonly List<Expr> scales = [1];

    public PivotCandidates(IEnumerable<Expr> formulas, IEnumerable<(Expr From, Expr To)> bounds, ulong inputs)
    {
        foreach ((Expr from, Expr to) in bounds)
        {
            shifts.AddRange([from, to]);
            scales.AddRange([to - from, from, to]);
        }

        Expr[] all = [.. formulas];
        foreach (Expr part in all.SelectMany(formula => formula.Nodes()).Where(part => part is Call && part.Uses(0) && (part.SlotMask & ~(inputs | 1)) == 0).Take(200))
        {
            Expr[] coefficients = Algebra.Coefficients(part, 0, 2) ?? [];
            if (coefficients is [_, var slope, var bend] && !bend.Is(0))
            {
                Add(-slope / (2 * bend), 1 / Functions.Sqrt.Of(Functions.Abs.Of(bend)));
            }
            else if (coefficients is [var offset, var rate, ..] && !rate.Is(0))
            {
                Add(-offset / rate, 1 / Functions.Abs.Of(rate));
            }
            else if (Algebra.Factors(part) is var factors && factors.Where(factor => factor.Uses(0)).ToList() is [Call power] && power.Function == Functions.Power && !power[1].Uses(0))
            {
                // c * x^p is (x / s)^p for s = |c|^(-1/p).
                scales.Add(Functions.Power.Of(Functions.Abs.Of(Algebra.Product([.. factors.Where(factor => !factor.Uses(0))])), -1 / power[1]));
            }
        }

        foreach (Expr part in all.SelectMany(formula => Parts.Within(formula, inputs)).SelectMany(part => part.Nodes()).Where(part => part.SlotMask != 0).Distinct())
        {
            shifts.Add(part);
            scales.AddRange([part, 1 / part, Functions.Sqrt.Of(part)]);
        }
    }

    /// <summary>The simplest first.</summary>
    public List<Expr> Shifts => Tidy(shifts);

    public List<Expr> Scales => Tidy(scales);

    private static List<Expr> Tidy(List<Expr> candidates) =>
        [.. candidates.Where((each, i) => i == 0 || each.SlotMask != 0).Distinct().Take(MostCandidates).OrderBy(each => each is Number ? 0 : each.Size)];

    private void Add(Expr shift, Expr scale)
    {
        shifts.Add(shift);
        scales.Add(scale);
    }
}
