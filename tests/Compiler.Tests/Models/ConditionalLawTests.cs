using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Variates.Compiler.Models;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Tests.Models;

/// <summary>Each sampler is tried at seeded inputs that the compiler never saw, against a CDF that it did not compute.</summary>
public class ConditionalLawTests
{
    private static readonly Dictionary<string, Case> Cases = new()
    {
        ["rate"] = new(
            "[ConditionalOn('r', 1e-6, 1e6)] [Piecewise(0, 'inf', Density = 'r * exp(-r * x)')]",
            "scaled",
            (x, g) => 1 - Math.Exp(-g[0] * x)),
        ["normal"] = new(
            "[ConditionalOn('m', -100, 100)] [ConditionalOn('s', 0.1, 10)] "
            + "[Piecewise('-inf', 'inf', Density = 'exp(-(x - m)^2 / (2 * s^2))', Weight = 1)]",
            "shifted and scaled",
            (x, g) => Normal.CDF(g[0], g[1], x)),
        ["lognormal"] = new(
            "[ConditionalOn('m', -5, 5)] [ConditionalOn('s', 0.1, 3)] [Piecewise(Family = 'lognormal(m, s)')]",
            "in the logarithm",
            (x, g) => LogNormal.CDF(g[0], g[1], x)),
        ["weibull"] = new(
            "[ConditionalOn('c', 0.3, 8)] [Piecewise(0, 'inf', Density = 'c * x^(c - 1) * exp(-x^c)')]",
            "closed form",
            (x, g) => 1 - Math.Exp(-Math.Pow(x, g[0]))),
        ["truncated normal"] = new(
            "[ConditionalOn('m', -3, 3)] [ConditionalOn('s', 0.5, 2)] [ConditionalOn('b', 1, 5)] "
            + "[Piecewise(0, 'b', Family = 'normal(m, s)', Weight = 1)]",
            "closed form",
            (x, g) => NormalBetween(-g[0] / g[1], (x - g[0]) / g[1]) / NormalBetween(-g[0] / g[1], (g[2] - g[0]) / g[1])),
        ["triangular"] = new(
            "[ConditionalOn('a', 0, 0.9)] [ConditionalOn('c', 1, 2)] [ConditionalOn('b', 2.1, 9)] "
            + "[Piecewise(Family = 'triangular(a, b, c)')]",
            "triangular family",
            (x, g) => Triangular.CDF(g[0], g[2], g[1], x)),
        ["kepler"] = new(
            "[Piecewise(0, 1, Cdf = 'x^2')] class r [ConditionalOn(r)] [Piecewise(0, '2 * pi', Cdf = '(x + r * sin(x)) / (2 * pi)')]",
            "polynomials in u and r",
            (x, g) => (x + (g[0] * Math.Sin(x))) / (2 * Math.PI)),
        ["gamma"] = new(
            "[ConditionalOn('a', 1, 50)] [ConditionalOn('r', 0.01, 100)] [Piecewise(Family = 'gamma(a, r)')]",
            "polynomials in u and a, scaled",
            (x, g) => Gamma.CDF(g[0], g[1], x)),
        ["a shape that goes to 0"] = new(
            "[Piecewise(0, 1, Cdf = 'x')] class a [ConditionalOn(a)] [Piecewise(0, 1, Density = 'x^(a - 1) * (1 - x)', Weight = 1)]",
            "polynomials in u and a",
            (x, g) => x <= 0 ? 0 : Math.Pow(x, g[0]) * (1 + (g[0] * (1 - x)))),
        ["two curved inputs"] = new(
            "[ConditionalOn('a', 0, 1)] [ConditionalOn('b', 0, 1)] [Piecewise(0, 1, Density = '1 + a * x^2 + b * x^4', Weight = 1)]",
            "polynomials in u and a and b",
            (x, g) => (x + (g[0] * x * x * x / 3) + (g[1] * Math.Pow(x, 5) / 5)) / (1 + (g[0] / 3) + (g[1] / 5))),
        ["mixture weight"] = new(
            "[ConditionalOn('w', 0, 1)] [Piecewise(Family = 'normal(-3, 1)', Weight = 'w')] "
            + "[Piecewise(Family = 'normal(3, 0.5)', Weight = '1 - w')]",
            "polynomials",
            (x, g) => (g[0] * Normal.CDF(-3, 1, x)) + ((1 - g[0]) * Normal.CDF(3, 0.5, x))),
        ["atom through a continuum"] = new(
            "[ConditionalOn('c', -2, 2)] [Atom('c', 0.3)] [Piecewise(Family = 'normal(0, 1)', Weight = 0.7)]",
            "polynomials",
            (x, g) => (x >= g[0] ? 0.3 : 0) + (0.7 * Normal.CDF(0, 1, x))),
        ["censored"] = new(
            "[ConditionalOn('cap', 0.1, 10)] [Piecewise(0, 'cap', Cdf = '1 - exp(-x)')] [Atom('cap', 'exp(-cap)')]",
            "running total",
            (x, g) => x >= g[0] ? 1 : 1 - Math.Exp(-x)),
        ["atoms that pass each other"] = new(
            "[ConditionalOn('a', -1, 1)] [ConditionalOn('b', -1, 1)] [Atom('a', 0.3)] [Atom('b', 0.7)]",
            "among its atoms",
            (x, g) => (x >= g[0] ? 0.3 : 0) + (x >= g[1] ? 0.7 : 0)),
        ["poisson"] = new(
            "[ConditionalOn('m', 0, 300)] [Piecewise(Family = 'poisson(m)')]",
            "polynomials in u and m",
            (x, g) => x < 0 ? 0 : SpecialFunctions.GammaUpperRegularized(Math.Floor(x) + 1, g[0])),
        ["poisson of a product"] = new(
            "[ConditionalOn('r', 0.1, 4)] [ConditionalOn('t', 0.1, 5)] [Piecewise(Family = 'poisson(r * t)')]",
            "r with t",
            (x, g) => x < 0 ? 0 : SpecialFunctions.GammaUpperRegularized(Math.Floor(x) + 1, g[0] * g[1])),
        ["poisson regression"] = new(
            string.Concat(Enumerable.Range(1, 8).Select(i => $"[ConditionalOn('v{i}', -1, 1)] "))
                + "[Piecewise(Family = 'poisson(exp((v1 + v2 + v3 + v4 - v5 - v6 - v7 - v8) / 4))')]",
            "v7 with v8",
            (x, g) => x < 0 ? 0 : SpecialFunctions.GammaUpperRegularized(Math.Floor(x) + 1, Math.Exp((g[..4].Sum() - g[4..].Sum()) / 4))),
        ["geometric"] = new(
            "[ConditionalOn('p', 1e-3, 1)] [Piecewise(1, 'inf', Mass = 'p * (1 - p)^(k - 1)')]",
            "closed form",
            (x, g) => 1 - Math.Pow(1 - g[0], Math.Floor(x))),
        ["binomial of a count"] = new(
            "[Piecewise(Family = 'poisson(10)')] class N [ConditionalOn(N)] [Piecewise(Family = 'binomial(0.3, N)')]",
            "for each of",
            (x, g) => Binomial.CDF(0.3, (int)g[0], Math.Floor(x))),
        ["tetrahedron"] = new(
            "[Piecewise(0, 1, Density = '3 * (1 - x)^2')] class X [ConditionalOn(X)] "
            + "[Piecewise(0, '1 - X', Density = '2 * (1 - X - x) / (1 - X)^2')] class Y "
            + "[ConditionalOn(X)] [ConditionalOn(Y)] [Piecewise(0, '1 - X - Y', Density = '1 / (1 - X - Y)')]",
            "scaled",
            (x, g) => x / (1 - g[0] - g[1])),
        ["autoregression"] = new(
            "[ConditionalOn(M)] [Piecewise(Family = 'normal(0.8 * previous, 1)')]",
            "shifted",
            (x, g) => Normal.CDF(0.8 * g[0], 1, x)),
        ["a chain in a box"] = new(
            "[ConditionalOn(M)] [Piecewise(0, 1, Density = '1 + (2 * previous - 1) * (2 * x - 1)')]",
            "closed form",
            (x, g) => x + (((2 * g[0]) - 1) * x * (x - 1))),
        ["random walk"] = new(
            "[ConditionalOn(M)] [Atom('previous + 1', 0.5)] [Atom('previous - 1', 0.5)]",
            "atoms",
            (x, g) => x >= g[0] + 1 ? 1 : x >= g[0] - 1 ? 0.5 : 0),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_sampler_inverts_the_law_at_any_input(string name)
    {
        (string law, string method, Func<double, double[], double> cdf) = Cases[name];
        CompiledModel model = Written.Compile(law);
        Assert.Empty(model.Findings);
        Assert.Contains(method, model.Components[0].Method, StringComparison.Ordinal);

        var random = new Random(1);
        double Skewed()
        {
            double near = Math.Pow(random.NextDouble(), 1 + (2 * random.Next(3)));
            return random.Next(2) == 0 ? near : 1 - near;
        }

        double Within(Extent extent)
        {
            double low = Math.Max(extent.Low, -1e6), value = low + ((Math.Min(extent.High, 1e6) - low) * Skewed());
            return extent.Integers ? Math.Round(value) : value;
        }

        for (int i = 0; i < 5000; i++)
        {
            double[] given = [.. model.Accepted.Select(support => Within(support.Extents[0]))];
            double u = Math.Clamp(Skewed(), 2e-16, 1 - 2e-16), x = model.Components[0].Draw([u, .. given]);
            double slack = Math.Max(Math.Abs(x) * 1e-15, 1e-300);
            bool possible = model.Feasible is null || (model.Feasible.Evaluate([u, .. given]) == 1 && given.Sum() < 0.999);
            Assert.True(
                !possible || (cdf(x + slack, given) >= u - 1e-10 && cdf(x - slack, given) <= u + 1e-10),
                $"u = {u:R} gives {x:R} at {string.Join(", ", given)}.");
        }
    }

    [Theory]
    [InlineData(
        "[Piecewise(0, 1.01, Density = '1', Weight = 1)] class R [ConditionalOn(R)] "
        + "[Piecewise(0, '2 * pi', Cdf = '(x + R * sin(x)) / (2 * pi)')]",
        1,
        "when R = 1.00")]
    [InlineData("[ConditionalOn('a', 0, 1)] [Piecewise(0, 1, Density = '1 + exp(-((a - 0.3137) / 1e-6)^2)')]", 2, "When a = 0.3137")]
    [InlineData("[ConditionalOn('p', 0, 1.5)] [Atom(0, '1 - p')] [Atom(1, 'p')]", 3, "when p = 1.")]
    [InlineData("[ConditionalOn('s', -1, 1)] [Piecewise(Family = 'normal(0, s)')]", 6, "stddev")]
    [InlineData("[ConditionalOn('a', 0, 1)] [Atom(0, 1, When = 'a <= 0.3')] [Atom(1, 1, When = 'a > 0.3000001')]", 9, "when a = 0.3")]
    public void A_law_that_fails_for_some_input_is_refused_with_it(string law, int diagnostic, string witness) =>
        Refusal.Expect(law, diagnostic, witness);

    [Fact]
    public void A_parent_that_rounds_onto_a_singular_end_still_gives_a_draw_in_the_support()
    {
        CompiledModel model = Written.Compile(
            "[Piecewise(0, 1, Cdf = 'x')] class X [ConditionalOn(X)] [Piecewise(0, 'inf', Cdf = '1 - exp(-(1 - X) * x)')]");

        Assert.InRange(model.Components[0].Sampler!.Evaluate(0.5, 1), 1e15, 1e17);
    }

    [Fact]
    public void The_end_of_a_parent_after_a_gap_belongs_to_the_interval()
    {
        CompiledModel model = Written.Compile(
            "[Atom(-1, 0.5)] [Piecewise(0, 1, Density = '1/2')] class A [ConditionalOn(A)] [Piecewise(Family = 'gamma(1 + abs(A), 1)')]");

        Assert.Equal(0, model.Accepted[0].Extents[1].Low);
        Assert.Equal(-Math.Log(0.9), model.Components[0].Sampler!.Evaluate(0.1, 0), 1e-9);
    }

    [Fact]
    public void An_atom_of_no_probability_is_never_drawn()
    {
        CompiledModel model = Written.Compile("[ConditionalOn('p', 0, 1)] [Piecewise(Family = 'binomial(p, 20)')]");

        Assert.Equal(0, model.Components[0].Sampler!.Evaluate(Math.BitDecrement(1), 0));
        Assert.Equal(20, model.Components[0].Sampler!.Evaluate(1 - Math.BitDecrement(1), 1));
    }

    [Fact]
    public void A_chain_finds_its_own_states()
    {
        FiniteChain urn = Written.Compile("[ConditionalOn(M)] [Atom('previous - 1', 'previous / 4')] "
        + "[Atom('previous + 1', '1 - previous / 4')]").Chain!;

        Assert.Equal([0, 1, 2, 3, 4], urn.States);
        Assert.Equal([0.25, 0, 0.75, 0, 0], urn.Transitions[5..10]);
    }

    private static double NormalBetween(double a, double b) =>
        a > 0 ? NormalBetween(-b, -a) : Normal.CDF(0, 1, b) - Normal.CDF(0, 1, a);

    private sealed record Case(string Law, string Method, Func<double, double[], double> Cdf);
}
