using Variates.Compiler.Numerics;

namespace Variates.Compiler.Quadrature;

/// <summary>
/// A part of an arm that awaits its panel, with the density at both ends. It covers <paramref name="Octaves"/> (a power
/// of two) on a logarithmic scale, or is linear when that is 0. A span from distance 0 is a stub.
/// </summary>
internal sealed record Span(Arm Arm, Wide Near, Wide Far, int Octaves, Wide NearDensity, Wide FarDensity)
{
    /// <summary>A span covers at most 2 to this power of octaves.</summary>
    private const int LongestLevel = 10;

    /// <summary>A cut that does not divide the error by this much counts as a stall.</summary>
    private const double LeastGain = 4;

    /// <summary>For each level, the distances of the Chebyshev nodes as multiples of the span's near end. Filled on first use.</summary>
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
    public static int AllowedOctaves(long octaves)
    {
        int allowed = 1 << LongestLevel;
        while (allowed > octaves)
        {
            allowed /= 2;
        }

        return allowed;
    }

    /// <summary>The mass per unit of the span's own coordinate, at a Chebyshev node.</summary>
    public Wide Integrand(int node)
    {
        Wide t = Octaves == 0 ? Near + ((Far - Near) * Chebyshev.Nodes[node]) : Near * Factors()[node];
        Wide density = node == 0 ? NearDensity : node == Chebyshev.Degree ? FarDensity : Arm.Density(t);
        return density * (Octaves == 0 ? Far - Near : t * WideMath.Ln2 * Octaves);
    }

    /// <summary>Cuts the span in two. <paramref name="error"/> is the misfit of its series, or infinity if none was tried.</summary>
    public (Span Inner, Span Outer) Cut(double error)
    {
        if (IsStub)
        {
            return CutStub();
        }

        Wide middle = Octaves == 0 ? (Near + Far) / 2 : Wide.Scale(Near, Octaves / 2);
        Wide density = Arm.Density(middle);
        if (Octaves > 0)
        {
            return (Over(Arm, Near, Octaves / 2, NearDensity, density), Over(Arm, middle, Octaves / 2, density, FarDensity));
        }

        bool hasStalled = error > History.Error / LeastGain && error <= 1;
        var history = (error, hasStalled ? History.Stalls + 1 : 0);
        var inner = new Span(Arm, Near, middle, 0, NearDensity, density) { History = history };
        var outer = new Span(Arm, middle, Far, 0, density, FarDensity) { History = history };
        return (inner, outer);
    }

    /// <summary>Each cut takes twice as many octaves off a stub as the last, until it reaches the closest point of its arm.</summary>
    private (Span Inner, Span Outer) CutStub()
    {
        int octaves = AllowedOctaves(Math.Min(Stride, (Far / Arm.Closest).Exponent));
        Wide edge = Wide.Scale(Far, -octaves);
        Wide atEdge = Arm.Density(edge);
        var stub = new Span(Arm, 0, edge, 0, NearDensity, atEdge) { Stride = 2 * Math.Max(octaves, Stride / 2) };
        return (stub, Over(Arm, edge, octaves, atEdge, FarDensity));
    }

    private Wide[] Factors() =>
        NodeFactors[((Wide)Octaves).Exponent] ??= [.. Chebyshev.Nodes.Select(s => WideMath.Exp2(Octaves * s))];
}
