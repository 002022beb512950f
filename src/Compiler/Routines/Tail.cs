using static Variates.Compiler.Numerics.DoubleMath;

namespace Variates.Compiler.Routines;

/// <summary>A number that is not negative, as a factor times exp of an exponent, so that its logarithm outlasts underflow.</summary>
internal readonly record struct Scaled(double Factor, double Exponent)
{
    public double Value => Exponent == 0 ? Factor : Math.Abs(Exponent) < QuickExp.Reach ? Factor * QuickExp.Of(Exponent) : Exp(Logarithm);

    public double Logarithm => Factor == 1 ? Exponent : Log(Factor) + Exponent;

    public static Scaled FromLog(double logarithm) => new(1, logarithm);

    public Scaled Times(double factor)
    {
        double product = Factor * factor;
        return Magnitude.IsPlain(product) ? new(product, Exponent) : FromLog(Logarithm + Log(factor));
    }

    public Scaled Over(double divisor)
    {
        double quotient = Factor / divisor;
        return Magnitude.IsPlain(quotient) ? new(quotient, Exponent) : FromLog(Logarithm - Log(divisor));
    }
}

/// <summary>
/// A value of a CDF, held as one of its two tails, from which the other follows. Whoever makes one gives the tail that is
/// not close to 1, or gives a pure exponent, whose complement keeps its digits.
/// </summary>
internal readonly record struct Tail(Scaled Size, bool IsUpper)
{
    /// <summary>Below this logarithm, 1 - exp(-h) is h to the last digit.</summary>
    private const double LogOfNegligible = -40;

    /// <summary>The CDF below the support.</summary>
    public static Tail None => Below(0);

    /// <summary>The CDF above the support.</summary>
    public static Tail All => Above(0);

    /// <summary>P(X &lt;= x).</summary>
    public double Lower => IsUpper ? Complement : Size.Value;

    /// <summary>P(X &gt; x).</summary>
    public double Upper => IsUpper ? Size.Value : Complement;

    public double LogLower => IsUpper ? LogComplement : Size.Logarithm;

    public double LogUpper => IsUpper ? Size.Logarithm : LogComplement;

    /// <summary>The value for a variable that falls where this one rises.</summary>
    public Tail Mirrored => new(Size, !IsUpper);

    /// <summary>The cumulative hazard, -log P(X &gt; x).</summary>
    public Magnitude Hazard => !IsUpper && Size.Value < Magnitude.Least ? Magnitude.FromLog(Size.Logarithm) : Magnitude.Of(-LogUpper);

    private double Complement => Size.Factor == 1 ? 0 - Expm1(Size.Exponent) : Math.Max(0, 1 - Size.Value);

    private double LogComplement => Size.Value is var size && size < 0.5 ? Log1p(-size) : Log(Complement);

    public static Tail Below(double factor, double exponent = 0) => new(new(factor, exponent), IsUpper: false);

    public static Tail Above(double factor, double exponent = 0) => new(new(factor, exponent), IsUpper: true);

    public static Tail OfUniform(double u) => u <= 0.5 ? Below(u) : Above(1 - u);

    /// <summary>Keeps the smaller of two tails that are both known.</summary>
    public static Tail OfBoth(double lower, double upper) => lower <= upper ? Below(lower) : Above(upper);

    public static Tail OfLogs(double logLower, double logUpper) => logLower <= logUpper ? Below(1, logLower) : Above(1, logUpper);

    public static Tail OfHazard(Magnitude hazard) =>
        hazard.Value < Magnitude.Least && hazard.Logarithm < LogOfNegligible ? Below(1, hazard.Logarithm) : Above(1, -hazard.Value);

    /// <summary>The same value, held as its smaller tail.</summary>
    public Tail Nearer() => Size.Value <= 0.5 ? this : new(new(Complement, 0), !IsUpper);

    /// <summary>How far this CDF is above a target, as a difference of logarithms of the target's own tail.</summary>
    public double Excess(Tail target) => target.IsUpper ? target.Size.Logarithm - LogUpper : LogLower - target.Size.Logarithm;
}
