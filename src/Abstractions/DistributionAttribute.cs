namespace Variates;

/// <summary>Optional settings of a model.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class DistributionAttribute : Attribute
{
    /// <summary>Divides by the total, so that probabilities, densities and weights may be relative.</summary>
    public bool Normalize { get; set; }

    /// <summary>The error allowed in u, as a fraction of the nearer tail: from 1e-13 to 1e-3.</summary>
    public double Tolerance { get; set; } = 1e-10;

    /// <summary>
    /// The type of a draw, in place of the one inferred: <see cref="int"/>, <see cref="long"/>, <see cref="float"/> or
    /// <see cref="double"/>.
    /// </summary>
    public Type? ValueType { get; set; }

    /// <summary>Searches longer for a sampler with no loop, and makes it an error if there is none.</summary>
    public bool BranchFree { get; set; }
}
