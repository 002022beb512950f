using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Parsing;

namespace Variates.Compiler.Families;

/// <summary>
/// A named law as formula text, in its parameters and x (or k, if <see cref="Discrete"/>). The first of
/// <paramref name="Names"/> is the usual one. Its parameters stand in the order of Math.NET's constructor.
/// </summary>
internal sealed record Family(string Names, params Parameter[] Parameters)
{
    public string Name => Names.Split(' ')[0];

    public string Signature => $"{Name}({string.Join(", ", Parameters.Select(parameter => parameter.Name))})";

    /// <summary>False when every parameter has a default, so that the name alone is a law.</summary>
    public bool NeedsArguments => Parameters.Any(parameter => parameter.Default is null);

    public bool Discrete { get; init; }

    /// <summary>Names for parts of the formulas. Each may use those before it.</summary>
    public (string Name, string Formula)[] Where { get; init; } = [];

    public string From { get; init; } = "-inf";

    public string To { get; init; } = "inf";

    /// <summary>The density or the mass.</summary>
    public required string Shape { get; init; }

    /// <summary>The CDF on the support, if it is a closed form in elementary functions and normcdf.</summary>
    public string? Cdf { get; init; }

    /// <summary>The CDF in special functions, where there is no <see cref="Cdf"/>. That of a count is 0 just below its support.</summary>
    public string? SpecialCdf { get; init; }

    /// <summary>A factor of the density that no formula can spell. <see cref="Shape"/> calls it <c>computed</c>.</summary>
    public Func<Scope, Expr>? Computed { get; init; }

    /// <summary>The mean, where a shape that reads an input is often given with it.</summary>
    public string? Mean { get; init; }

    /// <summary>Each parameter as a formula of a positive <c>mean</c> and of <c>cv</c>, the standard deviation over the mean.</summary>
    public string[]? FromMoments { get; init; }

    /// <summary>For a family whose spread may be 0: the condition for that, and the point that the law then is.</summary>
    public (string When, string At)? Collapse { get; init; }

    /// <summary>False when the constant factor of <see cref="Shape"/> has no closed form, and is left out.</summary>
    public bool Normalized { get; init; } = true;

    /// <summary>The names of the parameters, each with its value.</summary>
    public Scope ScopeOf(IEnumerable<Expr> arguments) =>
        Scope.Of(Parameters.Zip(arguments, (parameter, value) => new KeyValuePair<string, Expr>(parameter.Name, value)));
}

/// <summary>How a parameter changes when its law is shifted and stretched.</summary>
internal enum Dimension
{
    /// <summary>Not at all.</summary>
    Shape,

    /// <summary>As a draw does.</summary>
    Position,

    /// <summary>With the stretch alone.</summary>
    Length,

    /// <summary>As 1 over a length.</summary>
    Rate,

    /// <summary>As the logarithm of a length.</summary>
    LogLength,
}

/// <summary>A parameter. The first of <paramref name="Names"/> is the one that the family's formulas use.</summary>
internal sealed record Parameter(string Names, ParameterRange Range)
{
    public string Name => Names.Split(' ')[0];

    /// <summary>The value when the call names its arguments and leaves this one out.</summary>
    public double? Default { get; init; }

    /// <summary>Whether a call by position may leave it out too.</summary>
    public bool IsOptional { get; init; }

    public Dimension Dimension { get; init; }

    /// <summary>Other quantities that a named argument may give in its place, each with the formula that converts it.</summary>
    public (Parameter Given, string Conversion)[] Alternatives { get; init; } = [];
}

/// <summary>The values that a parameter may take: a condition on <c>value</c> and the other parameters, and the same in words.</summary>
internal sealed record ParameterRange(string Condition, string Words)
{
    public static ParameterRange Real { get; } =
        new("1 > 0", "a finite number") { Searched = (Wide.NegativeInfinity, Wide.PositiveInfinity) };

    public static ParameterRange Positive { get; } = new("value > 0", "greater than 0");

    public static ParameterRange NonNegative { get; } = new("value >= 0", "at least 0");

    public static ParameterRange Probability { get; } = new("value >= 0 && value <= 1", "from 0 to 1");

    public static ParameterRange PositiveProbability { get; } = new("value > 0 && value <= 1", "greater than 0 and at most 1");

    public static ParameterRange Count { get; } = new("value >= 0 && floor(value) == value", "a whole number, at least 0");

    /// <summary>The open range that a fit searches, in a member whose first position is 0 and whose first length is 1.</summary>
    public (Wide Low, Wide High) Searched { get; init; } = (0, Wide.PositiveInfinity);

    /// <summary>Whether a constant argument may be infinite, if it meets the condition.</summary>
    public bool AllowsInfinity { get; init; }
}
