// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using static Variates.Kernels.OneLane;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>
/// The series and the continued fraction of the incomplete gamma and beta functions. Each lane stops adding terms when its own
/// have become negligible, so its bits do not depend on its neighbours.
/// </summary>
internal static class Expansions
{
    /// <summary>No caller's arguments need half as many rounds. The bound ends the loops for arguments that are invalid.</summary>
    private const int MostRounds = 1000;

    /// <summary>The sum of x^n / ((shape + 1) ... (shape + n)). Times x^shape exp(-x) / Gamma(shape + 1) it is the gamma CDF.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V GammaSeries(V shape, V x, V negligible)
    {
        V fourthPower = x * x * (x * x);
        V sum = Create(1.0);
        V term = Create(1.0);
        V count = Create(0.0);
        for (int round = 0; round < MostRounds && Asymptotics.Any(term); round++)
        {
            // Four terms over one denominator, since a division costs as much as all the rest.
            count += Create(4.0);
            V last = shape + count;
            V lastTwo = last * (last - Create(1.0));
            V lastThree = lastTwo * (last - Create(2.0));
            V inverse = Create(1.0) / (lastThree * (last - Create(3.0)));
            sum += term * (inverse * (x * (lastThree + (x * (lastTwo + (x * (last + x)))))));
            term *= inverse * fourthPower;
            term = BitwiseAnd(LessThan(sum * negligible, term), term);
        }

        return sum;
    }

    /// <summary>
    /// The continued fraction of DiDonato and Morris, by Steed's method: x^a (1 - x)^b / B(a, b) over it is the beta CDF.
    /// It converges quickly up to about the mean. With x = 0 it gives the CDF of the gamma law at <paramref name="bx"/>.
    /// </summary>
    /// <param name="a">The first shape.</param>
    /// <param name="bx">The second shape times x.</param>
    /// <param name="x">The value of the variable.</param>
    /// <param name="shortfall">a - (a + b) x, which the caller computes without cancellation.</param>
    /// <param name="negligible">The relative size of the last term.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V BetaFraction(V a, V bx, V x, V shortfall, double negligible)
    {
        V one = Create(1.0);
        V inverse = one / (a + one);
        V value = a * inverse * (shortfall + one);
        V m = Create(0.0);
        V quotient = Create(0.0);
        V carry = Create(-1.0);
        V open = LessThan(m, one);
        for (int round = 0; round < MostRounds && Asymptotics.Any(open); round++)
        {
            V before = a + m;
            m += one;
            V falling = m * inverse * (bx - (m * x));
            V numerator = before * inverse * falling * ((before * x) + bx);
            inverse = one / (a + (m + m + one));
            V denominator = m + falling + ((a + m) * inverse * (shortfall + one + (m * (Create(2.0) - x))));

            quotient = one / (denominator + (numerator * quotient));
            V change = BitwiseAnd(open, numerator * carry * quotient);
            value -= change;
            carry = -change * quotient;
            open = LessThan(Abs(value) * negligible, Abs(change));
        }

        return value;
    }
}
