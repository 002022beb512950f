using Variates.Compiler.Numerics;

namespace Variates.Compiler.Quadrature;

/// <summary>
/// How closely a law is integrated. A panel is right to <paramref name="Relative"/> of its least density, unless its
/// error is below <paramref name="Depth"/> of the total. <paramref name="Moments"/> also follows what the variance needs.
/// </summary>
internal sealed record Precision(double Relative, Wide Depth, bool Moments = false)
{
    /// <summary>About what a Chebyshev series in doubles can hold.</summary>
    private const double Finest = 4e-15;

    /// <summary>For the CDF and quantile at run time, down to the least double.</summary>
    public static Precision Queries { get; } = new(1e-13, Wide.Scale(1, -1120));

    /// <summary>Whether only the error in proportion to the total matters.</summary>
    public bool IsAbsolute => Depth >= Relative;

    /// <summary>For a sampler whose error is bounded in proportion to the tail, out to u = 2^-53.</summary>
    public static Precision ForTails(double tolerance)
    {
        double relative = Math.Max(Finest, Math.Min(1e-13, tolerance / 50));
        return new(relative, Wide.Scale(relative, -56), Moments: true);
    }

    public static Precision Absolute(double error) => new(Math.Max(Finest, error), Math.Max(Finest, error));
}
