using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws.Images;

/// <summary>Undoes a monotone branch: by algebra where the formula allows it, and else by Newton's method inside a bracket.</summary>
internal sealed class BranchInverse
{
    /// <summary>Enough to halve a bracket over every exponent of a wide number, and then through all its digits.</summary>
    private const int MostSteps = 260;

    /// <summary>Newton's method squares the error, so a step this small leaves only rounding.</summary>
    private const double LastStep = 1e-17;

    private readonly Branch branch;
    private readonly bool rising;
    private readonly Func<Wide, Wide> value;
    private readonly Func<Wide, Wide> slope;
    private readonly Func<Wide, Wide>? inverse;
    private readonly Func<Wide, Wide>? inverseSlope;

    public BranchInverse(Branch branch, bool rising, Budget budget)
    {
        (this.branch, this.rising) = (branch, rising);
        value = PieceMeasure.Function(branch.Formula, budget);
        slope = PieceMeasure.Function(branch.Formula.Derivative(0), budget);
        Formula = branch.Inverse();
        if (Formula is { } formula)
        {
            inverse = PieceMeasure.Function(formula, budget);
            inverseSlope = PieceMeasure.Function(formula.Derivative(0), budget);
        }
    }

    /// <summary>x as a formula of y, if algebra finds one.</summary>
    public Expr? Formula { get; }

    /// <summary>The x at which the branch is y, and the size of dx/dy there.</summary>
    public (Wide X, Wide Stretch) At(Wide y)
    {
        if (inverse is not null && inverseSlope is not null)
        {
            return (Wide.Max(branch.From, Wide.Min(branch.To, inverse(y))), Wide.Abs(inverseSlope(y)));
        }

        Wide x = Search(y);
        return (x, 1 / Wide.Abs(slope(x)));
    }

    /// <summary>A point that halves a bracket: in its exponents while they are far apart, and else in its length.</summary>
    private static Wide Between(Wide low, Wide high)
    {
        if (high.Sign <= 0 && low.Sign < 0)
        {
            return -Between(-high, -low);
        }

        long least = low.IsZero ? -4 * Arm.Horizon : low.Exponent;
        long greatest = high.IsFinite ? high.Exponent : 4 * Arm.Horizon;
        return low.Sign < 0 ? 0
            : greatest - least > 2 ? Wide.Scale(1, (least + greatest) / 2)
            : Section.Inside(low, high);
    }

    private Wide Search(Wide y)
    {
        Wide low = branch.From, high = branch.To, x = Section.Inside(low, high), lastStep = Wide.PositiveInfinity;
        for (int i = 0; i < MostSteps; i++)
        {
            Wide excess = value(x) - y;
            Wide step = excess / slope(x);
            Wide room = Wide.Min(Wide.Abs(x), Wide.Min(x - branch.From, branch.To - x));
            if (excess.IsZero || Wide.Abs(step) <= LastStep * room || Rounding.AreClose(low, high))
            {
                return excess.IsZero || Rounding.AreClose(low, high) ? x : x - step;
            }

            (low, high) = excess.Sign < 0 == rising ? (x, high) : (low, x);
            bool converges = x - step > low && x - step < high && 4 * Wide.Abs(step) < lastStep;
            x = converges ? x - step : Between(low, high);
            lastStep = Wide.Abs(step);
        }

        return x;
    }
}
