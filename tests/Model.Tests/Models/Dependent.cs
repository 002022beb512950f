namespace Variates.Model.Tests.Models;

[Piecewise(0, 1, Cdf = "x^2")]
internal static partial class Radius;

[ConditionalOn(typeof(Radius), As = "r")]
[Piecewise(0, "2 * pi", Cdf = "(x + r * sin(x)) / (2 * pi)")]
internal static partial class Angle;

[Joint(typeof(Radius), typeof(Angle))]
internal static partial class Beam;

[Atom(-2, 0.5)]
[Piecewise(0, 1, Cdf = "(1 + x) / 2")]
internal static partial class Energy;

[ConditionalOn(typeof(Energy))]
[Piecewise(0, "inf", Cdf = "1 - exp(-2 * x)", When = "Energy <= 0")]
[Piecewise(0, "inf", Cdf = "1 - exp(-Energy * x)", When = "Energy > 0")]
internal static partial class Lifetime;

[Joint(typeof(Energy), typeof(Lifetime))]
internal static partial class Ion;

[Piecewise(0, "2 * pi", Density = "1 / (2 * pi)")]
internal static partial class Longitude;

[Joint(typeof(Longitude), typeof(Example32))]
internal static partial class Sphere;

[Piecewise(0, 1, Density = "2 * (1 - x)")]
internal static partial class Across;

[ConditionalOn(typeof(Across))]
[Piecewise(0, "1 - Across", Density = "1 / (1 - Across)")]
internal static partial class Up;

[Joint(typeof(Across), typeof(Up))]
internal static partial class Triangle;

[ConditionalOn("shape", 0.5, 20)]
[Piecewise(0, "inf", Density = "x^(shape - 1) * exp(-x) / gamma(shape)")]
internal static partial class Shaped;

[ConditionalOn("mean", 0.1, 50)]
[Piecewise(0, "inf", Mass = "exp(-mean) * mean^k / factorial(k)")]
internal static partial class Counted;

[Atom(new[] { 1, 1 }, 0.1), Atom(new[] { 1, 2 }, 0.05), Atom(new[] { 2, 1 }, 0.05)]
[Atom(new[] { 1, 3 }, 0.05), Atom(new[] { 2, 2 }, 0.2), Atom(new[] { 3, 1 }, 0.05)]
[Atom(new[] { 2, 3 }, 0.1), Atom(new[] { 3, 2 }, 0.1), Atom(new[] { 3, 3 }, 0.3)]
internal static partial class ListedPair;

[Atom(1, 0.2), Atom(2, 0.35), Atom(3, 0.45)]
internal static partial class Y1;

[ConditionalOn(typeof(Y1))]
[Atom(1, "2/4", When = "Y1 == 1"), Atom(2, "1/4", When = "Y1 == 1"), Atom(3, "1/4", When = "Y1 == 1")]
[Atom(1, "1/7", When = "Y1 == 2"), Atom(2, "4/7", When = "Y1 == 2"), Atom(3, "2/7", When = "Y1 == 2")]
[Atom(1, "1/9", When = "Y1 == 3"), Atom(2, "2/9", When = "Y1 == 3"), Atom(3, "6/9", When = "Y1 == 3")]
internal static partial class Y2;

[Joint(typeof(Y1), typeof(Y2))]
internal static partial class ConditionedPair;

[ConditionalOn(typeof(ThreeStates))]
[Atom(1, "1/2", When = "previous == 1"), Atom(2, "1/2", When = "previous == 1")]
[Atom(1, "1/2", When = "previous == 2"), Atom(2, "1/4", When = "previous == 2"), Atom(3, "1/4", When = "previous == 2")]
[Atom(2, "1/3", When = "previous == 3"), Atom(3, "2/3", When = "previous == 3")]
internal static partial class ThreeStates;

[ConditionalOn(typeof(Survivors))]
[Piecewise(Family = "binomial(0.9, previous)")]
internal static partial class Survivors;

[ConditionalOn(typeof(Autoregression))]
[Piecewise("-inf", "inf", Cdf = "normcdf((x - 0.8 * previous) / 0.6)")]
internal static partial class Autoregression;
