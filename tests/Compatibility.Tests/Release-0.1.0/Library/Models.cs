using Variates;

namespace Released;

// Between them these laws use every operation of program layout 0, both ways of storing a table, and every carried text.
// Loose tolerances keep the compiled library small.

public enum Item { Nothing, Coin, Sword }

[Piecewise(Family = "normal")]
public partial class Gauss;

[Piecewise(Family = "gamma(2.5, 1)")]
public partial class Skewed;

[Distribution(ValueType = typeof(float), Tolerance = 1e-5), Piecewise(Family = "gamma(2.5, 1)")]
public partial class Narrow;

[Atom(-1, 0.5), Piecewise(0, "inf", Cdf = "1 - 0.5 * exp(-x)")]
public partial class Mixed;

[Distribution(Tolerance = 1e-6), Piecewise(Family = "normal", Weight = 0.5), Piecewise(Family = "normal(9, 1)", Weight = 0.5)]
public partial class Modes;

[Piecewise(Family = "poisson(300)")]
public partial class Count;

[Distribution(ValueType = typeof(long)), Piecewise(Family = "geometric(1e-6)")]
public partial class Trials;

[Percentile(0, 2), Percentile(50, 20), Percentile(99, 250), Percentile(100, 1000)]
public partial class Lines;

[Atom(Item.Nothing, 0.7), Atom(Item.Coin, 0.2), Atom(Item.Sword, 0.1)]
public partial class Loot;

[Atom(true, 0.3), Atom(false, 0.7)]
public partial class Toss;

[Atom(7.5, 1)]
public partial class Certain;

[Empirical("measurements.csv")]
public partial class Measured;

[ConditionalOn(typeof(Measured)), Piecewise(Family = "uniform(0, Measured)")]
public partial class BelowMeasured;

[Piecewise(0.5, 1, Density = "x", Weight = 1)]
public partial class Radius;

[ConditionalOn(typeof(Radius)), Piecewise(0, "2 * pi", Cdf = "(x + Radius * sin(x)) / (2 * pi)"), Distribution(Tolerance = 1e-6)]
public partial class Angle;

[Joint(typeof(Radius), typeof(Angle))]
public partial class Beam;

[ConditionalOn(typeof(Radius)), Piecewise(Family = "weibull(Radius, 2)")]
public partial class Wear;

[ConditionalOn(typeof(Radius)), Piecewise(Family = "poisson(5 * Radius)"), Distribution(Tolerance = 1e-6)]
public partial class Arrivals;

[ConditionalOn(typeof(Radius)), Piecewise(0, 1, Density = "exp(-Radius * x)", Weight = 1)]
public partial class Tilted;

[ConditionalOn(typeof(Radius))]
[Piecewise(Family = "normal(sin(Radius) + cos(3 * Radius) + atan(Radius) + floor(4 * Radius), sqrt(Radius) + abs(Radius - 0.7))")]
public partial class Circular;

[ConditionalOn(typeof(Radius))]
[Piecewise(Family = "uniform(min(-Radius, -0.6) - log1p(Radius), max(Radius, 0.8) + expm1(Radius) + exp(Radius) / Radius + log(Radius))")]
public partial class Exponentials;

[ConditionalOn(typeof(Radius))]
[Piecewise(Family = "uniform(Radius < 0.6 ? -1 : -2, Radius <= 0.9 ? 1 : 2)")]
public partial class Stepped;

[Piecewise(Family = "discreteuniform(1, 40)")]
public partial class Few;

[ConditionalOn(typeof(Few)), Piecewise(Family = "binomial(0.3, Few)")]
public partial class Hits;

[Atom(1, 0.5), Atom(4, 0.25), Atom(9, 0.25)]
public partial class Square;

[ConditionalOn(typeof(Square)), ConditionalOn(typeof(Loot)), Piecewise(Family = "binomial(0.2 + 0.1 * Loot, Square)")]
public partial class Cases;

[ConditionalOn(typeof(Loot)), ConditionalOn(typeof(Radius))]
[Piecewise(Family = "uniform(0, Radius)", When = "Loot == Coin"), Piecewise(Family = "exponential(Radius)", When = "Loot != Coin")]
public partial class Worth;

[Piecewise(Family = "uniform(2, 3)")]
public partial class Shape;

[ConditionalOn(typeof(Shape)), ConditionalOn(typeof(Radius)), Piecewise(Family = "beta(Shape, 2 + Radius)"), Distribution(Tolerance = 1e-3)]
public partial class Share;

[ConditionalOn("rate", 0.5, 2), Piecewise(Family = "exponential(rate)")]
public partial class Wait;

[ConditionalOn(typeof(Weather))]
[Atom(1, "1/2", When = "previous == 1"), Atom(2, "1/2", When = "previous == 1")]
[Atom(1, "1/4", When = "previous == 2"), Atom(2, "3/4", When = "previous == 2")]
public partial class Weather;

[Atom(new[] { 1, 1 }, 0.1), Atom(new[] { 1, 2 }, 0.4), Atom(new[] { 2, 1 }, 0.5)]
public partial class Listed;

[JointDensity("x + y", "0 < x < 1", "0 < y < 1"), Distribution(Tolerance = 1e-5)]
public partial class Pair;

[MultivariateNormal(Covariance = new[] { 4, 1.2, 1.2, 1 })]
public partial class Returns;
