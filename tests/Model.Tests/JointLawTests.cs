using MathNet.Numerics.Distributions;

namespace Variates.Model.Tests;

public class JointLawTests
{
    [Fact]
    public void The_beam_from_its_density_or_CDF_has_the_CDF_of_equation_10_5()
    {
        VectorTests.AssertBeam(BeamByDensity.Law);
        VectorTests.AssertBeam(BeamByCdf.Law);
    }

    [Fact]
    public void The_ions_from_their_density_have_the_CDF_of_equation_10_14() => VectorTests.AssertIons(IonByDensity.Law);

    [Theory]
    [InlineData(0.01, 0.3)]
    [InlineData(0.6, 0.999)]
    [InlineData(0.999, 0.5)]
    public void The_derived_recursion_is_the_one_that_Bogdan_derives(double u1, double u2)
    {
        foreach ((double r, double phi) in new[] { BeamByDensity.Transform(u1, u2), BeamByCdf.Transform(u1, u2) })
        {
            Assert.Equal(u1, r * r, 1e-8);
            Assert.Equal(u2, (phi + (r * Math.Sin(phi))) / Math.Tau, 1e-8);
        }
    }

    [Fact]
    public void The_joint_density_is_normalized_and_zero_outside()
    {
        Assert.Equal(0.5 * (1 + (0.5 * Math.Cos(1))) / Math.PI, BeamByCdf.Density(0.5, 1), 1e-12);
        Assert.Equal(1 / Math.PI, Banana.Density(0, 0), 1e-8);
        Assert.Equal(0, Tetrahedron.Density(0.5, 0.4, 0.2));
    }

    [Fact]
    public void The_tetrahedron_has_beta_marginals()
    {
        (double X, double Y, double Z)[] points = Fit.Draw(Tetrahedron.Law);
        Fit.AssertKolmogorovSmirnov(points.Select(p => p.Z), z => Beta.CDF(1, 3, z), z => Beta.CDF(1, 3.07, z));
        Fit.AssertKolmogorovSmirnov(points.Select(p => p.X + p.Y + p.Z), sum => Beta.CDF(3, 1, sum), sum => Beta.CDF(3.07, 1, sum));
    }

    [Fact]
    public void The_banana_straightens_to_independent_normals()
    {
        double[] edges = [-40, -2, -1, 0, 1, 2, 40];
        Fit.AssertJointCdf(
            Fit.Draw(Banana.Law).Select(p => (p.x, 2 * (p.y - (p.x * p.x)))),
            edges,
            edges,
            (x, y) => Normal.CDF(0, 1, x) * Normal.CDF(0, 1, y),
            (x, y) => Normal.CDF(0, 1, x) * Normal.CDF(0, 1.02, y));
    }
}
