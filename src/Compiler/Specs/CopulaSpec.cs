namespace Variates.Compiler.Specs;

/// <summary>A <c>[Copula]</c> attribute as written. A matrix is given row by row, and is null where it was left out.</summary>
/// <param name="Attribute">Its index among the model's attributes.</param>
/// <param name="Family">Its name and argument, such as "t(4)".</param>
/// <param name="Parts">The number of variables that it ties.</param>
internal sealed record CopulaSpec(int Attribute, string Family, int Parts)
{
    public EquatableArray<double>? Correlation { get; init; }

    public EquatableArray<double>? Kendall { get; init; }

    public EquatableArray<double>? Spearman { get; init; }

    /// <summary>The constants that the argument may name.</summary>
    public EquatableArray<ConstantSpec> Constants { get; init; }

    /// <summary>Where <see cref="Family"/> stands.</summary>
    public Site Site => new(Attribute, Argument.Formula);
}
