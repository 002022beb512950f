using System.Globalization;
using Variates.Compiler.Declarations;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;
using Variates.Compiler.Tests.Models;

namespace Variates.Compiler.Tests.Solving;

/// <summary>
/// A law with the ranges of its inputs, written as "a 0 3, s 1e-3 1e3 | attributes". A range that spans a factor of 100 or more is
/// sampled evenly in the logarithm, and an input called n or i is whole.
/// </summary>
internal sealed class MovingLaw
{
    private static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("VARIATES_SEEDS"), out int seeds) ? seeds : 2;

    private readonly (string Name, double Low, double High)[] ranges;

    public MovingLaw(string text)
    {
        static double Parse(string numeral) => double.Parse(numeral, CultureInfo.InvariantCulture);
        string[] halves = text.Split(" | ", 2);
        ranges = [.. halves[0].Split(", ").Select(range => range.Split(' ')).Select(words => (words[0], Parse(words[1]), Parse(words[2])))];
        Spec = Written.Spec(string.Concat(ranges.Select(range => $"[ConditionalOn('{range.Name}')] ")) + halves[1]);
        Declaration = DeclarationReader.Read(Spec, Budget.Unlimited());
    }

    /// <summary>Each kind of term, and each way in which a density can hide its mass.</summary>
    public static string[] All { get; } =
    [
        // Smooth densities of many inputs.
        "a 0 3, b 0 3, c 0 3, d 0 3 | [Piecewise(0, 1, Density = 'exp(-a * x - b * x^2) + c * x^3 + d * sin(x)^2', Weight = 1)]",
        "a -5 5, b -20 20, c 0.01 10 | [Piecewise('-inf', 'inf', Density = 'exp(a * x + b * x^2 - c * x^4)', Weight = 1)]",
        "p -3 3, a 1e-3 1e3, b 1e-3 1e3 | [Piecewise(0, 'inf', Density = 'x^(p - 1) * exp(-(a * x + b / x) / 2)', Weight = 1)]",
        "m -3 3, s 0.1 3, a -30 30 | [Piecewise('-inf', 'inf', "
            + "Density = '2 / s * exp(-((x - m) / s)^2 / 2) / sqrt(2 * pi) * normcdf(a * (x - m) / s)')]",

        // Poles, heavy tails, and sizes beyond a double.
        "a 0.01 2000, r 1e-6 1e6 | [Piecewise(0, 'inf', Density = 'r^a * x^(a - 1) * exp(-r * x) / gamma(a)')]",
        "a 0.02 50, b 0.02 50, c -5 5 | [Piecewise(0, 1, Density = 'x^(a - 1) * (1 - x)^(b - 1) * exp(c * x)', Weight = 1)]",
        "r 0.1 7, c -2 2 | [Piecewise('-r', 'r', Density = 'exp(c * x) / sqrt(r^2 - x^2)', Weight = 1)]",
        "m 0.1 0.9, p 0.1 0.9 | [Piecewise(0, 1, Density = 'abs(x - m)^-p + x', Weight = 1)]",
        "a 0.2 2, b 0.5 3 | [Piecewise(0, 1, Density = '-log(x) * x^(a - 1) + b', Weight = 1)]",
        "v 0.2 30, m -100 100, s 1e-3 1e3 | [Piecewise('-inf', 'inf', Density = '(1 + ((x - m) / s)^2 / v)^(-(v + 1) / 2)', Weight = 1)]",
        "a 30 60, w 1e-3 10 | [Piecewise('a', 'a + w', Density = 'exp(-x^2 / 2)', Weight = 1)]",

        // Narrow peaks, steps and scales far apart.
        "m -1e6 1e6, s 1e-6 1, w 0.01 1 | [Piecewise('-inf', 'inf', Density = 'exp(-abs(x)) + w / s * exp(-((x - m) / s)^2)', Weight = 1)]",
        "a 0.1 0.4, b 0.6 0.9, k 1e2 1e12 | [Piecewise(0, 1, Density = '1 / sqrt(k) + exp(-k * ((x - a) * (x - b))^2)', Weight = 1)]",
        "a 0.1 0.9, w 1e-7 1e-2 | [Piecewise(0, 1, Density = 'w + tanh((x - a) / w) - tanh((x - a - w) / w)', Weight = 1)]",
        "s 1 1e60, w 0.1 1 | [Piecewise(0, 'inf', Density = '1 / (1 + x)^3 + w / s * exp(-x / s)', Weight = 1)]",
        "m -3 3, k 0.1 1e7 | [Piecewise(-10, 10, Density = 'exp(k * (cos(x - m) - 1))', Weight = 1)]",
        "m -50 50, s 1e-3 10 | [Piecewise('-inf', 'inf', Density = 'exp(-(x - m) / s - exp(-(x - m) / s)) / s')]",
        "m -20 20, s 1e-4 3 | [Piecewise(0, 'inf', Density = 'exp(-(log(x) - m)^2 / (2 * s^2)) / x', Weight = 1)]",

        // Kinks, jumps, gaps and waves.
        "a -2 2, b -2 2 | [Piecewise('-inf', 'inf', Density = 'exp(-abs(x - a * b))', Weight = 0.7)] [Atom('a', 0.3)]",
        "a 0.1 0.4, b 0.5 0.9, h 0.1 5 | [Piecewise(0, 1, Density = 'x < a ? h : x < b ? 0 : x', Weight = 1)]",
        "a 0.1 0.9, b 0 2 | [Piecewise(0, 3, Density = 'max(0, a - x * exp(-x) - b * x^3 / 27)', Weight = 1)]",
        "w 0.3 5, r 0.2 2 | [Piecewise(0, 'inf', Density = 'exp(-r * x) * abs(sin(w * x))', Weight = 1)]",
        "w 0.3 5, q 0.1 0.9 | [Piecewise(0, 'inf', Density = 'q^floor(w * x)', Weight = 1)]",
        "w 1 300, a 0 1 | [Piecewise(0, 6, Density = '1 + a * sin(w * x)', Weight = 1)]",

        // CDFs, quantile functions and percentiles.
        "r 0 1, c 0 1 | [Piecewise(0, '2 * pi', Cdf = '(x + r * c * sin(x)) / (2 * pi)')]",
        "a 0.3 4, b 0.1 3, c 0 2 | [Piecewise(0, 'inf', Cdf = '1 - exp(-b * x^a - c * x)')]",
        "c 10 1000, s 50 500 | [Piecewise(0, 'c', Cdf = '1 - exp(-x / s)')] [Atom('c', 'exp(-c / s)')]",
        "a 0.1 2, b 0.1 2, w 0.1 0.9 | [Piecewise(Quantile = 'u^a - (1 - u)^b', Weight = 'w')] "
            + "[Piecewise(0, 2, Density = '1', Weight = '1 - w')]",
        "a 0.1 2, c 0.2 3 | [Piecewise(Quantile = 'min(c, -a * log(1 - u))', Weight = 0.5)] [Atom(1, 0.5)]",
        "a 0 1, b 1 2, c 2 9 | [Percentile(0, 0)] [Percentile(10, 'a')] [Percentile(50, 'b')] [Percentile(60, 'b')] [Percentile(100, 'c')]",

        // Counts.
        "m 0.01 1e7 | [Piecewise(0, 'inf', Mass = 'm^k * exp(-m) / factorial(k)')]",
        "n 1 1e6, p 0.001 0.999 | [Piecewise(0, 'n', Mass = 'choose(n, k) * p^k * (1 - p)^(n - k)')]",
        "n 1 1e9, s 0.2 3, q 0 50 | [Piecewise(1, 'n', Mass = '(k + q)^-s', Weight = 1)]",
        "s 2.2 6, q 0 50 | [Piecewise(1, 'inf', Mass = '(k + q)^-s', Weight = 1)]",
        "m -1e4 1e4, s 0.3 1e4 | [Piecewise('-inf', 'inf', Mass = 'exp(-((k - m) / s)^2)', Weight = 1)]",
        "q 0.3 0.99, a 0 1 | [Piecewise(0, 'inf', Mass = 'q^k * (1 + a * (-1)^k)', Weight = 1)]",
        "q 0.3 0.999, n 0 300 | [Piecewise(0, 'inf', Mass = 'k == n ? 5 : q^floor(k / 3)', Weight = 1)]",

        // Mixtures of families, atoms and cases.
        "w 0 1, m 0 50, s 1e-3 10 | [Piecewise(Family = 'normal(0, 1)', Weight = 'w')] "
            + "[Piecewise(Family = 'normal(m, s)', Weight = '1 - w')]",
        "w 0 1, a 0.05 100, m 0.1 500 | [Piecewise(Family = 'gamma(a, 1)', Weight = 'w')] "
            + "[Piecewise(Family = 'poisson(m)', Weight = '1 - w')]",
        "w 0 1, m 0.1 1e4, n 1 300 | [Piecewise(Family = 'poisson(m)', Weight = 'w')] "
            + "[Piecewise(Family = 'binomial(0.3, n)', Weight = '1 - w')]",
        "a 0.1 3000, b 1e-3 10 | [Piecewise('a', 'a + b', Family = 'normal(0, 1)', Weight = 0.5)] "
            + "[Piecewise('b', 'inf', Family = 'cauchy(a, 1)', Weight = 0.5)]",
        "a 0.6 1.9, b -1 1 | [Piecewise(Family = 'stable(a, b, 1, 0)', Weight = 0.5)] [Atom(0, 0.5)]",
        "k 0.5 30, w 0 1 | [Piecewise(1, 5, Family = 'rice(k, 2)', Weight = 'w')] [Piecewise(Family = 'ncx2(k, 3)', Weight = '1 - w')]",
        "w 0.1 0.9, s -3 3, a 0.5 5 | [Piecewise(Family = '1 + s * gamma(a, 1)', Weight = 'w')] [Atom(0, '1 - w')]",
        "c 0.1 5, m 1 3 | [Piecewise(0, 'c', Family = 'exponential(1 / m)')] [Atom('c', 'exp(-c / m)')]",
        "a -1 1, b -1 1 | [Piecewise(Family = 'uniform(a, b)', When = 'a < b')] [Atom('a', 0.25, When = 'a >= b')] "
            + "[Atom('b / 3', 0.75, When = 'a >= b')]",
        "i 0 2, w 0 1 | [Lookup('s', 0, 0.1, 7)] [Piecewise(Family = 'normal(i, s[i])', Weight = 'w')] "
            + "[Piecewise(Family = 'uniform(0, i)', Weight = '1 - w')]",
        "a 0 9, w 0.1 5 | [Distribution(Normalize = true)] [Atom('a', 'w')] [Atom(1, 1)] [Atom(2, 2)] [Atom(9, 1)] [Atom(4, 3)] "
            + "[Atom(5, 1)] "
            + "[Atom(6, 0.1)] [Atom(7, 1)] [Atom(7, 2)] [Atom(3, 1)] [Piecewise(0, 10, Density = 'x / 50')]",
    ];

    public ModelSpec Spec { get; }

    public Declaration Declaration { get; }

    /// <summary>Random inputs from a plain range of seeds. The variable VARIATES_SEEDS asks for a longer sweep.</summary>
    public IEnumerable<double[]> Inputs() => Enumerable.Range(0, Seeds)
        .Select(seed => new Random(seed))
        .Select(random => ranges.Select(range => Sample(range, random.NextDouble())).ToArray());

    /// <summary>The law as the compiler integrates it in wide numbers, which shares no quadrature and no search with the solver.</summary>
    public Law Reference(double[] inputs)
    {
        Declaration bound = Declaration.Bind([0, .. inputs.Select(input => (Wide)input)]);
        return LawBuilder.Build(bound, Precision.ForTails(1e-11) with { Moments = false }, Budget.Unlimited());
    }

    /// <summary>Whether x is within 7 ulp of the quantile of some u' within the tolerance of u.</summary>
    public static bool Inverts(Law law, double u, double x, double tolerance)
    {
        double slack = Math.Max(Math.Abs(x) * 7 * LawSummary.LeastUniform, 1e-322);
        return u <= 0.5
            ? law.Tail(x + slack, upper: false) >= u - tolerance && law.Tail(x - slack, upper: false) <= u + tolerance
            : law.Tail(x + slack, upper: true) <= 1 - u + tolerance && law.Tail(x - slack, upper: true) >= 1 - u - tolerance;
    }

    private static double Sample((string Name, double Low, double High) range, double u)
    {
        bool isLogarithmic = range.Low > 0 && range.High >= 100 * range.Low;
        double value = isLogarithmic ? range.Low * Math.Pow(range.High / range.Low, u) : range.Low + (u * (range.High - range.Low));
        return range.Name is "n" or "i" ? Math.Round(value) : value;
    }
}
