namespace Variates;

/// <summary>Makes a vector of other models, which are drawn in the order given.</summary>
/// <param name="components">The parts, with parents before their children. A part may be a vector, and may be repeated.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class JointAttribute(params Type[] components) : Attribute
{
    /// <summary>The models, in drawing order.</summary>
    public Type[] Components { get; } = components;
}
