using System.Runtime.CompilerServices;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>
/// A double with a bound on its error, as in ball arithmetic. Overflow, underflow and cancellation all show as a large radius,
/// which tells the caller to compute the value again in wide numbers.
/// </summary>
internal readonly struct Ball(double value, double radius)
{
    /// <summary>The relative error of one rounding, 2^-53, with room for the rounding of the radius itself.</summary>
    public const double Roundoff = 1.2e-16;

    /// <summary>More than a result can lose to underflow.</summary>
    public const double Underflow = 1e-305;

    public readonly double Value = value;
    public readonly double Radius = radius;

    /// <summary>A value that doubles cannot give.</summary>
    public static Ball Unknown => new(double.NaN, double.PositiveInfinity);

    /// <summary>Whether the true value is certainly positive, certainly negative or exactly 0.</summary>
    public bool HasCertainSign => Math.Abs(Value) > Radius || (Value == 0 && Radius == 0);

    /// <summary>The radius as a share of the least size that the true value can have; infinite if that is 0.</summary>
    public double RelativeRadius => Math.Abs(Value) > Radius ? Radius / (Math.Abs(Value) - Radius) : double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Ball(double exact) => new(exact, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ball operator -(Ball a) => new(-a.Value, a.Radius);

    /// <summary>The rounding error of a sum is known exactly, so sums of integers keep a radius of 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ball operator +(Ball a, Ball b)
    {
        double sum = a.Value + b.Value;
        return new(sum, a.Radius + b.Radius + Math.Abs(DoubleDouble.SumError(a.Value, b.Value, sum)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ball operator -(Ball a, Ball b) => a + -b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ball operator *(Ball a, Ball b)
    {
        double product = a.Value * b.Value;
        double inherited = (Math.Abs(a.Value) * b.Radius) + ((Math.Abs(b.Value) + b.Radius) * a.Radius);
        return product == 0 && (a.IsExactlyZero || b.IsExactlyZero) ? new(product, inherited) : Rounded(product, inherited);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ball operator /(Ball a, Ball b)
    {
        double quotient = a.Value / b.Value, leastDivisor = Math.Abs(b.Value) - b.Radius;
        return leastDivisor > 0 ? Rounded(quotient, (a.Radius + (Math.Abs(quotient) * b.Radius)) / leastDivisor) : Unknown;
    }

    /// <summary>The result of an operation that rounds a number of times, given the error that its operands cause.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ball Rounded(double value, double inherited, double roundings = 1) =>
        new(value, inherited + (Math.Abs(value) * (roundings * Roundoff)) + Underflow);

    public static Ball Of(Wide exact)
    {
        double value = (double)exact;
        return exact == value ? value : new Ball(value, Math.Abs((double)(exact - value)) + Underflow);
    }

    /// <summary>Whether the error is within a share of the value, or within an absolute allowance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsWithin(double share, double allowance = 0) =>
        Radius <= (share * Math.Abs(Value)) + allowance && Radius < double.PositiveInfinity && !double.IsNaN(Value);

    private bool IsExactlyZero => Value == 0 && Radius == 0;
}
