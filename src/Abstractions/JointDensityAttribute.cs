namespace Variates;

/// <summary>Gives a vector by its joint density, from which the marginal and conditional laws are derived. Several of these add.</summary>
/// <param name="formula">The density, in the names that the ranges give.</param>
/// <param name="ranges">
/// One for each component, in drawing order, such as <c>"0 &lt; r &lt; 1"</c>. A range may use earlier components,
/// or be a point such as <c>"x = -2"</c>.
/// </param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class JointDensityAttribute(string formula, params string[] ranges) : Attribute
{
    /// <summary>The density.</summary>
    public string Formula { get; } = formula;

    /// <summary>The range of each component.</summary>
    public string[] Ranges { get; } = ranges;
}
