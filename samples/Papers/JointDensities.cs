namespace Variates.Samples.Papers;

/// <summary>Vectors given by their joint law alone: the generator derives the marginal and conditional laws.</summary>
internal static partial class JointDensities
{
    public static void Run()
    {
        Console.WriteLine($"  The uniforms (0.25, 0.4) stand for (r, phi) = {DerivedBeam.Transform(0.25, 0.4)}");
        Report.Expectation("Beam: E[r cos(phi)]", DerivedBeam.Law, p => p.r * Math.Cos(p.phi), 0.25);
        Report.Expectation("Ions: P(lifetime > 1)", DerivedIon.Law, ion => ion.y > 1 ? 1 : 0, (Math.Exp(-2) + 1 - Math.Exp(-1)) / 2);
    }

    // Bogdan's equation 10-4.
    [JointDensity("r * (1 + r * cos(phi)) / pi", "0 < r < 1", "0 < phi < 2*pi")]
    private static partial class DerivedBeam;

    // Bogdan's equation 10-13: a spectral line beside a strip.
    [JointDensity("exp(-2 * y)", "x = -2", "0 < y < inf")]
    [JointDensity("x / 2 * exp(-x * y)", "0 < x < 1", "0 < y < inf")]
    private static partial class DerivedIon;
}
