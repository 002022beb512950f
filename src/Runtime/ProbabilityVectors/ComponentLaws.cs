namespace Variates;

/// <summary>
/// The laws that Kutsuwa, Morita, Kosako and Kojima give for the components of a <see cref="ProbabilityVector"/>. Create one once, and
/// reuse it.
/// </summary>
public static partial class ComponentLaws
{
    // The triangle of the paper's equation 1 reaches this many standard deviations to either side.
    private const double TriangleReach = 2.355;

    /// <summary>
    /// The exponential law, which makes the vector uniform on the simplex: a component has density (n − 1)(1 − u)^(n − 2).
    /// </summary>
    public static IDistribution<double> Exponential { get; } = UnitExponential.Law;

    /// <summary>Returns the normal law of mean 1/n, cut off at <paramref name="cutoff"/> standard deviations and at 0.</summary>
    /// <param name="states">The number n of states.</param>
    /// <param name="sigma">The standard deviation before the cut; the paper takes 0.2/n.</param>
    /// <param name="cutoff">The paper's c, which is 2 or 3 there.</param>
    public static IDistribution<double> TruncatedNormal(int states, double sigma, double cutoff) =>
        new TruncatedNormalComponent(MeanFor(states), Positive(sigma, nameof(sigma)), Positive(cutoff, nameof(cutoff)));

    /// <summary>
    /// Returns the paper's triangular stand-in for the normal law of mean 1/n, which reaches 2.355 sigma to either side
    /// and is cut off at 0.
    /// </summary>
    /// <param name="states">The number n of states.</param>
    /// <param name="sigma">The standard deviation of the normal law that it stands for.</param>
    public static IDistribution<double> Triangular(int states, double sigma) =>
        new TriangularComponent(MeanFor(states), Positive(TriangleReach * sigma, nameof(sigma)));

    /// <summary>
    /// Returns the paper's corrected density (equation 14), under which a component is nearly exponential on [0, 1] with mean 1/n.
    /// </summary>
    /// <param name="states">5, 8 or 10: the sizes for which the paper gives one.</param>
    public static IDistribution<double> CorrectedExponential(int states) => states switch
    {
        5 => CorrectedForFive.Law,
        8 => CorrectedForEight.Law,
        10 => CorrectedForTen.Law,
        _ => throw new ArgumentOutOfRangeException(
            nameof(states), states, "The paper gives corrected densities for 5, 8 and 10 states only."),
    };

    private static double MeanFor(int states) =>
        states > 0 ? 1.0 / states : throw new ArgumentOutOfRangeException(nameof(states), states, "There must be at least one state.");

    private static double Positive(double value, string name) =>
        value > 0 && double.IsFinite(value) ? value : throw new ArgumentOutOfRangeException(name, "The value must be positive and finite.");

    [Piecewise(0, "inf", Density = "exp(-x)")]
    private static partial class UnitExponential;

    [Distribution(Normalize = true)]
    [Piecewise(0, 0.374467, Density = "8 * exp(-8 * x)")]
    [Piecewise(0.8, 0.9, Density = "0.4")]
    [Piecewise(2.5, 5.5, Density = "0.01 / 3")]
    private static partial class CorrectedForFive;

    // As printed, this density totals 0.989, and its line is negative from 2.1998 to 2.2.
    [Distribution(Normalize = true)]
    [Piecewise(0, 0.4, Density = "8 * exp(-8 * x)")]
    [Piecewise(0.4, "0.04074 / 0.01852", Density = "0.04074 - 0.01852 * x")]
    private static partial class CorrectedForEight;

    [Distribution(Normalize = true)]
    [Piecewise(0, 0.351, Density = "10 * exp(-10 * x)")]
    [Piecewise(0.4, 1.2, Density = "0.1125 - 0.09375 * x")]
    private static partial class CorrectedForTen;
}
