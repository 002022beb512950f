using Variates.Compiler.Numerics;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>
/// A law, or a part of one, in the form in which laws are added: atoms and a fitted density. Its support runs from
/// <paramref name="Low"/> to <paramref name="High"/>, even where the mass is too small to keep.
/// </summary>
internal sealed record FittedMeasure(AtomList Atoms, FittedDensity? Density, Wide Low, Wide High)
{
    /// <summary>A total that is nearer to 1 than this is left as it is, since scaling a density means integrating it again.</summary>
    private const double TotalSlack = 1e-13;

    /// <summary>An estimate of the greatest error in the CDF.</summary>
    public double Error { get; init; }

    /// <summary>Whether the density stands for probabilities at the whole numbers, as <see cref="WideCounts"/> explains.</summary>
    public bool HasWideCount { get; init; }

    public double Mass => Atoms.Mass + (Density?.Mass ?? 0);

    public bool IsWhole => (Density is null || HasWideCount) && Atoms.IsWhole;

    /// <summary>Whether this is the law of the number 0, which adds nothing.</summary>
    public bool IsZero => Low.IsZero && High.IsZero && Mass == 1;

    /// <summary>Mass at 0. Adding it to a law only scales that law.</summary>
    public static FittedMeasure Zero(double mass = 1) => new(AtomList.Of([(Wide.Zero, mass)]), null, 0, 0);

    public FittedMeasure Mirrored() => this with { Atoms = Atoms.Mirrored(), Density = Density?.Mirrored(), Low = -High, High = -Low };

    /// <summary>The measure with a total of 1. Doubling would otherwise double the rounding of the total at every step.</summary>
    public FittedMeasure Normalized() =>
        Math.Abs(Mass - 1) <= TotalSlack ? this : this with { Atoms = Atoms.Scaled(1 / Mass), Density = Density?.Scaled(1 / Mass) };
}
