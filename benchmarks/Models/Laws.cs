namespace Variates.Benchmarks;

/// <summary>The models that are timed.</summary>
internal static partial class Laws
{
    [Piecewise("-inf", "inf", Density = "exp(-x^2 / 2) / sqrt(2 * pi)")]
    internal sealed partial class Normal;

    [Distribution(ValueType = typeof(float), Tolerance = 1e-5)]
    [Piecewise("-inf", "inf", Density = "exp(-x^2 / 2) / sqrt(2 * pi)")]
    internal sealed partial class FloatNormal;

    [Distribution(Tolerance = 1e-8)]
    [Piecewise(Family = "normal(0, 1)")]
    internal sealed partial class NormalTo8;

    [Distribution(Tolerance = 1e-6)]
    [Piecewise(Family = "normal(0, 1)")]
    internal sealed partial class NormalTo6;

    [Distribution(Tolerance = 1e-3)]
    [Piecewise(Family = "normal(0, 1)")]
    internal sealed partial class NormalTo3;

    [Piecewise(0, "inf", Cdf = "1 - exp(-x)")]
    internal sealed partial class Exponential;

    [Piecewise(Family = "gamma(2.5, 1)")]
    internal sealed partial class Gamma;

    [Piecewise(Family = "beta(2, 5)")]
    internal sealed partial class Beta;

    [Piecewise("-inf", "inf", Density = "1 / (pi * (1 + x^2))")]
    internal sealed partial class Cauchy;

    /// <summary>Bogdan's example 3.1.</summary>
    [Atom(-1, 0.5)]
    [Piecewise(0, "inf", Cdf = "1 - 0.5 * exp(-x)")]
    internal sealed partial class AtomAndTail;

    [Piecewise(0, 2, Density = "5/12 * (1 + (x - 1)^4)")]
    internal sealed partial class Quintic;

    [Piecewise(Family = "normal(-2, 1)", Weight = 0.3)]
    [Piecewise(Family = "normal(3, 1)", Weight = 0.7)]
    internal sealed partial class Bimodal;

    [Empirical("bins.csv", Column = "from", UpperColumn = "to", WeightColumn = "count")]
    internal sealed partial class Histogram;

    [Piecewise(1, 6, Mass = "1/6")]
    internal sealed partial class Die;

    [Piecewise(Family = "poisson(30)")]
    internal sealed partial class Poisson;

    /// <summary>A thousand uneven weights with no pattern that a sampler could use.</summary>
    [Piecewise(0, 999, Mass = "1.001 + sin(k^2)", Weight = 1)]
    internal sealed partial class Categorical;

    [Atom(-2, 0.5)]
    [Piecewise(0, 1, Cdf = "(1 + x) / 2")]
    internal sealed partial class Energy;

    [ConditionalOn(typeof(Energy))]
    [Piecewise(0, "inf", Cdf = "1 - exp(-2 * x)", When = "Energy <= 0")]
    [Piecewise(0, "inf", Cdf = "1 - exp(-Energy * x)", When = "Energy > 0")]
    internal sealed partial class Lifetime;

    /// <summary>Bogdan's problem 10.2.</summary>
    [Joint(typeof(Energy), typeof(Lifetime))]
    internal sealed partial class Ion;

    [Piecewise(0, 1, Cdf = "x^2")]
    internal sealed partial class Radius;

    [ConditionalOn(typeof(Radius), As = "r")]
    [Piecewise(0, "2 * pi", Cdf = "(x + r * sin(x)) / (2 * pi)")]
    internal sealed partial class Angle;

    /// <summary>Bogdan's problem 10.1.</summary>
    [Joint(typeof(Radius), typeof(Angle))]
    internal sealed partial class Beam;

    [JointDensity("r * (1 + r * cos(phi)) / pi", "0 < r < 1", "0 < phi < 2*pi")]
    internal sealed partial class DerivedBeam;
}
