using static Variates.Compiler.Families.ParameterRange;

namespace Variates.Compiler.Families;

/// <summary>The parameters and formulas that several continuous families share.</summary>
internal static class ContinuousParts
{
    public static readonly Parameter Location = new("location loc mu", Real) { Default = 0, Dimension = Dimension.Position };
    public static readonly Parameter Scale = new("scale sigma", NonNegative) { Default = 1, Dimension = Dimension.Length };
    public static readonly Parameter Freedom = new("freedom df dof nu k", Positive);
    public static readonly Parameter Lower = Position("lower min a", Real);
    public static readonly Parameter Upper = Position("upper max b", new("value >= lower", "at least lower"));
    public static readonly Parameter Mode =
        Position("mode likely", new("value >= lower && value <= upper", "from lower to upper") { Searched = (0, 1) });
    public static readonly Parameter Skew =
        new("skew", new("value > -1 && value < 1", "greater than -1 and less than 1") { Searched = (-1, 1) });
    public static readonly Parameter TailIndex = new("shape xi", Real);
    public static readonly Parameter Rate = new("rate lambda beta", Positive)
    {
        Dimension = Dimension.Rate,
        Alternatives = [(new("scale theta", Positive), "1 / scale")],
    };

    public static readonly (string, string) Standardized = ("z", "(x - location) / scale");
    public static readonly (string, string) Scaled = ("z", "x / scale");
    public static readonly (string, string) BetweenEnds = ("z", "(x - lower) / (upper - lower)");

    public static readonly (string, string) AtLocation = ("scale == 0", "location");
    public static readonly (string, string) AtLower = ("upper == lower", "lower");

    // tail is (1 + shape z)^(-1 / shape), and slope minus its derivative. Near shape 0 the power would lose its digits,
    // and elsewhere it keeps those of the distance from the end of the support, where the density may have a pole.
    public static readonly (string, string)[] ExtremeValue =
    [
        Standardized,
        ("end", "location - scale / shape"),
        ("t", "shape * (x - end) / scale"),
        ("y", "shape == 0 ? z : log1p(shape * z) / shape"),
        ("tail", "abs(shape) < 1e-6 ? exp(-y) : t^(-1 / shape)"),
        ("slope", "(abs(shape) < 1e-6 ? exp(-(1 + shape) * y) : t^(-1 / shape - 1)) / scale"),
    ];

    public static Parameter Position(string names, ParameterRange range) => new(names, range) { Dimension = Dimension.Position };

    public static Parameter Length(string names) => new(names, Positive) { Dimension = Dimension.Length };

    public static Parameter LengthAbove(string names, string lower) =>
        Length(names) with { Range = new($"value > {lower}", $"greater than {lower}") { Searched = (1, double.PositiveInfinity) } };
}
