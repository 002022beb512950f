namespace Variates;

/// <summary>A law that generic code can draw from. Every model without run-time parameters has one, called <c>Law</c>.</summary>
/// <typeparam name="T">A draw: a number, <see cref="bool"/>, an enum, or a tuple for a vector.</typeparam>
public interface IDistribution<T>
{
    /// <summary>The number of uniforms, and so of words, that one draw takes.</summary>
    int Dimension { get; }

    /// <summary>Returns one draw.</summary>
    T Sample<TRng>(ref TRng rng) where TRng : struct, IRandomSource;

    /// <summary>Writes the draws that repeated calls of <see cref="Sample"/> would return.</summary>
    void Fill<TRng>(ref TRng rng, Span<T> into) where TRng : struct, IRandomSource;

    /// <summary>Maps points of the unit cube to draws.</summary>
    /// <param name="points">One point after another, each of <see cref="Dimension"/> coordinates in [0, 1].</param>
    /// <param name="into">One draw for each point.</param>
    void Transform(ReadOnlySpan<double> points, Span<T> into);
}
