namespace Variates;

/// <summary>Makes a vector of other models, drawn in the order given with one uniform each.</summary>
/// <param name="components">Models of one variable each. Parents come before their children.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class JointAttribute(params Type[] components) : Attribute
{
    /// <summary>The models, in drawing order.</summary>
    public Type[] Components { get; } = components;
}
