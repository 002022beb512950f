using System.Runtime.CompilerServices;

namespace Variates.Compiler.Programs;

/// <summary>
/// How a curve is stored: its median, then a few polynomials of high degree for each octave of the nearer tail, from 2^-53 up.
/// Each is in powers of the tail's distance from its start, as a fraction of the octave.
/// </summary>
/// <param name="Bits">An octave of each tail has 2^Bits series.</param>
/// <param name="Terms">The coefficients of one series.</param>
/// <param name="Odd">True if only the lower tail is kept, for a law symmetric about 0. Otherwise lower and upper alternate.</param>
internal readonly record struct SeriesShape(int Bits, int Terms, bool Odd)
{
    /// <summary>The octaves from 2^-53 up to 1/2.</summary>
    public const int Octaves = 52;

    public const int Median = 0;

    /// <summary>The series of one tail.</summary>
    public int Count => Octaves << Bits;

    /// <summary>The doubles that are stored.</summary>
    public int Length => Start(Count, upper: false);

    /// <summary>Returns the sum of a series less its constant term. Kept apart from that, it keeps its digits far from 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe double Rise(double* series, double t)
    {
        // The number of terms is even. Summing odd and even powers apart halves the chain of dependent operations.
        double square = t * t, odd = series[Terms - 1], even = 0;
        for (int power = Terms - 2; power > 0; power -= 2)
        {
            even = (even + series[power]) * square;
            odd = (odd * square) + series[power - 1];
        }

        return (odd * t) + even;
    }

    /// <summary>Where a series starts in the stored doubles.</summary>
    public int Start(int index, bool upper) => 1 + (Terms * (Odd ? index : (2 * index) + (upper ? 1 : 0)));
}
