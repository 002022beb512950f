namespace Variates;

/// <summary>States a condition on the model's parameters. The analyzer assumes it, and every generated member checks it.</summary>
/// <param name="condition">A formula such as <c>"0 &lt; low &amp;&amp; low &lt; high"</c>.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class RequiresAttribute(string condition) : Attribute
{
    /// <summary>The condition.</summary>
    public string Condition { get; } = condition;
}
