using System.Runtime.CompilerServices;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Routines;

/// <summary>
/// The exponential for the densities that cost little else. A table leaves a short polynomial, and the caller has ruled out overflow.
/// Like <see cref="DoubleMath.Exp"/> it is good to about 1 ulp, and has the same bits on every system.
/// </summary>
internal static class QuickExp
{
    /// <summary>The size that an argument must stay below.</summary>
    public const double Reach = 700;

    private const int StepBits = 6, Steps = 1 << StepBits, MantissaBits = 52;

    /// <summary>Adding 1.5 * 2^52 rounds to an integer, and leaves that integer in the low bits.</summary>
    private const double Rounder = 6755399441055744;

    // ln 2 as a head of 32 bits, whose multiples are exact, and the rest.
    private const double Ln2Head = 0.6931471803691238;
    private const double Ln2Rest = 1.9082149292705877e-10;

    /// <summary>The bits of 2^(i / Steps).</summary>
    private static readonly long[] Powers =
        [.. Enumerable.Range(0, Steps).Select(i => BitConverter.DoubleToInt64Bits((double)WideMath.Exp(WideMath.Ln2 * i / Steps)))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(double x)
    {
        double shifted = (x * (Steps / (Ln2Head + Ln2Rest))) + Rounder;
        long steps = BitConverter.DoubleToInt64Bits(shifted);
        double rounded = shifted - Rounder;
        double r = x - (rounded * (Ln2Head / Steps)) - (rounded * (Ln2Rest / Steps));
        double power = BitConverter.Int64BitsToDouble(Powers[steps & (Steps - 1)] + (steps >> StepBits << MantissaBits));

        // Taylor's series of exp(r) - 1, whose next term is below 4e-17.
        double square = r * r;
        double growth = r + (square * (0.5 + (r * (1.0 / 6)) + (square * ((1.0 / 24) + (r * (1.0 / 120))))));
        return power + (power * growth);
    }
}
