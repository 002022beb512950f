using static Variates.Compiler.Families.ParameterRange;

namespace Variates.Compiler.Families;

/// <summary>
/// The named laws of the integers. Masses are written with powers, not logarithms: 0^0 = 1 keeps them right at
/// p = 0 and p = 1, and wide numbers do not overflow.
/// </summary>
internal static class DiscreteFamilies
{
    private static readonly Parameter Trials = new("n trials size", Count);
    private static readonly Parameter Success = new("p prob probability", Probability);

    private static readonly ParameterRange PartOfPopulation =
        new("value >= 0 && value <= population && floor(value) == value", "a whole number from 0 to population");

    private static readonly ParameterRange Ranks =
        new("value >= 1 && floor(value) == value && (value < inf || s > 1)", "a whole number, at least 1, or inf if s is greater than 1");

    private static readonly Family[] Rows =
    [
        new("bernoulli", Success)
        {
            From = "0",
            To = "1",
            Shape = "k < 1 ? 1 - p : p",
            SpecialCdf = "k < 0 ? 0 : k < 1 ? 1 - p : 1",
        },
        new("betabinomial", Trials, new("a alpha", Positive), new("b beta", Positive))
        {
            From = "0",
            To = "n",
            Shape = "choose(n, k) * beta(k + a, n - k + b) / beta(a, b)",
        },
        new("binomial", Success, Trials)
        {
            From = "0",
            To = "n",
            Shape = "choose(n, k) * p^k * (1 - p)^(n - k)",
            SpecialCdf = "k < 0 ? 0 : k >= n ? 1 : betainc(n - k, k + 1, 1 - p)",
        },
        new(
            "conwaymaxwellpoisson compoisson",
            new("lambda", Positive),
            new("nu", new("value > 0 || (value == 0 && lambda < 1)", "greater than 0, or 0 if lambda is less than 1")))
        {
            From = "0",
            Shape = "lambda^k / factorial(k)^nu",
            Normalized = false,
        },
        new(
            "discreteuniform",
            new("lower min a", new("floor(value) == value", "a whole number")),
            new("upper max b", new("value >= lower && floor(value) == value", "a whole number, at least lower")))
        {
            From = "lower",
            To = "upper",
            Shape = "1 / (upper - lower + 1)",
            SpecialCdf = "(k - lower + 1) / (upper - lower + 1)",
        },
        new("geometric", Success with { Range = PositiveProbability })
        {
            From = "1",
            Shape = "p * (1 - p)^(k - 1)",
            SpecialCdf = "1 - (1 - p)^k",
        },
        new("hypergeometric", new("population", Count), new("success successes", PartOfPopulation), new("draws", PartOfPopulation))
        {
            From = "max(0, draws + success - population)",
            To = "min(draws, success)",
            Shape = "choose(success, k) * choose(population - success, draws - k) / choose(population, draws)",
        },
        new("negativebinomial", new("r size", Positive), Success with { Range = PositiveProbability })
        {
            From = "0",
            Shape = "p^r * (1 - p)^k / ((k + r) * beta(r, k + 1))",
            SpecialCdf = "k < 0 ? 0 : betainc(r, k + 1, p)",
        },
        new("poisson", new Parameter("lambda mean mu rate", NonNegative))
        {
            From = "0",
            Shape = "lambda^k * exp(-lambda) / factorial(k)",
            SpecialCdf = "k < 0 ? 0 : 1 - gammainc(k + 1, lambda)",
        },
        new("zipf", new("s exponent", Positive), new("n", Ranks with { AllowsInfinity = true }))
        {
            From = "1",
            To = "n",
            Shape = "k^(-s)",
            Normalized = false,
        },
    ];

    public static Family[] All { get; } = [.. Rows.Select(row => row with { Discrete = true })];
}
