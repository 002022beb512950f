namespace Variates;

/// <summary>Ties the unconditional parts of a <see cref="JointAttribute"/> together, and leaves each its own law.</summary>
/// <param name="family">
/// <c>"gaussian"</c> or <c>"t(4)"</c>, which take one matrix; or <c>"clayton(2)"</c>, <c>"gumbel(1.5)"</c> or <c>"frank(5)"</c>.
/// </param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class CopulaAttribute(string family) : Attribute
{
    /// <summary>The name of the copula, with its argument.</summary>
    public string Family { get; } = family;

    /// <summary>The correlation matrix of the underlying normal or t variables, row by row.</summary>
    public double[]? Correlation { get; set; }

    /// <summary>Kendall's tau for each pair of parts, row by row.</summary>
    public double[]? Kendall { get; set; }

    /// <summary>Spearman's rho for each pair of parts, row by row. Only the Gaussian copula takes it.</summary>
    public double[]? Spearman { get; set; }
}
