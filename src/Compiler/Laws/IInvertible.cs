using Variates.Compiler.Numerics;

namespace Variates.Compiler.Laws;

/// <summary>A law as inversion sees it: stretches of the unit interval, and an accurate quantile function on each.</summary>
internal interface IInvertible
{
    /// <summary>In increasing order, each with positive mass.</summary>
    IReadOnlyList<Stretch> Stretches { get; }

    /// <summary>True when a draw is the floor of the quantile: a count too spread out to list atom by atom.</summary>
    bool Floored { get; }

    /// <summary>
    /// Returns G(u), where u is <paramref name="tail"/>, or with <paramref name="upper"/> 1 - <paramref name="tail"/>.
    /// A u outside the stretch gives the stretch's nearer end.
    /// </summary>
    Wide Quantile(int stretch, Wide tail, bool upper);
}

/// <summary>How the quantile function runs over a stretch.</summary>
internal enum StretchKind
{
    Atom,
    Line,
    Curve,
}

/// <summary>
/// A part of a law with no jump or kink inside. It takes the u from <paramref name="Below"/> up to
/// 1 - <paramref name="Above"/> to the values from <paramref name="From"/> to <paramref name="To"/>, which may be infinite.
/// </summary>
internal readonly record struct Stretch(StretchKind Kind, Wide Below, Wide Mass, Wide Above, Wide From, Wide To)
{
    /// <summary>The u of each local minimum of the density inside a curve, where the quantile function is steep.</summary>
    public IReadOnlyList<Wide>? Valleys { get; init; }
}
