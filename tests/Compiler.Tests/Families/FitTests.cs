using MathNet.Numerics.Distributions;
using Variates.Compiler.Declarations;
using Variates.Compiler.Specs;
using Variates.Compiler.Tests.Expressions;
using Variates.Compiler.Tests.Reference;

namespace Variates.Compiler.Tests.Families;

/// <summary>A fit is judged by Math.NET, which gets the fitted parameters and must find the stated facts in its own law.</summary>
public class FitTests
{
    /// <summary>Math.NET's incomplete gamma and beta functions have about eleven digits at large shapes.</summary>
    private const double Tolerance = 1e-9;

    [Theory]
    [InlineData("normal(p10: 1, p90: 5)")]
    [InlineData("normal(mean: 2, p97.5: 5)")]
    [InlineData("lognormal(mean: 300, stddev: 30)")]
    [InlineData("lognormal(p5: 1e5, p95: 1e6)")]
    [InlineData("lognormal(median: 10, stddev: 4)")]
    [InlineData("lognormal(mean: 10, p99: 100)")]
    [InlineData("lognormal(mode: 3, p90: 10)")]
    [InlineData("gamma(mean: 3, stddev: 2)")]
    [InlineData("gamma(mode: 2, mean: 7)")]
    [InlineData("gamma(p5: 1e-6, p95: 100)")]
    [InlineData("gamma(p5: 80, p95: 100)")]
    [InlineData("beta(mean: 0.3, stddev: 0.1)")]
    [InlineData("beta(p5: 0.01, p95: 0.2)")]
    [InlineData("beta(mode: 0.3, p95: 0.6)")]
    [InlineData("weibull(mean: 10, stddev: 3)")]
    [InlineData("weibull(p10: 100, p90: 1000)")]
    [InlineData("exponential(median: 3)")]
    [InlineData("uniform(mean: 3, stddev: 1)")]
    [InlineData("pareto(mean: 3, stddev: 1)")]
    [InlineData("cauchy(p25: 1, p75: 3)")]
    [InlineData("inversegamma(mean: 2, stddev: 1)")]
    [InlineData("studentt(p50: 0, p90: 1.5, p99: 4)")]
    [InlineData("triangular(p10: 4, p50: 6, p90: 9)")]
    [InlineData("pert(p10: 4, mode: 5, p90: 9)")]
    [InlineData("betascaled(p0: 1, p100: 5, mean: 2, stddev: 0.5)")]
    public void The_fitted_member_has_the_stated_facts(string text)
    {
        string[] words = text.Split(['(', ')', ':', ',', ' '], StringSplitOptions.RemoveEmptyEntries);
        IContinuousDistribution law = InMathNet(words[0], Parameters(text));
        foreach (string[] fact in words[1..].Chunk(2))
        {
            double stated = Number(fact[1]);
            (double expected, double found) = fact[0] switch
            {
                "mean" => (stated, law.Mean),
                "stddev" => (stated, law.StdDev),
                "mode" => (stated, law.Mode),
                "median" => (0.5, law.CumulativeDistribution(stated)),
                var percentile => (Number(percentile[1..]) / 100, law.CumulativeDistribution(stated)),
            };
            Assert.Equal(expected, found, Tolerance * Math.Max(1, expected));
        }
    }

    [Theory]
    [InlineData("gamma(shape: 2, mean: 8)", "gamma(2, 0.25)")]
    [InlineData("gamma(mean: 3, variance: 4)", "gamma(2.25, 0.75)")]
    [InlineData("erlang(mean: 6, stddev: 3)", "erlang(4, 2 / 3)")]
    [InlineData("pert(1, 10, mean: 4)", "pert(1, 10, 3.25, 4)")]
    [InlineData("pert(1, 10, 3, mean: 3.625)", "pert(1, 10, 3, 6)")]
    [InlineData("studentt(df: 4, mean: 1, variance: 8)", "studentt(1, 2, 4)")]
    [InlineData("inversegaussian(mean: 2, stddev: 1)", "inversegaussian(2, 8)")]
    [InlineData("noncentralchisquared(mean: 5, stddev: 4)", "noncentralchisquared(2, 3)")]
    [InlineData("rayleigh(mode: 2)", "rayleigh(2)")]
    public void Given_parameters_stay_and_the_rest_are_fitted(string text, string expected) =>
        Assert.Equal(Parameters(expected), Parameters(text), (a, b) => Math.Abs(a - b) <= Tolerance);

    [Fact]
    public void Facts_that_algebra_can_fit_may_read_inputs()
    {
        var queries = ValidLaw.Build("[ConditionalOn('top', 2, 9)][Piecewise(Family = 'lognormal(p5: 1, p95: top)')]").Queries;
        Assert.Equal(0.05, queries.Cdf(1, [7]), 1e-12);
        Assert.Equal(0.95, queries.Cdf(7, [7]), 1e-12);
    }

    [Theory]
    [InlineData("normal(p10: 5, p90: «1»)", "p90 must be at least p10")]
    [InlineData("normal(«p101»: 5, p90: 1)", "from p0 to p100")]
    [InlineData("normal(median: 1, «p50»: 2)", "state the same fact")]
    [InlineData("«normal(mean: 2, median: 2)»", "do not fix a member")]
    [InlineData("«lognormal(mean: 3)»", "it takes 2 of mean")]
    [InlineData("lognormal(mean: «-3», stddev: 1)", "must be greater than 0")]
    [InlineData("«beta(mean: 0.3, stddev: 0.6)»", "No member")]
    [InlineData("«gamma(p5: -1, p95: 3)»", "No member")]
    [InlineData("«cauchy(mean: 1, p75: 3)»", "a statistic that this law does not have")]
    public void Facts_that_fit_no_member_are_refused(string marked, string message) =>
        LawExpression.AssertRefused(marked, Fault.Malformed, message);

    private static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    private static double[] Parameters(string text)
    {
        Piece piece = Assert.Single(DeclarationReader.Read(LawTextSpec.Of(text), Budget.Unlimited()).Pieces);
        return [.. piece.Family!.Arguments.Select(argument => (double)Declaration.ValueOf(argument))];
    }

    private static IContinuousDistribution InMathNet(string family, double[] p) => family switch
    {
        "normal" => new Normal(p[0], p[1]),
        "lognormal" => new LogNormal(p[0], p[1]),
        "gamma" => new Gamma(p[0], p[1]),
        "beta" => new Beta(p[0], p[1]),
        "weibull" => new Weibull(p[0], p[1]),
        "exponential" => new Exponential(p[0]),
        "uniform" => new ContinuousUniform(p[0], p[1]),
        "pareto" => new Pareto(p[0], p[1]),
        "cauchy" => new Cauchy(p[0], p[1]),
        "inversegamma" => new InverseGamma(p[0], p[1]),
        "studentt" => new StudentT(p[0], p[1], p[2]),
        "triangular" => new Triangular(p[0], p[1], p[2]),
        "pert" => BetaScaled.PERT(p[0], p[1], p[2]),
        _ => new BetaScaled(p[0], p[1], p[2], p[3]),
    };
}
