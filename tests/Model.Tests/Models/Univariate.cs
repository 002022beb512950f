namespace Variates.Model.Tests.Models;

internal enum Item
{
    Nothing,
    Coin,
    Sword,
}

[Atom(-1, 0.5)]
[Piecewise(0, "inf", Cdf = "1 - 0.5 * exp(-x)")]
internal static partial class Example31;

[Piecewise("-pi/2", "pi/2", Density = "cos(x) / 2")]
internal static partial class Example32;

[Piecewise("-inf", "inf", Density = "exp(-x^2 / 2) / sqrt(2 * pi)")]
internal static partial class Gauss;

[Piecewise(0, "inf", Cdf = "1 - exp(-0.3 * x)")]
internal static partial class Waiting;

[Piecewise(0, "inf", Cdf = "1 - exp(-0.05 * x^2)")]
internal static partial class Wear;

[Piecewise(10, 20, Cdf = "0.1 * x - 1")]
internal static partial class TenToTwenty;

[Piecewise(0, 2, Density = "5/12 * (1 + (x - 1)^4)")]
internal static partial class Quintic;

[Piecewise("-inf", "inf", Density = "1 / (pi * (1 + x^2))")]
internal static partial class Lorentz;

[Piecewise(0, 1, Density = "x^(-1/2) * (1 - x)^(-1/2) / pi")]
internal static partial class Arcsine;

[Piecewise(Family = "gamma(2.5, 1)")]
internal static partial class Skewed;

[Piecewise(0, 1, Density = "1/4")]
[Atom(2, 0.25)]
[Atom(2.5, 0)]
[Piecewise(3, 4, Density = "x - 3")]
internal static partial class Gapped;

[Piecewise(1, 6, Mass = "1/6")]
internal static partial class Die;

[Piecewise(0, "inf", Mass = "exp(-30) * 30^k / factorial(k)")]
internal static partial class Arrivals;

[Atom(Item.Sword, 0.1)]
[Atom(Item.Nothing, 0.7)]
[Atom(Item.Coin, 0.2)]
internal static partial class Loot;

[Atom(true, 0.3)]
[Atom(false, 0.7)]
internal static partial class Coin;

[Distribution(ValueType = typeof(float), Tolerance = 1e-5)]
[Piecewise(Family = "normal(0, 1)")]
internal static partial class FloatGauss;
