namespace Variates;

/// <summary>Gives a vector of correlated normal variables by its mean and its covariance matrix, which may be singular.</summary>
/// <param name="names">The name of each component of the tuple. Without names they are Item1, Item2 and so on.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class MultivariateNormalAttribute(params string[] names) : Attribute
{
    /// <summary>The name of each component.</summary>
    public string[] Names { get; } = names;

    /// <summary>The mean of each component; zeros by default.</summary>
    public double[]? Mean { get; set; }

    /// <summary>The n × n covariance matrix, row by row. It is required.</summary>
    public double[]? Covariance { get; set; }
}
