namespace Variates.Model.Tests;

/// <summary>The numbers and closed forms that the papers print.</summary>
public class WorkedNumberTests
{
    public static TheoryData<double> Uniforms => [0.001, 0.25, 0.499, 0.5, 0.62, 0.999];

    [Theory]
    [MemberData(nameof(Uniforms))]
    public void Bogdans_examples_3_1_and_3_2_and_the_sphere(double u)
    {
        Assert.Equal(u < 0.5 ? -1 : -Math.Log(2 - (2 * u)), Example31.Transform(u), 2e-10);
        Assert.Equal(Math.Asin((2 * u) - 1), Example32.Transform(u), 2e-10);
        (double longitude, double latitude) = Sphere.Transform(u, 1 - u);
        Assert.Equal(2 * Math.PI * u, longitude, 4e-10);
        Assert.Equal(Math.Asin(1 - (2 * u)), latitude, 2e-10);
    }

    [Theory]
    [MemberData(nameof(Uniforms))]
    public void The_quintic_solves_its_equation(double u)
    {
        double x = Quintic.Transform(u);
        Assert.Equal(u, (Math.Pow(x - 1, 5) + (5 * x) + 1) / 12, 1e-10 * Math.Min(u, 1 - u));
    }

    [Fact]
    public void The_lectures_exponential_and_Weibull_values()
    {
        Assert.Equal(1.993, Waiting.Transform(0.45), 3);
        Assert.Equal(
            [4.108, 5.191, 2.454, 5.422, 1.599], ((double[])[0.57, 0.74, 0.26, 0.77, 0.12]).Select(u => Math.Round(Wear.Transform(u), 3)));
    }

    [Fact]
    public void The_KTH_notes_example_4()
    {
        Assert.Equal(3, Die.Transform(0.4));
        Assert.Equal(14, TenToTwenty.Transform(0.4), 1e-13);
    }

    [Fact]
    public void Moments_are_the_exact_ones()
    {
        Assert.Equal(0, Example31.Mean, 1e-12);
        Assert.Equal(1.5, Example31.Variance, 1e-12);
        Assert.Equal((Math.PI * Math.PI / 4) - 2, Example32.Variance, 1e-12);
        Assert.Equal(35.0 / 12, Die.Variance, 1e-12);
        Assert.Equal(double.NaN, Lorentz.Mean);
    }
}
