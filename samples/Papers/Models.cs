namespace Variates.Samples.Papers;

// Bogdan, examples 3.1 and 3.2: an atom beside an exponential tail, and a cosine.
[Atom(-1, 0.5)]
[Piecewise(0, "inf", Density = "0.5 * exp(-x)")]
internal static partial class AtomAndTail;

[Piecewise("-pi/2", "pi/2", Density = "cos(x) / 2")]
internal static partial class Latitude;

// Bogdan, problem 4.1: a uniform point on the sphere has independent coordinates.
[Piecewise(0, "2 * pi", Density = "1 / (2 * pi)")]
internal static partial class Longitude;

[Joint(typeof(Longitude), typeof(Latitude))]
internal static partial class Sphere;

// Bogdan, problem 10.1: where a particle strikes the unit disc. Inverting the angle's CDF is solving Kepler's equation.
[Piecewise(0, 1, Cdf = "x^2")]
internal static partial class Radius;

[ConditionalOn(typeof(Radius), As = "r")]
[Piecewise(0, "2 * pi", Cdf = "(x + r * sin(x)) / (2 * pi)")]
internal static partial class Angle;

[Joint(typeof(Radius), typeof(Angle))]
internal static partial class Beam;

// Bogdan, problem 10.2: the energy of an ion, with a spectral line at -2, and its lifetime.
[Atom(-2, 0.5)]
[Piecewise(0, 1, Cdf = "(1 + x) / 2")]
internal static partial class Energy;

[ConditionalOn(typeof(Energy))]
[Piecewise(0, "inf", Cdf = "1 - exp(-2 * x)", When = "Energy <= 0")]
[Piecewise(0, "inf", Cdf = "1 - exp(-Energy * x)", When = "Energy > 0")]
internal static partial class Lifetime;

[Joint(typeof(Energy), typeof(Lifetime))]
internal static partial class Ion;

// A uniform point in the triangle with corners (0, 0), (1, 0) and (0, 1).
[Piecewise(0, 1, Density = "2 * (1 - x)")]
internal static partial class X;

[ConditionalOn(typeof(X))]
[Piecewise(0, "1 - X", Density = "1 / (1 - X)")]
internal static partial class Y;

[Joint(typeof(X), typeof(Y))]
internal static partial class Triangle;

// Box and Muller: two independent standard normals have this squared distance from 0, and a uniform direction.
[Piecewise(0, "inf", Density = "exp(-x / 2) / 2")]
internal static partial class SquaredDistance;

[Joint(typeof(SquaredDistance), typeof(Longitude))]
internal static partial class Polar;

// A Markov chain: one row of the transition matrix to a line.
[ConditionalOn(typeof(State))]
[Atom(1, "1/2", When = "previous == 1"), Atom(2, "1/2", When = "previous == 1")]
[Atom(1, "1/2", When = "previous == 2"), Atom(2, "1/4", When = "previous == 2"), Atom(3, "1/4", When = "previous == 2")]
[Atom(2, "1/3", When = "previous == 3"), Atom(3, "2/3", When = "previous == 3")]
internal static partial class State;
