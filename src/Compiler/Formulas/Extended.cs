using Variates.Compiler.Numerics;

namespace Variates.Compiler.Formulas;

/// <summary>
/// A value that may be beyond even a wide number, such as exp(1e300), with the logarithm of its size. It settles
/// 0 * inf and inf / inf in the far tails of a formula.
/// </summary>
internal readonly struct Extended
{
    private readonly Wide log;

    private Extended(Wide value, int sign, Wide log)
    {
        Value = value;
        Sign = sign;
        this.log = log;
    }

    /// <summary>The nearest wide number, which may be 0 or infinite.</summary>
    public Wide Value { get; }

    public int Sign { get; }

    public bool IsBeyond => Value.IsZero ? Sign != 0 : !Value.IsFinite && !Value.IsNaN;

    public Wide Log => IsBeyond ? log : WideMath.Log(Wide.Abs(Value));

    public static implicit operator Extended(Wide value) => new(value, value.Sign, Wide.PositiveInfinity);

    public static Extended operator -(Extended a) => new(-a.Value, -a.Sign, a.log);

    public static Extended operator *(Extended a, Extended b) => FromLog(a.Sign * b.Sign, a.Log + b.Log);

    public static Extended operator /(Extended a, Extended b) => FromLog(b.Sign == 0 ? a.Sign : a.Sign * b.Sign, a.Log - b.Log);

    public static Extended operator +(Extended a, Extended b)
    {
        if (a.Sign == 0 || b.Sign == 0 || (a.Value.IsFinite && b.Value.IsFinite && !(a.IsBeyond && b.IsBeyond)))
        {
            return a.Sign == 0 ? b : b.Sign == 0 ? a : Rounding.Add(a.Value, b.Value);
        }

        (Extended large, Extended small) = a.Log >= b.Log ? (a, b) : (b, a);
        return !large.Log.IsFinite && (a.Sign == b.Sign || large.Value.IsZero)
            ? large
            : FromLog(large.Sign, large.Log + WideMath.Log1p(a.Sign * b.Sign * WideMath.Exp(small.Log - large.Log)));
    }

    public static Extended FromLog(int sign, Wide log) =>
        new(log.IsNaN ? log : sign == 0 ? Wide.Zero : sign * WideMath.Exp(log), sign, log);

    public static Extended Power(Extended a, Wide exponent) =>
        a.Sign < 0 && !Rounding.IsWhole(exponent) ? Wide.NaN
        : exponent.IsZero ? Wide.One
        : FromLog(a.Sign < 0 && !Rounding.IsEven(exponent) ? -1 : 1, a.Log * exponent);
}
