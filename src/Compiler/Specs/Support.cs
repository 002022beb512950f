namespace Variates.Compiler.Specs;

/// <summary>The values that a variable can take, as extents in increasing order that share at most their ends.</summary>
internal sealed record Support(ValueKind Kind, EquatableArray<Extent> Extents);

/// <summary>
/// A point, an interval, or with <paramref name="Integers"/> the whole numbers in an interval. An end may be infinite, or
/// nearer a singularity than any draw comes: draws lie from <paramref name="LeastDraw"/> to <paramref name="GreatestDraw"/>.
/// </summary>
internal readonly record struct Extent(double Low, double High, double LeastDraw, double GreatestDraw, bool Integers)
{
    public bool IsPoint => Low == High;

    public static Extent Point(double value) => new(value, value, value, value, false);

    public static Extent Between(double low, double high, bool integers = false) => new(low, high, low, high, integers);
}
