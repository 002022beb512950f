using static Variates.Compiler.Numerics.DoubleMath;

namespace Variates.Compiler.Routines;

/// <summary>
/// A number that is not negative, and that keeps its logarithm where a double underflows or overflows. A gamma variable of
/// shape 1e-4 is mostly below 1e-308, while its thousandth root is an everyday number.
/// </summary>
internal readonly struct Magnitude
{
    /// <summary>The plain range leaves room for a moderate factor before a double loses digits.</summary>
    public const double Least = 1e-290;

    private const double Greatest = 1e290;

    private readonly double extremeLogarithm;

    private Magnitude(double value, double extremeLogarithm)
    {
        Value = value;
        this.extremeLogarithm = extremeLogarithm;
    }

    public double Value { get; }

    public double Logarithm => IsPlain(Value) ? Log(Value) : extremeLogarithm;

    public Magnitude Reciprocal => IsPlain(Value) ? Of(1 / Value) : FromLog(-extremeLogarithm);

    /// <summary>log(1 + this).</summary>
    public double LogOfOneMore => Value > Greatest ? extremeLogarithm : Log1p(Value);

    /// <summary>this / (1 + this): the probability of which this is the odds.</summary>
    public double Share => Value > Greatest ? 1 : Value / (1 + Value);

    public static bool IsPlain(double value) => value is >= Least and <= Greatest;

    public static Magnitude Of(double value) => new(value, IsPlain(value) ? 0 : Log(value));

    public static Magnitude FromLog(double logarithm) => new(Exp(logarithm), logarithm);

    public Magnitude Times(double factor)
    {
        double product = Value * factor;
        return factor == 1 ? this : IsPlain(Value) && IsPlain(product) ? Of(product) : FromLog(Logarithm + Log(factor));
    }

    public Magnitude Over(double divisor)
    {
        double quotient = Value / divisor;
        return divisor == 1 ? this : IsPlain(Value) && IsPlain(quotient) ? Of(quotient) : FromLog(Logarithm - Log(divisor));
    }

    public Magnitude Power(double exponent) => exponent switch
    {
        1 => this,
        -1 => Reciprocal,
        2 when IsPlain(Value) => Times(Value),
        0.5 when IsPlain(Value) => Of(Math.Sqrt(Value)),
        _ => FromLog(exponent * Logarithm),
    };
}
