// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using static Variates.Kernels.OneLane;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>
/// Inverts a CDF that is straight between knots. A knot is a level and an edge. A level is the CDF up to 1/2, and the CDF less 1
/// above that, so that both tails keep their digits.
/// </summary>
internal static unsafe class Bins
{
    /// <summary>Inverts whole vectors of uniforms, each in the bin that starts at its byte offset. Returns how many that was.</summary>
    [MethodImpl(Compilation.Loop)]
    public static int Invert(byte* knots, long* offsets, double* uniforms, double* into, int length)
    {
        int width = sizeof(V) / sizeof(double), done = 0;
        for (; done <= length - width; done += width)
        {
            ShortRows.LoadFour(knots, offsets + done, out V startLevel, out V from, out V endLevel, out V to);
            *(V*)(into + done) = At(*(V*)(uniforms + done), startLevel, from, endLevel, to);
        }

        return done;
    }

    /// <summary>Measures from the knot on the side of the nearer tail, where rounding then costs only a few ulp of that tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V At(V u, V startLevel, V from, V endLevel, V to)
    {
        V isUpper = LessThanOrEqual(Create(0.5), u);
        V level = u - BitwiseAnd(isUpper, Create(1.0));

        // The bin that holds the median has a level on each side, and each is measured to 1/2.
        V holdsMedian = BitwiseAnd(LessThanOrEqual(Create(0.0), startLevel), LessThanOrEqual(endLevel, Create(0.0)));
        V median = BitwiseAnd(holdsMedian, Create(0.5));
        V probability = endLevel + median + (median - startLevel);
        V share = (level - ConditionalSelect(isUpper, endLevel, startLevel)) / probability;

        // The way is gone in two halves, since a bin's width may overflow.
        V half = share * ((Create(0.5) * to) - (Create(0.5) * from));
        V draw = ConditionalSelect(isUpper, to, from) + half + half;
        return Lanes.Lesser(Lanes.Greater(draw, from), to);
    }
}
