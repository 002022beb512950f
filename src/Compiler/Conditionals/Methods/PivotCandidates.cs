using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;

namespace Variates.Compiler.Conditionals;

/// <summary>Guesses, from the form of a law, formulas of its inputs that might be its location and its scale.</summary>
internal sealed class PivotCandidates
{
    private const int MostCandidates = 60;
    private const int MostParts = 200;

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
        bool ReadsOnlyXAndInputs(Expr part) => part is Call && part.Uses(0) && (part.SlotMask & ~(inputs | 1)) == 0;
        foreach (Expr part in all.SelectMany(formula => formula.Nodes()).Where(ReadsOnlyXAndInputs).Take(MostParts))
        {
            AddFromForm(part);
        }

        IEnumerable<Expr> ofInputs = all.SelectMany(formula => Parts.Within(formula, inputs)).SelectMany(part => part.Nodes());
        foreach (Expr part in ofInputs.Where(part => part.SlotMask != 0).Distinct())
        {
            shifts.Add(part);
            scales.AddRange([part, 1 / part, Functions.Sqrt.Of(part)]);
        }
    }

    /// <summary>The simplest first.</summary>
    public List<Expr> Shifts => Tidy(shifts);

    public List<Expr> Scales => Tidy(scales);

    /// <summary>Keeps the first candidate, which changes nothing, and those that read an input.</summary>
    private static List<Expr> Tidy(List<Expr> candidates)
    {
        IEnumerable<Expr> useful = candidates.Where((each, i) => i == 0 || each.SlotMask != 0).Distinct().Take(MostCandidates);
        return [.. useful.OrderBy(each => each is Number ? 0 : each.Size)];
    }

    /// <summary>A parabola in x suggests its vertex, a line its root, and a power its unit.</summary>
    private void AddFromForm(Expr part)
    {
        Expr[] coefficients = Algebra.Coefficients(part, 0, 2) ?? [];
        if (coefficients is [_, var slope, var bend] && !bend.Is(0))
        {
            shifts.Add(-slope / (2 * bend));
            scales.Add(1 / Functions.Sqrt.Of(Functions.Abs.Of(bend)));
            return;
        }

        if (coefficients is [var offset, var rate, ..] && !rate.Is(0))
        {
            shifts.Add(-offset / rate);
            scales.Add(1 / Functions.Abs.Of(rate));
            return;
        }

        // c * x^p is (x / s)^p for s = |c|^(-1/p).
        Expr[] factors = [.. Algebra.Factors(part)];
        if (factors.Where(factor => factor.Uses(0)).ToList() is [Call power] && power.Function == Functions.Power && !power[1].Uses(0))
        {
            Expr coefficient = Algebra.Product([.. factors.Where(factor => !factor.Uses(0))]);
            scales.Add(Functions.Power.Of(Functions.Abs.Of(coefficient), -1 / power[1]));
        }
    }
}
