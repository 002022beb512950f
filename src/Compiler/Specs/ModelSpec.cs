namespace Variates.Compiler.Specs;

/// <summary>What the attributes of one class say, as plain values. Equal specs compile to equal results.</summary>
internal sealed record ModelSpec
{
    /// <summary>The promise's default bound on the error in u.</summary>
    public const double DefaultTolerance = 1e-10;

    public EquatableArray<AtomSpec> Atoms { get; init; }

    public EquatableArray<PieceSpec> Pieces { get; init; }

    public EquatableArray<PercentileSpec> Percentiles { get; init; }

    public EquatableArray<DataSpec> Data { get; init; }

    public EquatableArray<RegionSpec> Regions { get; init; }

    /// <summary>One for each <c>[ConditionalOn]</c>, in declaration order.</summary>
    public EquatableArray<InputSpec> Inputs { get; init; }

    /// <summary>The constants and enum members that formulas may name.</summary>
    public EquatableArray<ConstantSpec> Constants { get; init; }

    /// <summary>One for each <c>[Requires]</c>, in declaration order.</summary>
    public EquatableArray<RequirementSpec> Requirements { get; init; }

    /// <summary>One for each <c>[Lookup]</c>. Their names differ from each other and from those of the inputs.</summary>
    public EquatableArray<LookupSpec> Lookups { get; init; }

    public bool Normalize { get; init; }

    /// <summary>Whether a sampler that loops must be refused.</summary>
    public bool BranchFree { get; init; }

    /// <summary>The <c>Tolerance</c> that the user set, if any.</summary>
    public double? StatedTolerance { get; init; }

    /// <summary>The tolerance of a law of one variable: the stated one, or the default. Setting it states it.</summary>
    public double Tolerance
    {
        get => StatedTolerance ?? DefaultTolerance;
        init => StatedTolerance = value;
    }

    /// <summary>The <c>ValueType</c> asked for, if any.</summary>
    public ValueKind? ValueType { get; init; }

    /// <summary>The index of the <c>[Distribution]</c> attribute, or <see cref="Site.WholeModel"/>.</summary>
    public int SettingsAttribute { get; init; } = Site.WholeModel;
}

/// <summary>The C# type of a draw.</summary>
internal enum ValueKind
{
    Double,
    Float,
    Int,
    Long,
    Bool,
    Enum,
}

/// <summary>
/// An atom. Here and in the other specs a number is given as the formula that spells it ("0.2", "-inf"), and
/// <paramref name="Attribute"/> counts the model's attributes from 0. A discrete vector has several positions.
/// <paramref name="Kind"/> is the C# type of the position; a formula counts as <see cref="ValueKind.Double"/>.
/// </summary>
internal sealed record AtomSpec(int Attribute, EquatableArray<string> Position, ValueKind Kind, string Probability)
{
    public string? When { get; init; }
}

/// <summary>A <c>[Piecewise]</c> attribute as written, before any check that it makes sense.</summary>
internal sealed record PieceSpec(int Attribute, string? From, string? To)
{
    public string? Cdf { get; init; }

    public string? Density { get; init; }

    public string? Mass { get; init; }

    public string? Quantile { get; init; }

    public string? Family { get; init; }

    public string? Weight { get; init; }

    public string? When { get; init; }
}

/// <summary>A point of the CDF.</summary>
internal sealed record PercentileSpec(int Attribute, string Percent, string Value);

/// <summary>
/// Measurements read from a file. With <paramref name="Binned"/>, <paramref name="Values"/> are increasing bin edges and
/// each of <paramref name="Weights"/> is spread evenly between two of them (an edge given twice makes an atom);
/// without it they are increasing atoms with one weight each. Weights are relative, and together carry
/// <paramref name="Weight"/>, or 1.
/// </summary>
internal sealed record DataSpec(
    int Attribute, EquatableArray<double> Values, EquatableArray<double> Weights, bool Binned, string? Weight = null);

/// <summary>A <c>[JointDensity]</c> or <c>[JointCdf]</c> attribute.</summary>
internal sealed record RegionSpec(int Attribute, string Formula, bool IsCdf, EquatableArray<string> Ranges);

/// <summary>A name with its value as a decimal numeral. An enum member comes twice: "Coin" and "Loot.Coin".</summary>
internal sealed record ConstantSpec(string Name, string Value);

/// <summary>A <c>[Requires]</c> attribute.</summary>
internal sealed record RequirementSpec(int Attribute, string Condition)
{
    /// <summary>Where the condition stands.</summary>
    public Site Site => new(Attribute, Argument.Formula);
}

/// <summary>A <c>[Lookup]</c> attribute. It has at least one value, and each is a numeral or a formula of constants.</summary>
internal sealed record LookupSpec(int Attribute, string Name, EquatableArray<string> Values)
{
    /// <summary>Returns where a value stands.</summary>
    public Site SiteOf(int index) => new(Attribute, Argument.Range, index);
}

/// <summary>An input of a conditional law.</summary>
internal abstract record InputSpec(int Attribute, string Name);

/// <summary>Another variable.</summary>
internal sealed record ParentSpec(int Attribute, string Name, Support Support) : InputSpec(Attribute, Name)
{
    /// <summary>Set when the parent has an input in common with its child, so that not every pair of their values can occur.</summary>
    public ParentLink? Link { get; init; }
}

/// <summary>A parent's own spec, and for each of its inputs the index of the same input in the child, or -1.</summary>
internal sealed record ParentLink(ModelSpec Spec, EquatableArray<int> Inputs);

/// <summary>A run-time parameter in a closed range.</summary>
internal sealed record ParameterSpec(int Attribute, string Name, string Minimum, string Maximum) : InputSpec(Attribute, Name)
{
    /// <summary>
    /// False when the user gave no range. The ends are then infinite, and the parameter takes any finite value of its type.
    /// </summary>
    public bool HasRange { get; init; } = true;

    /// <summary>The C# type. It is never <see cref="ValueKind.Float"/>.</summary>
    public ValueKind Kind { get; init; } = ValueKind.Double;

    /// <summary>For an enum, the values of its members: at least one, distinct and increasing.</summary>
    public EquatableArray<double> Members { get; init; }

    public static ParameterSpec WithoutRange(int attribute, string name) => new(attribute, name, "-inf", "inf") { HasRange = false };
}

/// <summary>The state before, in a Markov chain.</summary>
internal sealed record PreviousSpec(int Attribute, string Name) : InputSpec(Attribute, Name);
