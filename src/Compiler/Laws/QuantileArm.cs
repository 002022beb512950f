using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;

namespace Variates.Compiler.Laws;

/// <summary>
/// A quantile formula as a function of the distance v of u from one end of its range. Nearer to the end than the formula
/// keeps its digits (tan(pi * (u - 0.5)) loses them by 1e-32), it is continued as a power law.
/// </summary>
internal sealed class QuantileArm
{
    /// <summary>Enough for bisection to find every bit of a double, even if it makes only every second step.</summary>
    private const int NewtonSteps = 140;

    /// <summary>Newton's method stops at a step of this share, which a double no longer shows.</summary>
    private const double LastStep = 1e-16;

    /// <summary>This many octaves from an end, u still keeps a dozen digits of its distance, so that any formula can be trusted.</summary>
    private const int SafeOctaves = 64;

    /// <summary>A formula that keeps its digits at both of these depths, in octaves, is followed to the second.</summary>
    private const int TrialOctaves = 128, DeepestOctaves = 960;

    /// <summary>Over a step of 2^-24 of the distance, a formula that keeps its digits moves as its slope says, to this share.</summary>
    private const double SlopeAgreement = 1e-4;

    private const int StepOctaves = 24;

    /// <summary>The formula's own value at the end is used if the power law comes within this share of the arm's rise.</summary>
    private const double EndAgreement = 1e-9;

    /// <summary>Most solutions lie within this many octaves of the arm's length, so the search for the octave tries there first.</summary>
    private const int UsualOctaves = 32;

    private readonly Func<Wide, Wide> value;
    private readonly Func<Wide, Wide> slope;
    private readonly Ray ray;
    private readonly Wide length;

    // Nearer to the end than this distance, the value follows the power law.
    private readonly Wide reach;
    private readonly Wide power;

    public QuantileArm(Func<Wide, Wide> value, Func<Wide, Wide> slope, Ray ray, Wide length)
    {
        (this.value, this.slope, this.ray, this.length) = (value, slope, ray, length);
        Wide deepest = Wide.Scale(length, -DeepestOctaves);
        bool endsUnitInterval = ray.Anchor.IsZero || ray.Anchor == 1;
        bool exact = endsUnitInterval && KeepsDigits(Wide.Scale(length, -TrialOctaves)) && KeepsDigits(deepest);
        reach = exact ? deepest : Wide.Scale(length, -SafeOctaves);

        Wide ratio = slope(ray.At(16 * reach)) / slope(ray.At(reach));
        power = ratio.IsFinite && ratio.Sign > 0 ? 1 + (WideMath.Log(ratio) / WideMath.Log(16)) : 1;
        power = Wide.Abs(power) < PowerPanel.Margin ? 0 : power;

        Wide atEnd = value(ray.Anchor);
        Wide continued = Continue(0);
        bool agree = Wide.Abs(atEnd - continued) <= EndAgreement * Wide.Abs(Value(length) - continued);
        bool isUnbounded = exact && !atEnd.IsFinite && atEnd.Sign == -ray.Sign;
        End = isUnbounded || (continued.IsFinite && agree) ? atEnd : continued;
    }

    /// <summary>The limit at the end.</summary>
    public Wide End { get; }

    public Wide Value(Wide v) => v.Sign <= 0 ? End : v >= reach ? value(ray.At(v)) : Continue(v);

    public Wide Slope(Wide v) => v >= reach ? slope(ray.At(v)) : slope(ray.At(reach)) * WideMath.Pow(v / reach, power - 1);

    /// <summary>The v at which the value is x: bisection for the octave, then Newton's method inside a bracket.</summary>
    public Wide Solve(Wide x)
    {
        long inner = -4 * Arm.Horizon, outer = 0;
        if (Excess(Wide.Scale(length, inner), x).Sign >= 0)
        {
            return 0;
        }

        while (outer - inner > 1)
        {
            long middle = outer > -UsualOctaves && inner < -2 * UsualOctaves ? -UsualOctaves : (inner + outer) / 2;
            (inner, outer) = Excess(Wide.Scale(length, middle), x).Sign < 0 ? (middle, outer) : (inner, middle);
        }

        Wide low = Wide.Scale(length, inner), high = Wide.Scale(length, outer);
        Wide v = (low + high) / 2;
        Wide previousStep = high;
        for (int i = 0; i < NewtonSteps; i++)
        {
            Wide excess = Excess(v, x), step = excess / Slope(v);
            if (Wide.Abs(step) <= LastStep * v)
            {
                return v - step;
            }

            (low, high) = excess.Sign < 0 ? (v, high) : (low, v);

            // Down a steep power such as u^500 the steps hardly shrink, and halving is quicker.
            v = v - step > low && v - step <= high && 2 * Wide.Abs(step) < previousStep ? v - step : (low + high) / 2;
            previousStep = Wide.Abs(step);
        }

        return v;
    }

    private Wide Excess(Wide v, Wide x) => ray.Sign * (Value(v) - x);

    private Wide Continue(Wide v)
    {
        Wide logarithm = WideMath.Log(v / reach), u = ray.At(reach);
        Wide change = reach * slope(u) * (power.IsZero ? logarithm : WideMath.Expm1(power * logarithm) / power);
        return value(u) + (change.IsNaN ? 0 : ray.Sign * change);
    }

    /// <summary>Whether a small step in v moves the value by what the slope says, or both are lost beside the value itself.</summary>
    private bool KeepsDigits(Wide v)
    {
        Wide x = value(ray.At(v)), step = Wide.Scale(v, -StepOctaves);
        Wide moved = ray.Sign * (value(ray.At(v + step)) - x), expected = step * slope(ray.At(v));
        return Wide.Abs(moved - expected) <= SlopeAgreement * expected;
    }
}
