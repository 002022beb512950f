namespace Variates;

/// <summary>Gives a point of a CDF that is linear between its points. Percentiles 0 and 100 are required.</summary>
/// <param name="percent">From 0 to 100: a number or a formula.</param>
/// <param name="value">The value that this percentage of draws does not exceed: a number or a formula.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class PercentileAttribute(object percent, object value) : Attribute
{
    /// <summary>The percentage, as a number or a formula.</summary>
    public object Percent { get; } = percent;

    /// <summary>The value, as a number or a formula.</summary>
    public object Value { get; } = value;
}
