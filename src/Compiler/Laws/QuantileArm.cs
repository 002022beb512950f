using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;

namespace Variates.Compiler.Laws;

/// <summary>
/// A quantile formula as a function of the distance v of u from one end of its range. Nearer to the end than the formula
/// keeps its digits (tan(pi * (u - 0.5)) loses them by 1e-32), it is continued as a power law.
/// </summary>
internal sealed class QuantileArm
{
    private const int NewtonSteps = 140;
    private const int SafeOctaves = 40;

    private readonly Func<Wide, Wide> value;
    private readonly Func<Wide, Wide> slope;
    private readonly Ray ray;
    private readonly Wide length;
    private readonly Wide reach;
    private readonly Wide power;

    public QuantileArm(Func<Wide, Wide> value, Func<Wide, Wide> slope, Ray ray, Wide length)
    {
        (this.value, this.slope, this.ray, this.length) = (value, slope, ray, length);
        Wide good = Wide.Scale(length, -24 - SafeOctaves), deepest = Wide.Scale(length, -960);
        bool exact = (ray.Anchor.IsZero || ray.Anchor == 1) && KeepsDigits(Wide.Scale(length, -128)) && KeepsDigits(deepest);
        reach = exact ? deepest : good;
        Wide ratio = slope(ray.At(16 * reach)) / slope(ray.At(reach));
        power = ratio.IsFinite && ratio.Sign > 0 ? 1 + (WideMath.Log(ratio) / WideMath.Log(16)) : 1;
        power = Wide.Abs(power) < PowerPanel.Margin ? 0 : power;
        Wide atEnd = value(ray.Anchor), continued = Continue(0);
        bool agree = Wide.Abs(atEnd - continued) <= 1e-9 * Wide.Abs(Value(length) - continued);
        End = (exact && !atEnd.IsFinite && atEnd.Sign == -ray.Sign) || (continued.IsFinite && agree) ? atEnd : continued;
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
            long middle = outer > -32 && inner < -64 ? -32 : (inner + outer) / 2;
            (inner, outer) = Excess(Wide.Scale(length, middle), x).Sign < 0 ? (middle, outer) : (inner, middle);
        }

        Wide low = Wide.Scale(length, inner), high = Wide.Scale(length, outer), v = (low + high) / 2, last = high;
        for (int i = 0; i < NewtonSteps; i++)
        {
            Wide excess = Excess(v, x), step = excess / Slope(v);
            if (Wide.Abs(step) <= 1e-16 * v)
            {
                return v - step;
            }

            (low, high) = excess.Sign < 0 ? (v, high) : (low, v);

            // Down a steep power such as u^500 the steps hardly shrink, and halving is quicker.
            v = v - step > low && v - step <= high && 2 * Wide.Abs(step) < last ? v - step : (low + high) / 2;
            last = Wide.Abs(step);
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
        Wide x = value(ray.At(v)), step = Wide.Scale(v, -24);
        Wide moved = ray.Sign * (value(ray.At(v + step)) - x), expected = step * slope(ray.At(v));
        return Wide.Abs(moved - expected) <= 1e-4 * expected;
    }
}
