namespace Variates;

/// <summary>
/// Gives the law on an interval by exactly one of <see cref="Cdf"/>, <see cref="Density"/>, <see cref="Mass"/>,
/// <see cref="Quantile"/> and <see cref="Family"/>.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class PiecewiseAttribute : Attribute
{
    /// <summary>Declares a piece that brings its own interval: a <see cref="Quantile"/> or a <see cref="Family"/>.</summary>
    public PiecewiseAttribute()
    {
    }

    /// <summary>Declares a piece on an interval.</summary>
    /// <param name="from">The lower end: a number, or a formula such as <c>"-inf"</c>.</param>
    /// <param name="to">The upper end: a number, or a formula such as <c>"2 * pi"</c>.</param>
    public PiecewiseAttribute(object from, object to)
    {
        From = from;
        To = to;
    }

    /// <summary>The lower end, as a number or a formula.</summary>
    public object? From { get; }

    /// <summary>The upper end, as a number or a formula.</summary>
    public object? To { get; }

    /// <summary>The CDF of the whole variable on the interval, in <c>x</c>. It must join up with what lies to its left.</summary>
    public string? Cdf { get; set; }

    /// <summary>The density, in <c>x</c>. Overlapping pieces add, and atoms may lie inside.</summary>
    public string? Density { get; set; }

    /// <summary>The probability of each integer <c>k</c> of the interval, both ends included.</summary>
    public string? Mass { get; set; }

    /// <summary>The quantile function, in <c>u</c> between 0 and 1.</summary>
    public string? Quantile { get; set; }

    /// <summary>A named law, such as <c>"gamma(shape: 2, scale: 3)"</c>. Its arguments are formulas.</summary>
    public string? Family { get; set; }

    /// <summary>
    /// A number or a formula that makes the piece a mixture component: its shape, cut to its interval, is scaled to carry
    /// this probability. A weight of 1 on a lone piece truncates and normalizes it.
    /// </summary>
    public object? Weight { get; set; }

    /// <summary>A condition on the model's inputs, such as <c>"Energy &gt; 0"</c>. The piece applies only while it holds.</summary>
    public string? When { get; set; }
}
