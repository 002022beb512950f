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

    /// <summary>Within this share of its value at an end, the rounding of a formula starts to show in the distance from that end.</summary>
    private const double NearEnd = 1e-10;

    /// <summary>A correction is taken for one of rounding only if it is below these shares of the value and of its rise.</summary>
    private const double MostRounding = 1e-26, MostCorrection = 1e-3;

    /// <summary>How far out an open end of a bracket is first taken to lie: well past the doubles.</summary>
    private const long OpenEndOctaves = 4 * Arm.Horizon;

    /// <summary>Newton's method squares the error, so a step this small leaves 26 digits.</summary>
    private const double LastStep = 1e-13;

    /// <summary>A value this near to its target is within the rounding of wide arithmetic, and no step can better it.</summary>
    private const double ValueRounding = 1e-30;

    /// <summary>Quadrature asks for fewer points than this. Later questions must not make the list grow for ever.</summary>
    private const int MostRemembered = 4096;

    /// <summary>The x for each y that has been solved. Quadrature asks next to its earlier points, which then bracket the answer.</summary>
    private readonly List<Wide> solvedY = [];
    private readonly List<Wide> solvedX = [];

    private readonly (Wide X, Wide Y)[] ends = [];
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
        else
        {
            ends = [.. new[] { branch.From, branch.To }.Where(x => x.IsFinite).Select(x => (x, branch.Limit(x)))];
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

        Wide x = Polish(Solve(y), y);
        return (x, 1 / Wide.Abs(slope(x)));
    }

    /// <summary>A point that halves a bracket: in its exponents while they are far apart, and else in its length.</summary>
    private static Wide Between(Wide low, Wide high)
    {
        if (high.Sign <= 0 && low.Sign < 0)
        {
            return -Between(-high, -low);
        }

        // A slow tail asks for points beyond any fixed bound, so an open end recedes as the other end comes near.
        long least = !low.IsZero ? low.Exponent : Math.Min(-OpenEndOctaves, high.IsFinite ? 2 * high.Exponent : 0);
        long greatest = high.IsFinite ? high.Exponent : Math.Max(OpenEndOctaves, low.IsZero ? 0 : 2 * low.Exponent);
        return low.Sign < 0 ? 0
            : greatest - least > 2 ? Wide.Scale(1, (least + greatest) / 2)
            : Section.Inside(low, high);
    }

    /// <summary>
    /// Next to a turn, as at the least value of lgamma, the rounding of the formula makes x too rough to integrate. The rise from
    /// the turn keeps its digits as an integral of the slope, by the Gauss-Legendre rule of two points, and corrects x.
    /// </summary>
    private Wide Polish(Wide x, Wide y)
    {
        foreach ((Wide endX, Wide endY) in ends.Where(end => Wide.Abs(y - end.Y) < NearEnd * Wide.Abs(y)))
        {
            Wide half = (x - endX) / 2, middle = endX + half, offset = half / WideMath.Sqrt(3);
            Wide rise = half * (slope(middle - offset) + slope(middle + offset));
            Wide excess = rise - (y - endY);
            if (Wide.Abs(excess) < Wide.Min(MostRounding * Wide.Abs(y), MostCorrection * Wide.Abs(rise)))
            {
                return x - (excess / slope(x));
            }
        }

        return x;
    }

    private Wide Solve(Wide y)
    {
        int found = solvedY.BinarySearch(y);
        if (found >= 0)
        {
            return solvedX[found];
        }

        int next = ~found;
        Wide before = next > 0 ? solvedX[next - 1] : (rising ? branch.From : branch.To);
        Wide after = next < solvedX.Count ? solvedX[next] : (rising ? branch.To : branch.From);
        (Wide low, Wide high) = (Wide.Min(before, after), Wide.Max(before, after));
        Wide guess = solvedX.Count == 0 ? Section.Inside(low, high)
            : next == 0 ? after
            : next == solvedX.Count ? before
            : before + ((after - before) * ((y - solvedY[next - 1]) / (solvedY[next] - solvedY[next - 1])));
        Wide x = Search(y, low, high, guess);
        if (solvedX.Count < MostRemembered && x.IsFinite && y.IsFinite)
        {
            solvedY.Insert(next, y);
            solvedX.Insert(next, x);
        }

        return x;
    }

    private Wide Search(Wide y, Wide low, Wide high, Wide x)
    {
        Wide lastStep = Wide.PositiveInfinity;
        for (int i = 0; i < MostSteps; i++)
        {
            Wide excess = value(x) - y;
            if (Wide.Abs(excess) <= ValueRounding * Wide.Abs(y) || Rounding.AreClose(low, high))
            {
                return x;
            }

            Wide step = excess / slope(x);
            Wide room = Wide.Min(Wide.Abs(x), Wide.Min(x - branch.From, branch.To - x));
            if (Wide.Abs(step) <= LastStep * room)
            {
                return x - step;
            }

            (low, high) = excess.Sign < 0 == rising ? (x, high) : (low, x);
            bool converges = x - step > low && x - step < high && 4 * Wide.Abs(step) < lastStep;
            x = converges ? x - step : Between(low, high);
            lastStep = Wide.Abs(step);
            if (x == low || x == high)
            {
                // The answer is nearer to an open end than any wide number is.
                return x;
            }
        }

        return x;
    }
}
