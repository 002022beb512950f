namespace Variates.Samples.Cluster;

[Piecewise(0, 1, Cdf = "x^2")]
internal static partial class Radius;

[ConditionalOn(typeof(Radius), As = "r")]
[Piecewise(0, "2 * pi", Cdf = "(x + r * sin(x)) / (2 * pi)")]
internal static partial class Angle;

/// <summary>Where a particle of the beam strikes the unit disc (Bogdan, problem 10.1).</summary>
[Joint(typeof(Radius), typeof(Angle))]
internal static partial class Beam;

/// <summary>r cos(phi), whose expectation is 1/4.</summary>
internal readonly struct Abscissa : IIntegrand<(double Radius, double Angle)>
{
    public double Evaluate((double Radius, double Angle) draw) => draw.Radius * Math.Cos(draw.Angle);
}
