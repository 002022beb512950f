using Variates.Compiler.Numerics;

namespace Variates.Compiler.Quadrature;

/// <summary>
/// A part of an arm that awaits its panel, with the density at both ends. It covers <paramref name="Octaves"/> (a power
/// of two) on a logarithmic scale, or is linear when that is 0. A span from distance 0 is a stub.
/// </summary>
internal sealed record Span(Arm Arm, Wide Near, Wide Far, int Octaves, Wide NearDensity, Wide FarDensity)
{
    private const int LongestLevel = 10;

    private static readonly Wide[]?[] NodeFactors = new Wide[LongestLevel + 1][];

    /// <summary>How many octaves the next cut takes off a stub.</summary>
    public int Stride { get; init; } = 1;

    /// <summary>The error of the span this was cut from, and how many cuts in a row have not lessened it.</summary>
    public (double Error, int Stalls) History { get; init; } = (double.PositiveInfinity, 0);

    public bool IsStub => Near.IsZero;

    /// <summary>About the most mass that the span can hold, since no peak hides inside.</summary>
    public Wide Bound { get; } = Wide.Max(Wide.Abs(NearDensity), Wide.Abs(FarDensity)) * (Far - Near);

    public static Span Over(Arm arm, Wide near, int octaves, Wide nearDensity, Wide farDensity) =>
        new(arm, near, Wide.Scale(near, octaves), octaves == 1 ? 0 : octaves, nearDensity, farDensity);

    /// <summary>The greatest power of two up to <paramref name="octaves"/> that one span may cover.</summary>
    public static int Fitting(long octaves)
    {
        int fitting = 1 << LongestLevel;
        while (fitting > octaves)
        {
            fitting /= 2;
        }

        return fitting;
    }

    /// <summary>The mass per unit of the span's own coordinate, at a Chebyshev node.</summary>
    public Wide Integrand(int node)
    {
        Wide t = Octaves == 0 ? Near + ((Far - Near) * Chebyshev.Nodes[node]) : Near * Factors()[node];
        Wide density = node == 0 ? NearDensity : node == Chebyshev.Degree ? FarDensity : Arm.Density(t);
        return density * (Octaves == 0 ? Far - Near : t * WideMath.Ln2 * Octaves);
    }

    /// <summary>Cuts the span in two; a stub gives up ever more octaves, as far as its arm can go.</summary>
    public (Span Inner, Span Outer) Cut(double error)
    {
        if (IsStub)
        {
            int octaves = Fitting(Math.Min(Stride, (Far / Arm.Closest).Exponent));
            Wide edge = Wide.Scale(Far, -octaves), atEdge = Arm.Density(edge);
            return (new(Arm, 0, edge, 0, NearDensity, atEdge) { Stride = 2 * Math.Max(octaves, Stride / 2) }, Over(Arm, edge, octaves, atEdge, FarDensity));
        }

        Wide middle = Octaves == 0 ? (Near + Far) / 2 : Wide.Scale(Near, Octaves / 2), density = Arm.Density(middle);
        if (Octaves > 0)
        {
            return (Over(Arm, Near, Octaves / 2, NearDensity, density), Over(Arm, middle, Octaves / 2, density, FarDensity));
        }

        var history = (error, error > History.Error / 4 && error <= 1 ? History.Stalls + 1 : 0);
        return (new(Arm, Near, middle, 0, NearDensity, density) { History = history }, new(Arm, middle, Far, 0, density, FarDensity) { History = history });
    }

    private Wide[] Factors() =>
        NodeFactors[((Wide)Octaves).Exponent] ??= [.. Chebyshev.Nodes.Select(s => WideMath.Exp2(Octaves * s))];
}
