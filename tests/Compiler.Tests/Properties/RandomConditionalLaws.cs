using CsCheck;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace Variates.Compiler.Tests.Properties;

/// <summary>A model of the inputs A and B as text, its CDF from Math.NET, and the inputs' quantile functions.</summary>
internal sealed record KnownConditionalLaw(string Text, Func<double, double[], double> Cdf, Func<double, double>[] Inputs)
{
    public override string ToString() => Text;
}

/// <summary>Generators of valid laws whose arguments, weights, bounds and cases move with inputs of every kind.</summary>
internal static class RandomConditionalLaws
{
    // Each comes with a formula that takes its values into [0, 1].
    private static readonly Input[] Inputs =
    [
        new(null, "0, 1", "@", a => a, u => u),
        new(null, "0.001, 1000", "(log10(@) + 3) / 6", a => (Math.Log10(a) + 3) / 6, LogUniform),
        new("[Piecewise(-1, 1, Density = '1/2')]", null, "@^2", a => a * a, u => (2 * u) - 1),
        new("[Piecewise(Family = 'exponential(1)')]", null, "1 / (1 + @)", a => 1 / (1 + a), u => -Math.Log(1 - u)),
        new("[Piecewise(Family = 'normal')]", null, "1 / (1 + exp(-@))", a => 1 / (1 + Math.Exp(-a)), u => Normal.InvCDF(0, 1, u)),
        new("[Piecewise(1, 4, Mass = '1/4')]", null, "@ / 4", a => a / 4, u => Math.Floor(1 + (3.99 * u))),
        new("[Piecewise(Family = 'geometric(0.5)')]", null, "1 / @", a => 1 / a, u => Math.Max(1, Math.Ceiling(-Math.Log2(1 - u)))),
        new("[Atom(-1, 0.5)] [Piecewise(0, 1, Density = '1/2')]", null, "abs(@)", Math.Abs, u => u <= 0.5 ? -1 : (2 * u) - 1),
    ];

    private static readonly Shape[] Shapes =
    [
        new("normal(P, Q)", (-3, 5), (0.2, 3), Normal.CDF),
        new("gamma(P, Q)", (0.4, 6), (0.5, 2), (p, q, x) => x <= 0 ? 0 : Gamma.CDF(p, q, x)),
        new("beta(P, Q)", (0.6, 4), (1, 3), Beta.CDF),
        new("weibull(P, Q)", (0.5, 3), (1, 4), (p, q, x) => x <= 0 ? 0 : 1 - Math.Exp(-Math.Pow(x / q, p))),
        new("lognormal(P, Q)", (-1, 1), (0.3, 1.2), (p, q, x) => x <= 0 ? 0 : LogNormal.CDF(p, q, x)),
        new("cauchy(P, Q)", (-2, 2), (0.5, 2), Cauchy.CDF),
        new("laplace(P, Q)", (-2, 2), (0.5, 2), Laplace.CDF),
        new("triangular(0, P, Q)", (1, 3), (0, 1), TriangularCdf),
        new("uniform(P, Q)", (-2, 0.5), (1, 3), ContinuousUniform.CDF),
        new("poisson(P * Q)", (0.5, 6), (1, 2), (p, q, x) => x < 0 ? 0 : Poisson.CDF(p * q, Math.Floor(x))),
        new("binomial(P * Q, 7)", (0, 1), (0.5, 1), (p, q, x) => BinomialCdf(p * q, 7, x)),
    ];

    // The picks say which input, if any, each of the moving quantities follows.
    public static Gen<KnownConditionalLaw> Valid { get; } = Gen.Select(
        Gen.Int[0, Inputs.Length - 1].Array[2], Gen.Int[0, Shapes.Length - 1].Array[2], Gen.Int[0, 4], Gen.Int[0, 5].Array[5], Compose);

    private static KnownConditionalLaw Compose(int[] inputKinds, int[] shapes, int structure, int[] picks)
    {
        Input[] inputs = [.. inputKinds.Select(kind => Inputs[kind])];

        Term Move((double Low, double High) range, int pick)
        {
            int i = pick / 2;
            return pick > 2
                ? new(Invariant($"{(range.Low + range.High) / 2}"), _ => (range.Low + range.High) / 2)
                : new(
                    Invariant($"({range.Low} + ({range.High} - {range.Low}) * ({inputs[i].Text.Replace("@", Name(i))}))"),
                    given => range.Low + ((range.High - range.Low) * inputs[i].ToUnit(given[i])));
        }

        (string Text, Func<double, double[], double> Cdf) Piece(int i)
        {
            Shape shape = Shapes[shapes[i]];
            Term p = Move(shape.P, picks[2 * i]), q = Move(shape.Q, picks[(2 * i) + 1]);
            string call = shape.Call.Replace("P", p.Text).Replace("Q", q.Text);
            return ($"Family = '{call}'", (x, given) => shape.Cdf(p.Value(given), q.Value(given), x));
        }

        var (first, f) = Piece(0);
        var (second, g) = Piece(1);
        Term share = Move((0, 1), picks[4] % 3), cut = Move((0.8, 2.5), picks[4]);
        (string pieces, Func<double, double[], double> cdf) = structure switch
        {
            0 => ($"[Piecewise({first})]", f),
            1 => ($"[Piecewise({first}, Weight = '{share.Text}')] [Piecewise({second}, Weight = '1 - {share.Text}')]",
                (x, given) => (share.Value(given) * f(x, given)) + ((1 - share.Value(given)) * g(x, given))),
            2 => ($"[Piecewise({first}, When = '{share.Text} < 0.41')] [Piecewise({second}, When = '{share.Text} >= 0.41')]",
                (x, given) => share.Value(given) < 0.41 ? f(x, given) : g(x, given)),
            3 when !Shapes[shapes[0]].Call.Contains('*') => ($"[Piecewise('-inf', '{cut.Text}', {first}, Weight = 1)]",
                (x, given) => f(Math.Min(x, cut.Value(given)), given) / f(cut.Value(given), given)),
            _ => ($"[Piecewise({first}, Weight = 0.75)] [Atom('{cut.Text}', 0.25)]",
                (x, given) => (0.75 * f(x, given)) + (x >= cut.Value(given) ? 0.25 : 0)),
        };
        string parents = string.Concat(inputs.Select((input, i) => input.Parent is null ? "" : $"{input.Parent} class {Name(i)} "));
        string Condition(Input input, int i) =>
            input.Parent is null ? $"[ConditionalOn('{Name(i)}', {input.Range})] " : $"[ConditionalOn({Name(i)})] ";
        string conditions = string.Concat(inputs.Select(Condition));
        return new(parents + conditions + pieces, cdf, [.. inputs.Select(input => input.Quantile)]);
    }

    private static string Name(int input) => input == 0 ? "A" : "B";

    private static double LogUniform(double u) => Math.Clamp(Math.Pow(10, (6 * u) - 3), 0.001, 1000);

    private static double TriangularCdf(double end, double mode, double x) =>
        x <= 0 ? 0 : x >= end ? 1 : x < mode ? x * x / (end * mode) : 1 - ((end - x) * (end - x) / (end * (end - mode)));

    private static double BinomialCdf(double p, int n, double x) =>
        x < 0 ? 0 : Enumerable.Range(0, (int)Math.Min(x, n) + 1).Sum(k => Binomial.PMF(p, n, k));

    /// <summary>A parent's attributes or a parameter's range, and a formula in @ with its values in [0, 1].</summary>
    private sealed record Input(string? Parent, string? Range, string Text, Func<double, double> ToUnit, Func<double, double> Quantile);

    private sealed record Shape(
        string Call, (double Low, double High) P, (double Low, double High) Q, Func<double, double, double, double> Cdf);

    private sealed record Term(string Text, Func<double[], double> Value);
}
