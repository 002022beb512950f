using Variates.Compiler.Numerics;

namespace Variates.Compiler.Quadrature;

/// <summary>
/// An interval with no jump, kink or pole of the density inside it. Between two of its <paramref name="marks"/> the
/// density hides no peak. Once integrated it has panels, except where its mass is negligible.
/// </summary>
internal sealed class Section(Wide from, Wide to, Func<Wide, Wide> shape, IReadOnlyList<Wide> marks)
{
    public Wide From { get; } = from;

    public Wide To { get; } = to;

    public IReadOnlyList<Wide> Marks { get; } = marks;

    /// <summary>The density is this times the shape.</summary>
    public Wide Factor { get; private set; } = 1;

    /// <summary>For a count spread over [k, k + 1): the probability of k, before <see cref="Factor"/>.</summary>
    public Func<Wide, Wide>? Count { get; init; }

    /// <summary>The levels of quadrature inside the density. Each needs room beyond the farthest and nearest points of this one.</summary>
    public int Nesting { get; init; }

    /// <summary>
    /// Whether the density comes from a fit in doubles. Its rounding, and the point where its tail ends, are then no sign of a formula
    /// that has cancelled to noise, and the tail must not be continued as a power.
    /// </summary>
    public bool IsFitted { get; init; }

    public List<Panel> Panels { get; } = [];

    /// <summary>False when the density is 0 throughout, so that the section is no part of the support.</summary>
    public bool IsPositive { get; set; }

    public Wide Mass => Panels.Aggregate(Wide.Zero, (sum, panel) => sum + panel.Mass);

    public static Section Of(Panel panel, IReadOnlyList<Wide> marks)
    {
        Wide mass = panel.Mass;
        return new(panel.From, panel.To, x => mass * panel.Slope(x), marks) { Panels = { panel }, IsPositive = mass.Sign > 0 };
    }

    public Wide Density(Wide x) => Factor * shape(x);

    public void Multiply(Wide factor)
    {
        Factor *= factor;
        IsPositive &= factor.Sign > 0;
        Panels.ForEach(panel => panel.Multiply(factor));
    }

    /// <summary>A point well inside an interval whose ends may be infinite.</summary>
    public static Wide Inside(Wide from, Wide to) =>
        from.IsFinite && to.IsFinite ? (from + to) / 2
        : from.IsFinite ? from + Wide.Max(1, Wide.Abs(from))
        : to.IsFinite ? to - Wide.Max(1, Wide.Abs(to))
        : 0;
}
