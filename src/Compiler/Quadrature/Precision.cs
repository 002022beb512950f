using Variates.Compiler.Numerics;

namespace Variates.Compiler.Quadrature;

/// <summary>
/// How closely a law is integrated. A panel is right to <paramref name="Relative"/> of its least density, unless its
/// error is below <paramref name="Depth"/> of the total. <paramref name="Moments"/> also follows what the variance needs.
/// </summary>
internal sealed record Precision(double Relative, Wide Depth, bool Moments = false)
{
    /// <summary>How many octaves into a tail the accuracy of a sampler matters: the 53 of the least u, and three to spare.</summary>
    public const int DrawnOctaves = 56;

    /// <summary>About what a Chebyshev series in doubles can hold.</summary>
    private const double Finest = 4e-15;

    /// <summary>The relative error aimed at unless a tolerance asks for less. It leaves a series some room above its rounding.</summary>
    private const double Usual = 1e-13;

    /// <summary>Quadrature takes only this part of a sampler's tolerance, and leaves the rest to inversion.</summary>
    private const double ToleranceParts = 50;

    /// <summary>The least double is 2^-1074, and a tail of that size must still be right to 1e-13, which is 2^-43.</summary>
    private const int QueriedOctaves = 1120;

    /// <summary>For the CDF and quantile at run time, down to the least double.</summary>
    public static Precision Queries { get; } = new(Usual, Wide.Scale(1, -QueriedOctaves));

    /// <summary>Whether only the error in proportion to the total matters.</summary>
    public bool IsAbsolute => Depth >= Relative;

    /// <summary>For a sampler whose error is bounded in proportion to the tail, out to u = 2^-53.</summary>
    public static Precision ForTails(double tolerance)
    {
        double relative = Math.Max(Finest, Math.Min(Usual, tolerance / ToleranceParts));
        return new(relative, Wide.Scale(relative, -DrawnOctaves), Moments: true);
    }

    public static Precision Absolute(double error) => new(Math.Max(Finest, error), Math.Max(Finest, error));
}
