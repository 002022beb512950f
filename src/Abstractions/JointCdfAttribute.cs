namespace Variates;

/// <summary>Gives a vector by its joint CDF on a box, from which the marginal and conditional laws are derived.</summary>
/// <param name="formula">The CDF, in the names that the ranges give.</param>
/// <param name="ranges">
/// One for each component, in drawing order, such as <c>"0 &lt; r &lt; 1"</c>. Together they make a box.
/// </param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class JointCdfAttribute(string formula, params string[] ranges) : Attribute
{
    /// <summary>The CDF.</summary>
    public string Formula { get; } = formula;

    /// <summary>The range of each component.</summary>
    public string[] Ranges { get; } = ranges;
}
