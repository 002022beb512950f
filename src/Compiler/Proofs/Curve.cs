using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Proofs;

/// <summary>A formula in slot 0, with the means to find where it changes sign.</summary>
internal sealed class Curve(Expr formula, Workspace workspace)
{
    // Enough bisections to cross the exponents of a double, and a few of the mantissa.
    private const int InwardSteps = 14;

    // Bisection alone needs 12 steps for the exponent and 106 for the mantissa, and at least every third step bisects.
    private const int MostSteps = 400;
    private const double Precision = 1e-31;

    private Tape? tape;

    public Expr Formula => formula;

    public Curve Slope => field ??= new Curve(workspace.Derivative(formula, 0), workspace);

    public Interval Over(Wide low, Wide high) => new Enclosure([new(low, high)], Leeway.None, workspace).Of(formula);

    public Wide At(Wide x)
    {
        tape ??= new Tape(formula, stabilize: false);
        workspace.Spend(tape.Cost);
        return tape.Evaluate(x);
    }

    /// <summary>The sign if it is certain, and 0 at a zero or where rounding or overflow hides it.</summary>
    public int SignAt(Wide x) => Over(x, x) is var bounds && bounds.Low.Sign > 0 ? 1 : bounds.High.Sign < 0 ? -1 : 0;

    /// <summary>A point between two where the sign changes, if their signs show one. From an end of unknown sign it looks inward.</summary>
    public Wide? Crossing(Wide low, int lowSign, Wide high, int highSign)
    {
        for (int step = 0; step < InwardSteps && lowSign * highSign == 0; step++)
        {
            Wide middle = Stretch.Between(low, high);
            int sign = SignAt(middle);
            if (lowSign == 0 && highSign == 0)
            {
                return sign == 0 ? null : Crossing(low, 0, middle, sign) ?? Crossing(middle, sign, high, 0);
            }

            if (lowSign == 0 ? sign == highSign : sign != lowSign)
            {
                (high, highSign) = (middle, sign);
            }
            else
            {
                (low, lowSign) = (middle, sign);
            }
        }

        return lowSign * highSign < 0 ? Refine(low, high, lowSign) : null;
    }

    /// <summary>Dekker's method: secant steps inside a bracket, with bisection whenever they fail to shrink.</summary>
    private Wide Refine(Wide low, Wide high, int lowSign)
    {
        Wide x = Wide.NaN, value = Wide.NaN, previous = Wide.NaN, previousValue = Wide.NaN;
        Wide lastStep = Wide.PositiveInfinity, stepBefore = Wide.PositiveInfinity;
        for (int step = 0; step < MostSteps; step++)
        {
            Wide size = new Interval(low, high).Magnitude;
            if (!(high - low > size * Precision && size > Stretch.Near))
            {
                break;
            }

            Wide next = x - (value * (x - previous) / (value - previousValue)), least = Wide.Abs(x) * (Precision / 2);
            next = Wide.Abs(next - x) < least ? (x == low ? x + least : x - least) : next;
            bool oneScale = low.Sign == high.Sign && high - low < size * 0.75;
            if (!(oneScale && next > low && next < high && 2 * Wide.Abs(next - x) < stepBefore))
            {
                next = Stretch.Between(low, high);
            }

            (stepBefore, lastStep) = (lastStep, x.IsNaN ? lastStep : Wide.Abs(next - x));
            (previous, previousValue, x, value) = (x, value, next, At(next));
            if (value.Sign == 0 || (x.IsZero && SignAt(x) == 0))
            {
                return Rounding.Tidy(x);
            }

            (low, high) = value.Sign == lowSign ? (x, high) : (low, x);
        }

        return low.IsZero || high.IsZero ? Wide.Zero : Rounding.Tidy((low + high) * 0.5);
    }
}
