using CsCheck;
using MathNet.Numerics;
using Variates.Compiler.Specs;
using static System.FormattableString;

namespace Variates.Compiler.Tests.Properties;

/// <summary>A law as text, with its CDF in plain doubles and its support.</summary>
internal sealed record KnownLaw(string Text, Func<double, double> Cdf, double Low, double High)
{
    public override string ToString() => Text;
}

/// <summary>Generators of valid laws, and of the same laws with one fault.</summary>
internal static class RandomLaws
{
    private static readonly Gen<double> Exponents = Gen.Int[3, 60].Select(tenths => tenths / 10.0);

    // The location is a multiple of the scale, so that a plain double resolves the law well enough to be an oracle.
    private static readonly Gen<(double Location, double Scale)> Frames = Gen.Select(
        Gen.Int[-40, 40],
        Gen.Frequency((3, Gen.Int[-2, 2]), (1, Gen.Int[-200, 200])),
        (eighths, octaves) => (Math.ScaleB(eighths / 8.0, octaves), Math.ScaleB(1, octaves)));

    private static readonly Gen<Curve> Curves = Gen.Select(Gen.Int[0, 5], Exponents, Exponents, Frames, (kind, a, b, frame) => kind switch
    {
        0 => new Curve(
            frame, 0, 1,
            Invariant($"1 - (1 - Z^{a})^{b}"),
            Invariant($"Z^({a} - 1) * (1 - Z^{a})^({b} - 1)"),
            Invariant($"(1 - (1 - u)^(1 / {b}))^(1 / {a})"),
            z => 1 - Math.Pow(1 - Math.Pow(z, a), b)),
        1 => new Curve(
            frame, 0, double.PositiveInfinity,
            Invariant($"1 - exp(-Z^{a})"),
            Invariant($"Z^({a} - 1) * exp(-Z^{a})"),
            Invariant($"(-log(1 - u))^(1 / {a})"),
            z => 1 - Math.Exp(-Math.Pow(z, a))),
        2 => new Curve(
            frame, 0, double.PositiveInfinity,
            Invariant($"1 - (1 + Z)^(-{a})"),
            Invariant($"(1 + Z)^(-{a} - 1)"),
            Invariant($"(1 - u)^(-1 / {a}) - 1"),
            z => 1 - Math.Pow(1 + z, -a)),
        3 => new Curve(
            frame, double.NegativeInfinity, double.PositiveInfinity,
            Invariant($"(1 + exp(-Z))^(-{a})"),
            Invariant($"exp(-Z) / (1 + exp(-Z))^({a} + 1)"),
            Invariant($"-log(u^(-1 / {a}) - 1)"),
            z => Math.Pow(1 + Math.Exp(-z), -a)),
        4 => new Curve(
            frame, double.NegativeInfinity, double.PositiveInfinity,
            "1/2 + atan(Z) / pi",
            "1 / (1 + Z^2)",
            "tan(pi * (u - 1/2))",
            z => 0.5 + (Math.Atan(z) / Math.PI)),
        _ => new Curve(
            frame, double.NegativeInfinity, double.PositiveInfinity,
            "(1 + erf(Z)) / 2",
            "exp(-Z^2)",
            "norminv(u) / sqrt(2)",
            z => SpecialFunctions.Erfc(-z) / 2),
    });

    private static readonly Gen<KnownLaw> Components = Gen.Frequency(
        (2, Curves.Select(curve => curve.Law(curve.Cdf(curve.CdfText)))),
        (3, Curves.Select(curve => curve.Law(curve.Density(curve.DensityText)))),
        (2, Curves.Select(curve => curve.Law(curve.Quantile(curve.QuantileText)))),
        (1, Frames.Select(frame => Atom(frame.Location))),
        (1, Gen.Int[1, 99].Select(percent => Geometric(percent / 100.0))));

    private static readonly Gen<(KnownLaw Law, int Share)[]> Parts = Gen.Select(Components, Gen.Int[1, 9]).Array[1, 3];

    private static readonly Gen<double> WrongTotals = Gen.OneOf(Gen.Const(0.5), Gen.Const(0.999999), Gen.Const(1.000001));

    /// <summary>Mixtures of one to three pieces of any kind, which may overlap.</summary>
    public static Gen<KnownLaw> Valid { get; } = Parts.Select(parts => Mix(parts, parts.Sum(part => part.Share)));

    public static Gen<(string Text, Fault Fault)> Faulty { get; } = Gen.OneOf(
        Gen.Select(
            Curves, Gen.Int[0, 4], Gen.Int[1, 9], Gen.Int[1, 7], (curve, kind, tenths, digits) =>
                Plant(curve, kind, tenths / 10.0, digits)),
        Gen.Select(Parts, WrongTotals, (parts, error) => (Mix(parts, error * parts.Sum(part => part.Share)).Text, Fault.Total)));

    private static KnownLaw Atom(double at) => new($"[Atom('{Exact(at)}')]", x => x >= at ? 1 : 0, at, at);

    private static KnownLaw Geometric(double ratio) => new(
        Invariant($"[Piecewise(0, 'inf', Mass = '{ratio}^k')]"),
        x => x < 0 ? 0 : 1 - Math.Pow(ratio, Math.Floor(x) + 1),
        0,
        double.PositiveInfinity);

    // The fault is narrower or lower as digits grows, and lies at a point inside every curve's support.
    private static (string Text, Fault Fault) Plant(Curve curve, int kind, double at, int digits) => kind switch
    {
        0 => (DensityTimes(curve, Invariant($"(1 - 1.5 * exp(-((Z - {at}) * 1e{digits})^2))")), Fault.Negative),
        1 => (DensityTimes(curve, Invariant($"atan(sqrt(abs(Z - {at}) - 1e-{digits + 1}))")), Fault.Undefined),
        2 => (curve.Cdf(Invariant($"({curve.CdfText}) * (1 - 0.5 * exp(-((Z - {at}) * 1e{digits + 3})^2))")), Fault.Decreasing),
        3 => (curve.Cdf(Invariant($"({curve.CdfText}) * (1 - 1e-{digits}) + (Z < {at} ? 0 : 1e-{digits})")), Fault.Jump),
        _ => (curve.Quantile(Invariant($"{curve.QuantileText} - exp(-((u - {at}) * 1e{digits + 6})^2)")), Fault.Decreasing),
    };

    private static string DensityTimes(Curve curve, string factor) => Weighted(curve.Density($"({curve.DensityText}) * {factor}"), "1");

    private static KnownLaw Mix((KnownLaw Law, int Share)[] parts, double total) => new(
        string.Join(" ", parts.Select(part => Weighted(part.Law.Text, Invariant($"{part.Share} / {total}")))),
        x => parts.Sum(part => part.Share * part.Law.Cdf(x)) / total,
        parts.Min(part => part.Law.Low),
        parts.Max(part => part.Law.High));

    private static string Weighted(string attribute, string weight) =>
        $"{attribute[..^2]}, {(attribute.StartsWith("[Atom", StringComparison.Ordinal) ? "" : "Weight = ")}'{weight}')]";

    // The shortest decimal of a double is not the double, so far scales are written as a fraction times a power of two.
    private static string Exact(double value) =>
        double.IsInfinity(value) ? (value > 0 ? "inf" : "-inf")
        : value == 0 || Math.Abs(Math.ILogB(value)) < 8 ? Invariant($"({value})")
        : Invariant($"({Math.ScaleB(value, -Math.ILogB(value))} * 2^({Math.ILogB(value)}))");

    /// <summary>
    /// A standard law in Z, from <paramref name="From"/> to <paramref name="To"/>, written three ways, and where it is put.
    /// </summary>
    private sealed record Curve(
        (double Location, double Scale) Frame, double From, double To, string CdfText, string DensityText, string QuantileText,
        Func<double, double> StandardCdf)
    {
        private double Low => Frame.Location + (Frame.Scale * From);

        private double High => Frame.Location + (Frame.Scale * To);

        public string Cdf(string formula) => InX("Cdf", formula);

        public string Density(string formula) => InX("Density", formula);

        public string Quantile(string formula) => $"[Piecewise(Quantile = '{Exact(Frame.Location)} + {Exact(Frame.Scale)} * ({formula})')]";

        public KnownLaw Law(string text) =>
            new(text, x => x <= Low ? 0 : x >= High ? 1 : StandardCdf((x - Frame.Location) / Frame.Scale), Low, High);

        private string InX(string kind, string formula)
        {
            string inX = formula.Replace("Z", $"((x - {Exact(Frame.Location)}) / {Exact(Frame.Scale)})");
            return $"[Piecewise('{Exact(Low)}', '{Exact(High)}', {kind} = '{inX}')]";
        }
    }
}
