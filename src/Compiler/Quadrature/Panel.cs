using Variates.Compiler.Numerics;

namespace Variates.Compiler.Quadrature;

/// <summary>An interval on which a density is known well enough to integrate and invert.</summary>
internal abstract class Panel(Wide from, Wide to, Wide mass)
{
    public Wide From { get; } = from;

    public Wide To { get; } = to;

    public Wide Mass { get; private set; } = mass;

    public void Multiply(Wide factor) => Mass *= factor;

    /// <summary>The share of the mass below an x inside the panel, or with <paramref name="upper"/> above it.</summary>
    public abstract Wide Share(Wide x, bool upper);

    /// <summary>The inverse of <see cref="Share"/>.</summary>
    public abstract Wide Locate(Wide share, bool upper);

    /// <summary>The derivative of <see cref="Share"/>.</summary>
    public abstract Wide Slope(Wide x);

    /// <summary>The means of X - centre and of its square, given that X is in the panel.</summary>
    public abstract (Wide First, Wide Second) Moments(Wide centre);

    /// <summary>The moments of offset + width * W, from those of W.</summary>
    protected static (Wide First, Wide Second) Shift(Wide offset, Wide width, Wide first, Wide second) =>
        (offset + (width * first), second.IsFinite ? (offset * (offset + (2 * width * first))) + (width * width * second) : second);
}

/// <summary>A constant density.</summary>
internal sealed class FlatPanel(Wide from, Wide to, Wide mass) : Panel(from, to, mass)
{
    public override Wide Share(Wide x, bool upper) => (upper ? To - x : x - From) / (To - From);

    public override Wide Locate(Wide share, bool upper) => upper ? To - (share * (To - From)) : From + (share * (To - From));

    public override Wide Slope(Wide x) => 1 / (To - From);

    public override (Wide First, Wide Second) Moments(Wide centre) => Shift(From - centre, To - From, 0.5, Wide.One / 3);
}
