using Variates.Compiler.Formulas;
using static Variates.Compiler.Families.ContinuousParts;
using static Variates.Compiler.Families.ParameterRange;

namespace Variates.Compiler.Families;

/// <summary>The named laws with a density.</summary>
internal static class ContinuousFamilies
{
    private static readonly Family Gamma = new("gamma", new Parameter("shape alpha k", Positive), Rate)
    {
        From = "0",
        Shape = "rate * (rate * x)^(shape - 1) * exp(-(rate * x)) / gamma(shape)",
        SpecialCdf = "gammainc(shape, rate * x)",
        Mean = "shape / rate",
        FromMoments = ["1 / cv^2", "1 / (cv^2 * mean)"],
    };

    public static Family[] All { get; } =
    [
        new("beta", new("a alpha", Positive), new("b beta", Positive))
        {
            From = "0",
            To = "1",
            Shape = "x^(a - 1) * (1 - x)^(b - 1) / beta(a, b)",
            SpecialCdf = "betainc(a, b, x)",
            FromMoments = ["(1 - mean) / cv^2 - mean", "((1 - mean) / cv^2 - mean) * (1 - mean) / mean"],
        },
        new("betascaled", new("a alpha", Positive), new("b beta", Positive), Location, Scale)
        {
            Where = [("end", "location + scale"), Standardized],
            From = "location",
            To = "end",
            Shape = "z^(a - 1) * ((end - x) / scale)^(b - 1) / (beta(a, b) * scale)",
            Collapse = AtLocation,
            SpecialCdf = "betainc(a, b, z)",
        },
        new("burr", Length("a scale"), new("c", Positive), new("k", Positive))
        {
            Where = [("z", "x / a")],
            From = "0",
            Shape = "c * k / a * z^(c - 1) * (1 + z^c)^(-k - 1)",
            Cdf = "-expm1(-k * log1p(z^c))",
        },
        new("cauchy lorentz", Location, Scale)
        {
            Where = [Standardized],
            Shape = "1 / (pi * scale * (1 + z^2))",
            Cdf = "1/2 + atan(z) / pi",
            Collapse = AtLocation,
        },
        new("chi", Freedom)
        {
            From = "0",
            Shape = "x^(freedom - 1) * exp(-x^2 / 2) / (2^(freedom / 2 - 1) * gamma(freedom / 2))",
            SpecialCdf = "gammainc(freedom / 2, x^2 / 2)",
        },
        new("chisquared chisquare chi2", Freedom)
        {
            From = "0",
            Shape = "(x / 2)^(freedom / 2 - 1) * exp(-x / 2) / (2 * gamma(freedom / 2))",
            SpecialCdf = "gammainc(freedom / 2, x / 2)",
        },
        new("uniform continuousuniform", Lower with { Default = 0 }, Upper with { Default = 1 })
        {
            Where = [BetweenEnds],
            From = "lower",
            To = "upper",
            Shape = "1 / (upper - lower)",
            Cdf = "z",
            Collapse = AtLower,
        },
        Gamma with
        {
            Names = "erlang",
            Parameters = [new("shape k", new("value >= 1 && floor(value) == value", "a whole number, at least 1")), Rate],
        },
        new("exponential", Rate with { Alternatives = [(new("scale mean theta", Positive), "1 / scale")] })
        {
            From = "0",
            Shape = "rate * exp(-(rate * x))",
            Cdf = "-expm1(-(rate * x))",
        },
        new("fishersnedecor f", new("d1 df1 dfn", Positive), new("d2 df2 dfd", Positive))
        {
            Where = [("z", "d1 / d2 * x")],
            From = "0",
            Shape = "d1 / d2 * z^(d1 / 2 - 1) * (1 + z)^(-(d1 + d2) / 2) / beta(d1 / 2, d2 / 2)",
            SpecialCdf = "betainc(d1 / 2, d2 / 2, z / (1 + z))",
        },
        Gamma,
        new("gev generalizedextremevalue", Location, Scale, TailIndex)
        {
            Where = ExtremeValue,
            From = "shape > 0 ? location - scale / abs(shape) : -inf",
            To = "shape < 0 ? location + scale / abs(shape) : inf",
            Shape = "slope * exp(-tail)",
            Cdf = "exp(-tail)",
            Collapse = AtLocation,
        },
        new("generalizedpareto gpd", Location, Scale, TailIndex)
        {
            Where = ExtremeValue,
            From = "location",
            To = "shape < 0 ? location + scale / abs(shape) : inf",
            Shape = "slope",
            Cdf = "1 - tail",
            Collapse = AtLocation,
        },
        new("gumbel", Location, Scale with { Names = "scale beta sigma" })
        {
            Where = [Standardized],
            Shape = "exp(-z - exp(-z)) / scale",
            Cdf = "exp(-exp(-z))",
            Collapse = AtLocation,
        },
        new("halfcauchy", Scale with { Range = Positive })
        {
            Where = [Scaled],
            From = "0",
            Shape = "2 / (pi * scale * (1 + z^2))",
            Cdf = "2 * atan(z) / pi",
        },
        new("halfnormal", Scale with { Range = Positive })
        {
            Where = [Scaled],
            From = "0",
            Shape = "sqrt(2 / pi) * exp(-z^2 / 2) / scale",
            Cdf = "erf(z / sqrt(2))",
        },
        new("inversegamma invgamma", new("shape alpha", Positive), Length("scale beta"))
        {
            Where = [Scaled],
            From = "0",
            Shape = "z^(-shape - 1) * exp(-1 / z) / (scale * gamma(shape))",
            SpecialCdf = "1 - gammainc(shape, 1 / z)",
            FromMoments = ["2 + 1 / cv^2", "mean * (1 + 1 / cv^2)"],
        },
        new("inversegaussian wald", Length("mu mean"), Length("lambda shape"))
        {
            From = "0",
            Shape = "sqrt(lambda / (2 * pi)) * x^(-3/2) * exp(-lambda * (x / mu - 1)^2 / (2 * x))",
            SpecialCdf = "normcdf(sqrt(lambda / x) * (x / mu - 1)) + exp(2 * lambda / mu) * normcdf(-sqrt(lambda / x) * (x / mu + 1))",
            FromMoments = ["mean", "mean / cv^2"],
        },
        new("laplace", Location with { Names = "location loc mu mean" }, Scale with { Names = "scale b" })
        {
            Where = [Standardized],
            Shape = "exp(-abs(z)) / (2 * scale)",
            Cdf = "z < 0 ? exp(z) / 2 : 1 - exp(-z) / 2",
            Collapse = AtLocation,
        },
        new("logistic", Location with { Names = "mean location loc mu" }, Scale with { Names = "scale s" })
        {
            Where = [("z", "(x - mean) / scale")],
            Shape = "1 / (4 * scale * cosh(z / 2)^2)",
            Cdf = "1 / (1 + exp(-z))",
            Collapse = ("scale == 0", "mean"),
        },
        new("loglogistic", Length("scale alpha"), new("shape beta", Positive))
        {
            Where = [Scaled],
            From = "0",
            Shape = "shape / scale * z^(shape - 1) / (1 + z^shape)^2",
            Cdf = "1 / (1 + z^(-shape))",
        },
        new(
            "lognormal",
            new("mu meanlog", Real)
            {
                Default = 0,
                Dimension = Dimension.LogLength,
                Alternatives = [(new("median scale", Positive), "log(median)")],
            },
            new("sigma sdlog shape s", NonNegative) { Default = 1 })
        {
            Where = [("z", "(log(x) - mu) / sigma")],
            From = "0",
            Shape = "exp(-z^2 / 2) / (x * sigma * sqrt(2 * pi))",
            Cdf = "normcdf(z)",
            Collapse = ("sigma == 0", "exp(mu)"),
            Mean = "exp(mu + sigma^2 / 2)",
            FromMoments = ["log(mean) - log1p(cv^2) / 2", "sqrt(log1p(cv^2))"],
        },
        new(
            "loguniform reciprocal",
            Length("lower min a"),
            Length("upper max b") with { Range = Upper.Range with { Searched = (1, double.PositiveInfinity) } })
        {
            From = "lower",
            To = "upper",
            Shape = "1 / (x * log(upper / lower))",
            Cdf = "log(x / lower) / log(upper / lower)",
            Collapse = AtLower,
        },
        new("noncentralchisquared noncentralchisquare ncx2", Freedom, new("noncentrality lambda nc ncp", NonNegative))
        {
            // A Bessel function over its leading power, which has a limit at 0 that the quotient has not.
            Where =
            [
                ("order", "freedom / 2 - 1"),
                ("r", "sqrt(noncentrality * x)"),
                ("series", "noncentrality == 0 ? 1 / (2^order * gamma(order + 1)) : besseli(order, r) / r^order"),
            ],
            From = "0",
            Shape = "x^order * exp(-(x + noncentrality) / 2) * series / 2",
        },
        new(
            "normal gaussian",
            Location with { Names = "mean mu location loc" },
            Scale with
            {
                Names = "stddev sd sigma scale",
                Alternatives = [(new("variance var", NonNegative), "sqrt(variance)"), (new("precision", Positive), "1 / sqrt(precision)")],
            })
        {
            Where = [("z", "(x - mean) / stddev")],
            Shape = "exp(-z^2 / 2) / (stddev * sqrt(2 * pi))",
            Cdf = "normcdf(z)",
            Collapse = ("stddev == 0", "mean"),
        },
        new("pareto", Length("scale xm"), new("shape alpha", Positive))
        {
            Where = [Scaled],
            From = "scale",
            Shape = "shape / scale * z^(-shape - 1)",
            Cdf = "1 - z^(-shape)",
            FromMoments = ["mean / (1 + 1 / sqrt(1 + 1 / cv^2))", "1 + sqrt(1 + 1 / cv^2)"],
        },
        new("pert", Lower, Upper, Mode, new("weight lambda shape", NonNegative) { Default = 4, IsOptional = true })
        {
            Where = [BetweenEnds, ("p", "weight * (mode - lower) / (upper - lower)"), ("q", "weight * (upper - mode) / (upper - lower)")],
            From = "lower",
            To = "upper",
            Shape = "z^p * ((upper - x) / (upper - lower))^q / (beta(p + 1, q + 1) * (upper - lower))",
            Collapse = AtLower,
            SpecialCdf = "betainc(p + 1, q + 1, z)",
        },
        new("rayleigh", Scale with { Range = Positive })
        {
            Where = [Scaled],
            From = "0",
            Shape = "z * exp(-z^2 / 2) / scale",
            Cdf = "-expm1(-z^2 / 2)",
        },
        new("rice rician", Length("nu") with { Range = NonNegative }, Scale with { Names = "sigma scale", Range = Positive })
        {
            Where = [("z", "x / sigma"), ("b", "nu / sigma")],
            From = "0",
            Shape = "z * exp(-(z^2 + b^2) / 2) * besseli(0, b * z) / sigma",
        },

        // In both skewed families, location is the mean and scale the standard deviation (Theodossiou 1998).
        new("skewedgeneralizederror", Location, Scale, Skew, new("p", Positive))
        {
            Where =
            [
                ("shift", "2 * skew * gamma(2 / p) / gamma(1 / p)"),
                ("width", "scale / sqrt((1 + 3 * skew^2) * gamma(3 / p) / gamma(1 / p) - shift^2)"),
                ("z", "(x - (location - shift * width)) / width"),
            ],
            Shape = "p / (2 * width * gamma(1 / p)) * exp(-(abs(z) / (z < 0 ? 1 - skew : 1 + skew))^p)",
            Collapse = AtLocation,
        },
        new("skewedgeneralizedt", Location, Scale, Skew, new("p", Positive), new("q", new("value * p > 2", "greater than 2 / p")))
        {
            Where =
            [
                ("shift", "2 * skew * beta(2 / p, q - 1 / p) / beta(1 / p, q)"),
                ("width", "scale / sqrt((1 + 3 * skew^2) * beta(3 / p, q - 2 / p) / beta(1 / p, q) - shift^2)"),
                ("z", "(x - (location - shift * width)) / width"),
            ],
            Shape = "p / (2 * width * beta(1 / p, q)) * (1 + (abs(z) / (z < 0 ? 1 - skew : 1 + skew))^p)^(-1 / p - q)",
            Collapse = AtLocation,
        },
        new(
            "skewnormal skewnorm",
            Location with { Names = "location loc xi" },
            Scale with { Names = "scale omega" },
            new("shape alpha a", Real))
        {
            Where = [Standardized],
            Shape = "sqrt(2 / pi) * exp(-z^2 / 2) * normcdf(shape * z) / scale",
            Collapse = AtLocation,
        },
        new(
            "stable levystable",
            new("alpha stability", new("value > 0 && value <= 2", "greater than 0 and at most 2") { Searched = (0, 2) }),
            new("beta skewness", new("value >= -1 && value <= 1", "from -1 to 1") { Searched = (-1, 1) }) { Default = 0 },
            Scale with { Names = "scale c gamma" },
            Location with { Names = "location loc mu delta" })
        {
            Where = [Standardized],
            Computed = names => Functions.Stable.Of(names.Find("z")!, names.Find("alpha")!, names.Find("beta")!),
            From = "alpha < 1 && beta == 1 ? location : -inf",
            To = "alpha < 1 && beta == -1 ? location : inf",
            Shape = "computed / scale",
            Collapse = AtLocation,
        },
        new("studentt student t", Location, Scale, Freedom)
        {
            Where = [Standardized],
            Shape = "(1 + z^2 / freedom)^(-(freedom + 1) / 2) / (scale * sqrt(freedom) * beta(freedom / 2, 1/2))",
            Collapse = AtLocation,
            SpecialCdf = "1/2 + sign(z) * betainc(1/2, freedom / 2, z^2 / (freedom + z^2)) / 2",
        },
        new("triangular", Lower, Upper, Mode)
        {
            // The tests of mode against the ends remove a side of width 0 before anything is divided by it.
            Where = [("rising", "mode == upper || (mode > lower && x < mode)"), ("span", "upper - lower")],
            From = "lower",
            To = "upper",
            Shape = "2 / span * (rising ? (x - lower) / (mode - lower) : (upper - x) / (upper - mode))",
            Cdf = "rising ? (x - lower)^2 / (span * (mode - lower)) : 1 - (upper - x)^2 / (span * (upper - mode))",
            Collapse = AtLower,
        },
        new("truncatedpareto", Length("scale xm"), new("shape alpha", Positive), LengthAbove("truncation upper", "scale"))
        {
            Where = [Scaled, ("kept", "1 - (truncation / scale)^(-shape)")],
            From = "scale",
            To = "truncation",
            Shape = "shape / (scale * kept) * z^(-shape - 1)",
            Cdf = "(1 - z^(-shape)) / kept",
        },
        new("vonmises", Location with { Names = "mean mu location loc" }, new("concentration kappa", NonNegative))
        {
            From = "mean - pi",
            To = "mean + pi",
            Shape = "exp(-2 * concentration * sin((x - mean) / 2)^2)",
            Normalized = false,
        },
        new("weibull", new("shape k", Positive), Length("scale lambda") with { Alternatives = [(new("rate", Positive), "1 / rate")] })
        {
            Where = [Scaled],
            From = "0",
            Shape = "shape / scale * z^(shape - 1) * exp(-z^shape)",
            Cdf = "-expm1(-z^shape)",
            Mean = "scale * gamma(1 + 1 / shape)",
        },
    ];
}
