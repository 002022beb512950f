namespace Variates;

/// <summary>Declares a list of constants that formulas index from 0, as <c>name[i]</c>, by an integer or enum input.</summary>
/// <param name="name">What formulas call the list.</param>
/// <param name="values">Numbers, or formulas that use no input.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class LookupAttribute(string name, params object[] values) : Attribute
{
    /// <summary>What formulas call the list.</summary>
    public string Name { get; } = name;

    /// <summary>The values, as numbers or formulas.</summary>
    public object[] Values { get; } = values;
}
