// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using static Variates.Kernels.Bits64.Lanes;
using static Variates.Kernels.OneLane;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>
/// Sine, cosine and arctangent to about 3 ulp, with no branch and no fused multiply-add. Past 4e8 the sine and cosine
/// are those of an argument an ulp or so away. The polynomials are Chebyshev interpolants.
/// </summary>
internal static class Circular
{
    // Adding 1.5 * 2^52 rounds to an integer and leaves that integer in the low bits.
    private const double Rounder = 6755399441055744;
    private const double InversePi = 0.3183098861837907;

    // Cody and Waite's reduction: pi in parts of 25 bits, whose products with a count of half turns are exact.
    private const double Pi1 = 3.1415926218032837;
    private const double Pi2 = 3.1786509424591713e-08;
    private const double Pi3 = 1.2246467864107189e-16;
    private const double Pi4 = 1.27366343270219e-24;

    private const double TanOfEighthPi = 0.41421356237309503;
    private const double TanOfThreeEighthsPi = 2.414213562373095;
    private const ulong SignBit = 1UL << 63;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Sin(V x)
    {
        V rounded = (x * Create(InversePi)) + Create(Rounder);
        return ReducedSin(x, rounded - Create(Rounder), rounded);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Cos(V x)
    {
        V rounded = (x * Create(InversePi)) + Create(0.5) + Create(Rounder);
        return ReducedSin(x, rounded - Create(Rounder) - Create(0.5), rounded);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Atan(V x)
    {
        // atan(a) is pi/4 + atan((a - 1) / (a + 1)), and pi/2 + atan(-1 / a).
        V a = Abs(x);
        V middle = LessThan(Create(TanOfEighthPi), a);
        V far = LessThan(Create(TanOfThreeEighthsPi), a);
        V numerator = ConditionalSelect(far, Create(-1.0), a - BitwiseAnd(middle, Create(1.0)));
        V r = numerator / ConditionalSelect(far, a, Create(1.0) + BitwiseAnd(middle, a));
        V z = r * r;
        V z2 = z * z;
        V z4 = z2 * z2;

        // (atan(r) / r - 1) / z
        V p0 = Create(-0.3333333333333333) + (Create(0.1999999999999548) * z);
        V p2 = Create(-0.14285714284657894) + (Create(0.11111111014561013) * z);
        V p4 = Create(-0.09090904549884611) + (Create(0.07692182535116648) * z);
        V p6 = Create(-0.06664502215671447) + (Create(0.058580687568615106) * z);
        V p8 = Create(-0.05085030492810941) + (Create(0.03921955253255129) * z);
        V p10 = Create(-0.019162068915902577);
        V series = p0 + (p2 * z2) + ((p4 + (p6 * z2) + ((p8 + (p10 * z2)) * z4)) * z4);
        V angle = BitwiseAnd(middle, Create(Math.PI / 4)) + BitwiseAnd(far, Create(Math.PI / 4)) + (r + (r * z * series));
        return (angle.AsUInt64() ^ (x.AsUInt64() & Create(SignBit))).AsDouble();
    }

    /// <summary>Returns sin(x - turns * pi), negated if the last bit of <paramref name="parity"/> is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V ReducedSin(V x, V turns, V parity)
    {
        V reduced = x - (turns * Create(Pi1)) - (turns * Create(Pi2)) - (turns * Create(Pi3)) - (turns * Create(Pi4));

        // Only a huge x, whose reduction has no digits left, is cut off here.
        V r = Lesser(Create(2.0), Greater(Create(-2.0), reduced));
        V z = r * r;
        V z2 = z * z;

        // (sin(r) / r - 1) / z
        V p0 = Create(-0.16666666666666666) + (Create(0.008333333333333316) * z);
        V p2 = Create(-0.00019841269841254885) + (Create(2.7557319219139183e-06) * z);
        V p4 = Create(-2.505210761393476e-08) + (Create(1.6058977114074673e-10) * z);
        V p6 = Create(-7.643963965925357e-13) + (Create(2.731365867494017e-15) * z);
        V sine = r + (r * z * (p0 + (p2 * z2) + ((p4 + (p6 * z2)) * (z2 * z2))));
        return (Lesser(Create(1.0), Greater(Create(-1.0), sine)).AsUInt64() ^ (parity.AsUInt64() << 63)).AsDouble();
    }
}
