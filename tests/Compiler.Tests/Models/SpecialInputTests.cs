using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Variates.Compiler.Models;

namespace Variates.Compiler.Tests.Models;

/// <summary>
/// Inputs that neither a grid nor a random draw would hit: where a textbook's inverse is 0 / 0, and where a law has a
/// narrow feature. Each sampler is tried there, and at every order of magnitude on the way in.
/// </summary>
public class SpecialInputTests
{
    private const string Square = "[ConditionalOn('a', 0, 1)] [ConditionalOn('b', 0, 1)] ";

    private static readonly Dictionary<string, Case> Cases = new()
    {
        ["a rate of 0"] = new(
            "[ConditionalOn('a', -50, 70)] [Piecewise(-1, 1, Density = 'exp(a * x)', Weight = 1)]",
            [0],
            (x, g) => Tilt(2 * g[0], (x + 1) / 2)),
        ["rates that cancel"] = new(
            Square + "[Piecewise(3, 4, Density = 'exp(a * x) * exp(-b * x)', Weight = 1)]",
            [0.37, 0.37],
            (x, g) => Tilt(g[0] - g[1], x - 3)),
        ["a power of -1"] = new(
            "[ConditionalOn('a', 0, 3)] [ConditionalOn('low', 1, 3)] [ConditionalOn('high', 10, 1000)] "
            + "[Piecewise('low', 'high', Density = 'x^-a', Weight = 1)]",
            [1, 2, 500],
            (x, g) => Tilt((1 - g[0]) * Math.Log(g[2] / g[1]), Math.Log(x / g[1]) / Math.Log(g[2] / g[1]))),
        ["a power of a falling line"] = new(
            "[ConditionalOn('a', 0, 3)] [Piecewise(0, 1, Density = '1 / (3 - 2 * x)^a', Weight = 1)]",
            [1],
            (x, g) => Tilt((g[0] - 1) * Math.Log(3), 1 - Math.Log(3 - (2 * x), 3))),
        ["a ratio of 1"] = new(
            "[ConditionalOn('a', 0.5, 3)] [Piecewise(0, 6, Mass = 'a^k', Weight = 1)]",
            [1],
            (x, g) => Tilt(7 * Math.Log(g[0]), (Math.Floor(x) + 1) / 7)),
        ["a frequency of 0"] = new(
            "[ConditionalOn('a', -1, 1.2)] [Piecewise(0, 1, Density = 'cos(a * x)', Weight = 1)]",
            [0],
            (x, g) => x * Trig.Sinc(g[0] * x / Math.PI) / Trig.Sinc(g[0] / Math.PI)),
        ["a piece whose mass is 0 / 0"] = new(
            "[Distribution(Normalize = true)] [ConditionalOn('a', -1, 2)] [Atom(-1, 1)] [Piecewise(0, 1, Density = 'exp(a * x)')]",
            [0],
            (x, g) => x < -1 ? 0 : (1 + (Growth(g[0]) * Tilt(g[0], Math.Max(x, 0)))) / (1 + Growth(g[0]))),
        ["a ridge across two inputs"] = new(
            Square + "[Piecewise(Family = 'normal(exp(-1e8 * (a - b - 0.1234)^2), 1)')]",
            [0.5234, 0.4],
            (x, g) => Normal.CDF(Bell(1e4 * (g[0] - g[1] - 0.1234)), 1, x)),
        ["a spot in two inputs"] = new(
            Square + "[Piecewise(Family = 'normal(exp(-1e6 * ((a + b - 1)^2 + (a - b - 0.2)^2)), 1)')]",
            [0.6, 0.4],
            (x, g) => Normal.CDF(Bell(1e3 * (g[0] + g[1] - 1)) * Bell(1e3 * (g[0] - g[1] - 0.2)), 1, x)),
        ["a bump in a table"] = new(
            "[ConditionalOn('a', 0, 1)] [Piecewise(0, 1, Density = '1 + 0.9 * cos(2 * pi * x) * exp(-1e8 * (a - 0.1234)^2)')]",
            [0.1234],
            (x, g) => x + (0.9 * Math.Sin(2 * Math.PI * x) / (2 * Math.PI) * Bell(1e4 * (g[0] - 0.1234)))),
        ["a bump in x and an input"] = new(
            "[Distribution(BranchFree = true)] [ConditionalOn('a', 0, 1)] "
            + "[Piecewise(0, 1, Density = '1 + 100 * exp(-1e6 * ((x - a)^2 + (x - 0.61)^2))', Weight = 1)]",
            [0.61],
            (x, g) => 100 * Math.Sqrt(Math.PI / 2e6) * Bell(Math.Sqrt(5e5) * (g[0] - 0.61)) is var bump
                ? (x + (bump * Normal.CDF((g[0] + 0.61) / 2, 5e-4, x))) / (1 + bump) : 0),
        ["a slow component that fades out"] = new(
            "[ConditionalOn('w', 0, 1)] [Piecewise(Family = 'exponential(1)', Weight = 'w')] "
            + "[Piecewise(Family = 'exponential(0.01)', Weight = '1 - w')]",
            [1],
            (x, g) => 1 - (g[0] * Math.Exp(-x)) - ((1 - g[0]) * Math.Exp(-x / 100))),
        ["a tie in a formula"] = new(
            Square + "[Piecewise(Family = 'normal(a == b ? 5 : 0, 1)')]",
            [0.3, 0.3],
            (x, g) => Normal.CDF(g[0] == g[1] ? 5 : 0, 1, x)),
        ["a tie in a condition"] = new(
            Square + "[Piecewise(Family = 'exponential(1 + a)', When = 'a == 2 * b')] "
            + "[Piecewise(Family = 'normal(a, 1 + b)', When = 'a != 2 * b')]",
            [0.6, 0.3],
            (x, g) => g[0] == 2 * g[1] ? Exponential.CDF(1 + g[0], x) : Normal.CDF(g[0], 1 + g[1], x)),
        ["a probability that saturates"] = new(
            "[ConditionalOn('a', 0.1, 10)] [Piecewise(Family = 'bernoulli(min(1, a))')]",
            [1],
            (x, g) => x < 0 ? 0 : x < 1 ? 1 - Math.Min(1, g[0]) : 1),
        ["a bound that steps"] = new(
            "[ConditionalOn('a', 1, 9)] [Piecewise(Family = 'binomial(0.3, floor(1.1 * a))')]",
            [2],
            (x, g) => Binomial.CDF(0.3, (int)(1.1 * g[0]), Math.Floor(x))),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_sampler_is_right_at_and_beside_the_special_input(string name)
    {
        (string law, double[] special, Func<double, double[], double> cdf) = Cases[name];
        CompiledModel model = Written.Compile(law);
        Assert.Empty(model.Findings);

        double[] sizes = [.. Enumerable.Range(4, 76).Select(k => Math.Pow(10, -k / 4.0)), 0, 1e-200, double.Epsilon];
        IEnumerable<double> firsts = sizes.SelectMany(size => new[] { special[0] + size, special[0] - size });
        IEnumerable<double> accepted = firsts.Where(first => first <= model.Accepted[0].Extents[0].High);
        foreach (double[] given in accepted.Select(first => (double[])[first, .. special[1..]]))
        {
            foreach (double u in (double[])[1e-7, 0.153, 0.51, 0.77, 0.9993])
            {
                double x = model.Components[0].Draw([u, .. given]), slack = Math.Max(Math.Abs(x) * 1e-15, 1e-300);
                Assert.True(
                    cdf(x + slack, given) >= u - 1e-10 && cdf(x - slack, given) <= u + 1e-10,
                    $"u = {u:R} gives {x:R} at {string.Join(", ", given)}.");
            }
        }
    }

    [Theory]
    [InlineData("[Piecewise(0, 1, Density = '1 + exp(-1e8 * (a - b - 0.1234)^2)')]", 2, "total probability is 2")]
    [InlineData("[Piecewise(0, 1, Density = 'abs(a * b - 0.3) < 0.0001 ? 2 : 1')]", 2, "total probability is 2")]
    [InlineData("[Piecewise(0, 1, Density = '1 + max(0, 1 - 1e6 * ((a + b - 1)^2 + (a - b - 0.2)^2))')]", 2, "When a = 0.6, b = 0.4")]
    [InlineData("[Piecewise(0, 1, Density = '1 + 100 * exp(-1e7 * ((x - a)^2 + (x - 0.61)^2))')]", 2, "When a = 0.61")]
    [InlineData("[Piecewise(0, 1, Density = 'a == b ? 2 : 1')]", 2, "total probability is 2")]
    [InlineData("[Atom(0, 1, When = 'sin(a) == b')] [Atom(1, 1, When = 'sin(a) != b')]", 11, "rounding would decide")]
    public void A_fault_in_a_sliver_of_the_inputs_is_found(string law, int diagnostic, string witness) =>
        Refusal.Expect(Square + law, diagnostic, witness);

    /// <summary>(exp(z) - 1) / z, with no loss near 0.</summary>
    private static double Growth(double z) => Math.Abs(z) < 1e-17 ? 1 : Math.Exp(z / 2) * Math.Sinh(z / 2) / (z / 2);

    /// <summary>The CDF at t of a density exp(z * t) on the unit interval.</summary>
    private static double Tilt(double z, double t) => t * Growth(z * t) / Growth(z);

    private static double Bell(double x) => Math.Exp(-x * x);

    private sealed record Case(string Law, double[] Special, Func<double, double[], double> Cdf);
}
