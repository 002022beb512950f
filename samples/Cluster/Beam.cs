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

/// <summary>A simulation: a burst of particles strikes the disc.</summary>
internal static class Burst
{
    private const int Particles = 5;

    /// <summary>Returns the greatest distance from the centre, whose quantile at p is the tenth root of p.</summary>
    public static double Farthest(ref Philox4x32 rng)
    {
        double farthest = 0;
        for (int particle = 0; particle < Particles; particle++)
        {
            farthest = Math.Max(farthest, Radius.Sample(ref rng));
        }

        return farthest;
    }
}
