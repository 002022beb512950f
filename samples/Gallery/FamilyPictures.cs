namespace Variates.Samples.Gallery;

/// <summary>What the gallery shows of each family. A new family is one more line here.</summary>
internal static class FamilyPictures
{
    public static IReadOnlyList<FamilyPicture> Continuous { get; } =
    [
        new("beta", 0, 1, "a: 2, b: 5", "a: 3, b: 3", "a: 0.5, b: 0.5") { Ceiling = 2.5 },
        new("betascaled", 0, 6, "2, 5, location: 1, scale: 4", "3, 3, location: 2, scale: 3"),
        new("burr", 0, 4, "a: 1, c: 2, k: 1", "a: 1, c: 3, k: 2"),
        new("cauchy", -6, 6, "location: 0, scale: 1", "location: 1, scale: 2"),
        new("chi", 0, 5, "freedom: 1", "freedom: 2", "freedom: 5"),
        new("chisquared", 0, 15, "freedom: 2", "freedom: 4", "freedom: 8"),
        new("erlang", 0, 10, "shape: 2, rate: 1", "shape: 5, rate: 1"),
        new("exponential", 0, 5, "rate: 1", "rate: 0.5"),
        new("fishersnedecor", 0, 4, "d1: 5, d2: 2", "d1: 20, d2: 20"),
        new("gamma", 0, 12, "shape: 2, scale: 1", "shape: 3, scale: 2", "shape: 0.5, scale: 2") { Ceiling = 0.4 },
        new("generalizedpareto", 0, 5, "shape: 0.5", "shape: -0.5"),
        new("gev", -3, 6, "shape: 0.5", "shape: 0", "shape: -0.5"),
        new("gumbel", -4, 10, "location: 0, scale: 1", "location: 2, scale: 2"),
        new("halfcauchy", 0, 8, "scale: 1", "scale: 2"),
        new("halfnormal", 0, 6, "scale: 1", "scale: 2"),
        new("inversegamma", 0, 3, "shape: 3, scale: 2", "shape: 1, scale: 1"),
        new("inversegaussian", 0, 3, "mu: 1, lambda: 1", "mu: 1, lambda: 8"),
        new("laplace", -6, 6, "location: 0, scale: 1", "location: 1, scale: 2"),
        new("logistic", -8, 10, "mean: 0, scale: 1", "mean: 2, scale: 2"),
        new("loglogistic", 0, 4, "scale: 1, shape: 2", "scale: 1, shape: 4"),
        new("lognormal", 0, 4, "mu: 0, sigma: 1", "mu: 0, sigma: 0.4"),
        new("loguniform", 0, 11, "lower: 1, upper: 10", "lower: 2, upper: 6"),
        new("noncentralchisquared", 0, 20, "freedom: 3, noncentrality: 1", "freedom: 3, noncentrality: 5"),
        new("normal", -5, 7, "mean: 0, stddev: 1", "mean: 1, stddev: 2"),
        new("pareto", 0, 6, "scale: 1, shape: 1", "scale: 2, shape: 3"),
        new("pert", 0, 10, "lower: 1, upper: 9, mode: 3", "lower: 1, upper: 9, mode: 8"),
        new("rayleigh", 0, 7, "scale: 1", "scale: 2"),
        new("rice", 0, 7, "nu: 1, sigma: 1", "nu: 3, sigma: 1"),
        new("skewedgeneralizederror", -4, 4, "skew: 0.5, p: 1", "skew: 0, p: 4"),
        new("skewedgeneralizedt", -4, 4, "skew: 0.5, p: 2, q: 3", "skew: -0.3, p: 1, q: 6"),
        new("skewnormal", -4, 4, "shape: 4", "shape: -1"),
        new("stable", -5, 5, "alpha: 1.5, beta: 0", "alpha: 0.8, beta: 0.3"),
        new("studentt", -5, 5, "freedom: 1", "freedom: 10"),
        new("triangular", 0, 10, "lower: 1, upper: 9, mode: 3", "lower: 1, upper: 9, mode: 9"),
        new("truncatedpareto", 0, 6, "scale: 1, shape: 1, truncation: 3", "scale: 2, shape: 1, truncation: 5"),
        new("uniform", -1, 4, "lower: 0, upper: 1", "lower: 0.5, upper: 3"),
        new("vonmises", -3.5, 3.5, "concentration: 4", "concentration: 0.5"),
        new("weibull", 0, 3, "shape: 1.5, scale: 1", "shape: 4, scale: 1", "shape: 0.7, scale: 1") { Ceiling = 1.6 },
    ];

    public static IReadOnlyList<FamilyPicture> Discrete { get; } =
    [
        new("bernoulli", 0, 1, "p: 0.2", "p: 0.6"),
        new("betabinomial", 0, 12, "n: 12, a: 2, b: 5", "n: 12, a: 0.5, b: 0.5"),
        new("binomial", 0, 20, "p: 0.2, n: 20", "p: 0.6, n: 20"),
        new("categorical", 0, 3, "5, 1, 3, 1"),
        new("conwaymaxwellpoisson", 0, 14, "lambda: 9, nu: 2", "lambda: 2, nu: 0.5"),
        new("discreteuniform", 0, 13, "lower: 1, upper: 6", "lower: 1, upper: 12"),
        new("geometric", 0, 12, "p: 0.5", "p: 0.2"),
        new("hypergeometric", 0, 12, "population: 50, success: 10, draws: 12", "population: 50, success: 30, draws: 12"),
        new("negativebinomial", 0, 20, "r: 3, p: 0.5", "r: 8, p: 0.5"),
        new("poisson", 0, 20, "lambda: 2", "lambda: 9"),
        new("zipf", 0, 12, "s: 1, n: 12", "s: 2, n: 12"),
    ];
}
