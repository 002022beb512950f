using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Proofs;

/// <summary>The signs that a formula may take.</summary>
[Flags]
internal enum Signs
{
    None = 0,
    Negative = 1,
    Zero = 2,
    Positive = 4,
    NotPositive = Negative | Zero,
    NotNegative = Zero | Positive,
    Any = Negative | Zero | Positive,
}

/// <summary>Something known to hold: <paramref name="Formula"/> has one of these signs.</summary>
internal readonly record struct Fact(Expr Formula, Signs Signs);

/// <summary>The rules of signs in sums, products and powers.</summary>
internal static class SignArithmetic
{
    public static Signs Of(Wide value) => value.IsNaN ? Signs.Any : (Signs)(1 << (value.Sign + 1));

    public static Signs Of(Interval bounds) => bounds.IsEmpty
        ? Signs.Any
        : When(bounds.Low.Sign < 0, Signs.Negative) | When(bounds.HasZero, Signs.Zero) | When(bounds.High.Sign > 0, Signs.Positive);

    public static bool May(this Signs signs, Signs some) => (signs & some) != 0;

    public static bool IsMixed(this Signs signs) => signs.May(Signs.Negative) && signs.May(Signs.Positive);

    public static Signs Negated(this Signs signs) =>
        (signs & Signs.Zero) | When(signs.May(Signs.Negative), Signs.Positive) | When(signs.May(Signs.Positive), Signs.Negative);

    public static Signs Times(this Signs a, Signs b) =>
        When(a.May(Signs.Positive), b) | When(a.May(Signs.Negative), b.Negated()) | (a & Signs.Zero);

    public static Signs Plus(this Signs a, Signs b) => (a | b).IsMixed() ? Signs.Any : ((a | b) & ~Signs.Zero) | (a & b & Signs.Zero);

    /// <summary>The signs of a power. One that is not whole needs a base that is not negative.</summary>
    public static Signs Raised(this Signs signs, Wide exponent)
    {
        Signs result = IsOdd(exponent) ? signs : Signs.Positive | (signs & Signs.Zero);
        return exponent.Sign < 0 && result != Signs.Zero ? result & ~Signs.Zero : result;
    }

    public static bool IsOdd(Wide exponent) => Rounding.IsWhole(exponent) && !Rounding.IsEven(exponent);

    private static Signs When(bool condition, Signs signs) => condition ? signs : Signs.None;
}
