namespace Variates.Benchmarks;

/// <summary>Textbook laws, each given only by the shape of its density, so that the build must prove, integrate and invert it.</summary>
internal static class Textbook
{
    private const string Line = "'-inf', 'inf'";
    private const string Positive = "0, 'inf'";

    public static IEnumerable<(string Name, string Attributes)> Laws =>
    [
        Law("normal", Line, "exp(-x^2 / 2)"),
        Law("logistic", Line, "exp(-x) / (1 + exp(-x))^2"),
        Law("Cauchy", Line, "1 / (1 + x^2)"),
        Law("Student", Line, "(1 + x^2 / 2.7)^-1.85"),
        Law("Laplace", Line, "exp(-abs(x))"),
        Law("Gumbel", Line, "exp(-x - exp(-x))"),
        Law("hyperbolic secant", Line, "1 / cosh(x)"),
        Law("double gamma", Line, "abs(x)^0.1 * exp(-abs(x))"),
        Law("skew normal", Line, "exp(-x^2 / 2) * normcdf(4 * x)"),
        Law("Moyal", Line, "exp(-(x + exp(-x)) / 2)"),
        Law("Johnson SU", Line, "exp(-(1 + 2 * asinh(x))^2 / 2) / sqrt(1 + x^2)"),
        Law("exponential", Positive, "exp(-x)"),
        Law("gamma", Positive, "x^1.5 * exp(-x)"),
        Law("chi-square with a pole", Positive, "exp(-x / 2) / sqrt(x)"),
        Law("Weibull", Positive, "x^0.8 * exp(-x^1.8)"),
        Law("Fréchet", Positive, "x^-4 * exp(-x^-3)"),
        Law("lognormal", Positive, "exp(-log(x)^2 / 2) / x"),
        Law("Wald", Positive, "x^-1.5 * exp(-(x - 1)^2 / (2 * x))"),
        Law("Lévy", Positive, "x^-1.5 * exp(-1 / (2 * x))"),
        Law("Maxwell", Positive, "x^2 * exp(-x^2 / 2)"),
        Law("Fisher", Positive, "x^4 / (1 + x / 2)^15"),
        Law("Burr", Positive, "x^2 / (1 + x^3)^3"),
        Law("Gompertz", Positive, "exp(x - exp(x))"),
        Law("Planck", Positive, "x^3 / expm1(x)"),
        Law("Pareto", "1, 'inf'", "x^-3.6"),
        Law("beta", "0, 1", "x^1.3 * (1 - x)^-0.4"),
        Law("arcsine", "0, 1", "1 / sqrt(x * (1 - x))"),
        Law("semicircle", "-1, 1", "sqrt(1 - x^2)"),
        Law("raised cosine", "'-pi', 'pi'", "1 + cos(x)"),
        Law("von Mises", "'-pi', 'pi'", "exp(4 * cos(x))"),
    ];

    private static (string, string) Law(string name, string range, string density) =>
        (name, $"[Piecewise({range}, Density = '{density}', Weight = 1)]");
}
