using Variates.Compiler.Numerics;

namespace Variates.Compiler.Quadrature;

/// <summary>Measures x by its distance t from an anchor, which keeps every digit next to a pole or a zero.</summary>
internal readonly record struct Ray(Wide Anchor, bool Leftward)
{
    public int Sign => Leftward ? -1 : 1;

    public Wide At(Wide t) => Leftward ? Anchor - t : Anchor + t;

    public Wide DistanceTo(Wide x) => Leftward ? Anchor - x : x - Anchor;
}
