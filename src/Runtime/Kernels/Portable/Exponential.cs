// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using static Variates.Kernels.Bits64.Lanes;
using static Variates.Kernels.OneLane;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>
/// Exponentials and logarithms to about 2 ulp, with no branch and no fused multiply-add. Each polynomial is the Chebyshev
/// interpolant of the function named above it, summed by Estrin's scheme.
/// </summary>
internal static class Exponential
{
    // Adding 1.5 * 2^52 rounds to an integer and leaves that integer in the low bits.
    private const double Rounder = 6755399441055744;
    private const double Bias = 1023;
    private const double Log2OfE = 1.4426950408889634;

    // ln 2 in two parts; the first has 32 bits, so that its product with an exponent is exact.
    private const double Ln2High = 0.6931471803691238;
    private const double Ln2Low = 1.9082149292705877e-10;

    // Past these, exp is infinite, exp is 0, and expm1 is -1.
    private const double Overflow = 710;
    private const double Underflow = -746;
    private const double Saturation = -40;

    private const double LeastNormal = 2.2250738585072014e-308;
    private const double TwoTo52 = 4503599627370496;
    private const ulong SqrtHalfBits = 0x3FE6A09E667F3BCD;
    private const ulong OneBits = 0x3FF0000000000000;
    private const ulong MantissaMask = 0x000FFFFFFFFFFFFF;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Exp(V x)
    {
        V bounded = Lesser(Create(Overflow), Greater(Create(Underflow), x));
        V n = (bounded * Create(Log2OfE)) + Create(Rounder) - Create(Rounder);

        // 2^n is applied in two halves, so that overflow and gradual underflow come from the last product.
        V half = (n * Create(0.5)) + Create(Rounder + Bias);
        V rest = n - (half - Create(Rounder + Bias)) + Create(Rounder + Bias);
        return (Create(1.0) + ReducedExpm1(bounded, n)) * (half.AsUInt64() << 52).AsDouble() * (rest.AsUInt64() << 52).AsDouble();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Expm1(V x)
    {
        V bounded = Lesser(Create(Overflow), Greater(Create(Saturation), x));
        V n = (bounded * Create(Log2OfE)) + Create(Rounder) - Create(Rounder);

        // 2^1024 is no double, so a positive n keeps one factor of 2 for the end.
        V kept = BitwiseAnd(LessThan(Create(0.0), n), Create(1.0));
        V power = ((n - kept + Create(Rounder + Bias)).AsUInt64() << 52).AsDouble();
        return ((power * ReducedExpm1(bounded, n)) + (power - (Create(1.0) - (kept * Create(0.5))))) * (Create(1.0) + kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Log(V x)
    {
        // x = 2^n (1 + f) with 1 + f between the square roots of 1/2 and 2; a subnormal x is scaled up first.
        V subnormal = LessThan(x, Create(LeastNormal));
        var bits = ConditionalSelect(subnormal, x * Create(TwoTo52), x).AsUInt64() + Create(OneBits - SqrtHalfBits);
        V n = BitwiseOr((bits >> 52).AsDouble(), Create(TwoTo52))
            - ConditionalSelect(subnormal, Create(TwoTo52 + Bias + 52), Create(TwoTo52 + Bias));
        V f = ((bits & Create(MantissaMask)) + Create(SqrtHalfBits)).AsDouble() - Create(1.0);
        V s = f / (Create(2.0) + f);
        V z = s * s;
        V z2 = z * z;

        // (2 atanh(s) / s - 2) / z. As 2s = f - sf, log(1 + f) = f - s (f - z * this).
        V p0 = Create(0.666666666666667) + (Create(0.3999999999989889) * z);
        V p2 = Create(0.28571428626253836) + (Create(0.22222211089379496) * z);
        V p4 = Create(0.1818289243253687) + (Create(0.15331611722055008) * z);
        V p6 = Create(0.14617807153417325);
        V series = p0 + (p2 * z2) + ((p4 + (p6 * z2)) * (z2 * z2));
        V finite = (n * Create(Ln2High)) + (f - ((s * (f - (z * series))) - (n * Create(Ln2Low))));

        // A true comparison is all ones, which is a NaN.
        V special =
            ConditionalSelect(LessThanOrEqual(x, Create(0.0)), BitwiseOr(LessThan(x, Create(0.0)), Create(double.NegativeInfinity)), x);
        return ConditionalSelect(BitwiseAnd(LessThan(Create(0.0), x), LessThan(x, Create(double.PositiveInfinity))), finite, special);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Log1p(V x)
    {
        // The first-order term for what 1 + x rounded away; it is NaN, and dropped, at -1 and at infinity.
        V sum = Create(1.0) + x;
        V correction = (x - (sum - Create(1.0))) / sum;
        return Log(sum) + BitwiseAnd(LessThan(correction, Create(1.0)), correction);
    }

    /// <summary>Returns exp(x - n ln 2) - 1, for the n nearest to x / ln 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V ReducedExpm1(V x, V n)
    {
        V r = x - (n * Create(Ln2High)) - (n * Create(Ln2Low));
        V r2 = r * r;
        V r4 = r2 * r2;

        // (exp(r) - 1 - r) / r^2
        V p0 = Create(0.5) + (Create(0.1666666666666667) * r);
        V p2 = Create(0.04166666666666667) + (Create(0.008333333333326084) * r);
        V p4 = Create(0.0013888888888883711) + (Create(0.0001984126987500228) * r);
        V p6 = Create(2.480158732567746e-05) + (Create(2.755725517000089e-06) * r);
        V p8 = Create(2.755727347871858e-07) + (Create(2.5105312729622103e-08) * r);
        V p10 = Create(2.09147553258932e-09);
        return r + (r2 * (p0 + (p2 * r2) + ((p4 + (p6 * r2) + ((p8 + (p10 * r2)) * r4)) * r4)));
    }
}
