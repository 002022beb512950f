using MathNet.Numerics.Distributions;
using Variates.Compiler.Models;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;
using Variates.Compiler.Tests.Expressions;
using Variates.Compiler.Tests.Formulas;

namespace Variates.Compiler.Tests.Families;

/// <summary>
/// The families for which Math.NET has no density, against mpmath at 25 digits. The stable values come from the characteristic
/// function and the noncentral ones from a Poisson mixture, so neither shares a method with the code.
/// </summary>
public class TabulatedFamilyTests
{
    [Theory]
    [InlineData("stable(1.5, 0.5, 1, 0)", 1, 0.1415135706798666, 0.7967806891350713)]
    [InlineData("stable(1.5, 0.5, 2, 1)", -5, 0.01844069591521253, 0.03920759052742787)]
    [InlineData("stable(1.9, -1, 1, 0)", 1, 0.2355686461228558, 0.7425401384601096)]
    [InlineData("stable(1, 0.5, 2, 0)", 2, 0.0799681347306516, 0.6635450982516821)]
    [InlineData("stable(1, 1, 1, 0)", -2, 0.00650763682207511, 0.0007071140564891781)]
    [InlineData("stable(0.8, -0.3, 1, 0)", 0.5, 0.07418135715138981, 0.848721968883099)]
    [InlineData("stable(0.5, 1, 1, 0)", 0.05, 0.001619982191217823, 7.744216431044084e-6)]
    [InlineData("skewnormal(1, 2, 5)", 2, 0.3498791189122832, 0.3831980739364403)]
    [InlineData("skewnormal(1, 2, 5)", -1, 6.936128853215985e-8, 4.987676700658269e-9)]
    [InlineData("noncentralchisquared(3, 2)", 2, 0.1384640227176776, 0.2207330870741212)]
    [InlineData("noncentralchisquared(0.5, 2)", 0.25, 0.3248838103022054, 0.2586509685041842)]
    [InlineData("noncentralchisquared(10, 200)", 180, 0.008646687300668402, 0.1462443136556274)]
    [InlineData("rice(3, 2)", 2, 0.1621295109478869, 0.1637809772395271)]
    [InlineData("loguniform(0.001, 1000)", 10, 0.007238241365054197, 0.6666666666666667)]
    [InlineData("halfnormal(2)", 3, 0.1295175956658917, 0.8663855974622839)]
    [InlineData("halfcauchy(2)", 3, 0.09794150344116636, 0.6256659163780024)]
    [InlineData("pert(1, 10, 3, 6)", 4, 0.2386854732471868, 0.6384263101627146)]
    public void Density_cdf_and_draws_agree_with_mpmath(string call, double x, double density, double cdf)
    {
        (CompiledModel model, LawQueries queries) = LawExpression.Build(call);
        Assert.Equal(density, queries.Density(x, []), 1e-12 * density);
        Assert.Equal(cdf, queries.Cdf(x, []), 1e-12 * cdf);

        // The promise bounds the error in u, and the density turns that into an error in x.
        double allowed = ModelSpec.DefaultTolerance * Math.Min(cdf, 1 - cdf) / density;
        Assert.Equal(x, model.Components[0].Sampler!.Evaluate(cdf), allowed);
    }

    [Theory]
    [InlineData(-30)]
    [InlineData(0.3)]
    [InlineData(2)]
    public void A_stable_density_is_the_same_on_both_sides_of_its_change_of_method(double x)
    {
        // The skew moves the density by about 1e-8 of itself, so this tolerance checks its effect to five digits.
        Text.AssertClose(StableDensity.At(x, 1, 1.0000001e-8), StableDensity.At(x, 1, 0.9999999e-8), 1e-13);
    }

    [Theory]
    [InlineData("stable(1.5, 0.7, 3, 1)", 1.5)]
    [InlineData("stable(1, 0.7, 3, 1)", 1)]
    public void A_stable_law_has_the_parameters_of_MathNet(string call, double alpha)
    {
        const int Draws = 40_000;
        double[] draws = [.. new Stable(alpha, 0.7, 3, 1, new Random(1)).Samples().Take(Draws)];
        double median = LawExpression.Build(call).Model.Components[0].Sampler!.Evaluate(0.5);

        // This is four standard errors. Each other convention for the location would be off by more than twenty.
        Assert.Equal(0.5, draws.Count(draw => draw < median) / (double)Draws, 0.01);
    }

    [Theory]
    [InlineData("besseli(0, 1)", "1.2660658777520083355982446252147")]
    [InlineData("besseli(1, -2)", "-1.5906368546373290633822544249997")]
    [InlineData("besseli(-3, 2)", "0.21273995923985265527235439337593")]
    [InlineData("besseli(-0.5, 0.25)", "1.6458971764074702842833162967146")]
    [InlineData("besseli(2.5, 79)", "8.8057031312753721050844706778257e+32")]
    [InlineData("besseli(2.5, 81)", "6.4318564516235524166158886579462e+33")]
    [InlineData("besseli(100, 1)", "8.4736740081380788652655517149332e-189")]
    [InlineData("besseli(0, 1000)", "2.4856860960758641745627714841457e+432")]
    [InlineData("besseli(70, 60)", "266950388.98476380939191308847815")]
    public void Besseli_has_the_digits_of_a_wide_number(string formula, string expected) =>
        Text.AssertClose(Wide.Parse(expected), Text.Parse(formula).At(), 1e-27);

    [Fact]
    public void The_slope_of_besseli_0_is_besseli_1() =>
        Text.AssertClose(Text.Parse("besseli(1, 2)").At(), Text.Parse("besseli(0, x)").Derivative(0).At(2), 1e-27);
}
