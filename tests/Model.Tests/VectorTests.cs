using MathNet.Numerics.Distributions;

namespace Variates.Model.Tests;

public class VectorTests
{
    private static readonly double[] Grid = [1e-6, 0.1, 0.499, 0.501, 0.77, 1 - 1e-6];
    private static readonly ulong[] EdgeWords = [0, (1ul << 63) - 1, 1ul << 63, ulong.MaxValue];

    [Fact]
    public void The_beam_has_the_CDF_of_equation_10_5() => AssertBeam(Beam.Law);

    [Fact]
    public void The_ions_have_the_CDF_of_equation_10_14() => AssertIons(Ion.Law);

    [Fact]
    public void The_recursions_are_equations_10_11_to_10_19_and_the_triangles()
    {
        foreach ((double u1, double u2) in Grid.SelectMany(_ => Grid, (u1, u2) => (u1, u2)))
        {
            (double r, double phi) = Beam.Transform(u1, u2);
            Assert.Equal(u1, r * r, 1e-10);
            Assert.Equal(u2, (phi + (r * Math.Sin(phi))) / Math.Tau, 1e-10);

            (double energy, double lifetime) = Ion.Transform(u1, u2);
            Assert.Equal(u1 < 0.5 ? -2 : (2 * u1) - 1, energy, 1e-10);
            Assert.Equal(u2, 1 - Math.Exp(-Math.Abs(energy) * lifetime), 1e-10);

            (double x, double y) = Triangle.Transform(u1, u2);
            Assert.Equal(1 - Math.Sqrt(1 - u1), x, 1e-10);
            Assert.Equal(u2, y / (1 - x), 1e-10);
        }
    }

    [Fact]
    public void The_KTH_notes_example_5_by_both_methods()
    {
        Assert.Equal((1, 2), ConditionedPair.Transform(0.15, 0.62));
        Assert.Equal((1, 2), ListedPair.Transform(0.12));

        double[] right = [0.1, 0.05, 0.05, 0.05, 0.2, 0.1, 0.05, 0.1, 0.3];
        double[] wrong = [0.1, 0.055, 0.045, 0.045, 0.2, 0.105, 0.055, 0.095, 0.3];
        foreach (IDistribution<(int A, int B)> law in new IDistribution<(int, int)>[] { ConditionedPair.Law, ListedPair.Law })
        {
            Fit.AssertChiSquare(Fit.Draw(law).Select(p => (3 * (p.A - 1)) + p.B - 1), 9, cell => right[cell], cell => wrong[cell]);
        }
    }

    [Fact]
    public void The_corners_of_the_cube_stay_in_the_support()
    {
        foreach (ulong[] words in EdgeWords.SelectMany(_ => EdgeWords, (first, second) => new[] { first, second }))
        {
            (double r, double phi) = ForcedWordTests.At(Beam.Law, words);
            (double energy, double lifetime) = ForcedWordTests.At(Ion.Law, words);
            (double x, double y) = ForcedWordTests.At(Triangle.Law, words);
            Assert.True(r is >= 0 and <= 1 && phi is >= 0 and <= Math.Tau, $"Beam: {r}, {phi}");
            Assert.True(energy is -2 or (>= 0 and <= 1) && lifetime is >= 0 and <= double.MaxValue, $"Ion: {energy}, {lifetime}");
            Assert.True(x is >= 0 and <= 1 && y >= 0 && y <= 1 - x, $"Triangle: {x}, {y}");
        }
    }

    [Fact]
    public void Columns_hold_the_draws_of_tuples()
    {
        var rng = new Xoshiro256PlusPlusX8(seed: 1981);
        double[] radii = new double[1003], angles = new double[1003];
        Beam.Fill(ref rng, radii, angles);
        Assert.Equal(Fit.Draw(Beam.Law, 1003), radii.Zip(angles));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(7.3)]
    [InlineData(20)]
    public void Run_time_parameters_give_their_laws(double value)
    {
        double near = value + (0.025 * Math.Sqrt(value));
        Fit.AssertKolmogorovSmirnov(Fit.Draw(Shaped.Law(value)), x => Gamma.CDF(value, 1, x), x => Gamma.CDF(near, 1, x));
        Fit.AssertChiSquare(Fit.Draw(Counted.Law(value)), 100, k => Poisson.PMF(value, k), k => Poisson.PMF(near, k));
        Assert.Throws<ArgumentOutOfRangeException>(() => Shaped.Transform(0.5, value + 20));
    }

    [Fact]
    public void The_beams_mean_abscissa_is_a_quarter_and_Sobol_points_find_it_fifty_times_better()
    {
        static double RootMeanSquareError(Sampling sampling) => Math.Sqrt(Enumerable.Range(0, 20).Average(seed =>
        {
            Estimate estimate = MonteCarlo.Expectation(
                Beam.Law, p => p.Radius * Math.Cos(p.Angle), new(1 << 16, seed) { Sampling = sampling });
            Assert.True(estimate.IsReliable);
            Assert.Equal(0.25, estimate.Value, 2 * estimate.HalfWidth);
            return Math.Pow(estimate.Value - 0.25, 2);
        }));

        Assert.InRange(RootMeanSquareError(Sampling.Independent) / RootMeanSquareError(Sampling.Sobol), 50, double.MaxValue);
    }

    internal static void AssertBeam(IDistribution<(double, double)> law)
    {
        static double Cdf(double r, double phi, double tilt) =>
            (phi * r * r / Math.Tau) + (tilt * r * r * r * Math.Sin(phi) / (3 * Math.PI));
        Fit.AssertJointCdf(Fit.Draw(law), [0, 0.3, 0.5, 0.7, 0.85, 1], [0, 1, 2, 3, 4, 5, Math.Tau],
            (r, phi) => Cdf(r, phi, 1), (r, phi) => Cdf(r, phi, 0.96));
    }

    internal static void AssertIons(IDistribution<(double, double)> law)
    {
        static double Cdf(double x, double y) =>
            x < -2 || y <= 0 ? 0 : ((1 - Math.Exp(-2 * y)) / 2) + (x <= 0 ? 0 : (x + ((Math.Exp(-x * y) - 1) / y)) / 2);
        Fit.AssertJointCdf(Fit.Draw(law), [-3, Math.BitDecrement(-2), -2, 0, 0.2, 0.5, 1],
            [0, 0.2, 0.5, 1, 3, 20, 1e300], Cdf, (x, y) => Cdf(x, 1.03 * y));
    }
}
