namespace Variates;

/// <summary>Declares an input that the model's formulas may name: another variable, or a parameter that the caller supplies.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class ConditionalOnAttribute : Attribute
{
    /// <summary>Makes the law depend on another variable.</summary>
    /// <param name="parent">
    /// The model of that variable, which formulas call by its class name. The class itself makes a Markov chain, whose
    /// input is called <c>previous</c>.
    /// </param>
    public ConditionalOnAttribute(Type parent)
    {
        Parent = parent;
    }

    /// <summary>Makes the law depend on a run-time parameter that may take any finite value.</summary>
    /// <param name="name">What formulas and the generated methods call the parameter.</param>
    public ConditionalOnAttribute(string name)
    {
        Name = name;
    }

    /// <summary>Makes the law depend on a run-time parameter in a closed range.</summary>
    /// <param name="name">What formulas and the generated methods call the parameter.</param>
    /// <param name="minimum">Its least value: a number or a formula.</param>
    /// <param name="maximum">Its greatest value: a number or a formula.</param>
    public ConditionalOnAttribute(string name, object minimum, object maximum)
    {
        Name = name;
        Minimum = minimum;
        Maximum = maximum;
    }

    /// <summary>The model of the variable, unless the input is a parameter.</summary>
    public Type? Parent { get; }

    /// <summary>The name of the parameter, unless the input is a variable.</summary>
    public string? Name { get; }

    /// <summary>The least value of the parameter, if it has a range.</summary>
    public object? Minimum { get; }

    /// <summary>The greatest value of the parameter, if it has a range.</summary>
    public object? Maximum { get; }

    /// <summary>Another name for the input, in formulas and in the generated methods.</summary>
    public string? As { get; set; }

    /// <summary>
    /// The type of a parameter: <see cref="int"/>, <see cref="long"/>, <see cref="bool"/> or an enum. Without it, a <see cref="double"/>.
    /// </summary>
    public Type? Type { get; set; }
}
