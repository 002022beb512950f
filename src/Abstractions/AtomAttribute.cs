namespace Variates;

/// <summary>Puts a probability on one value. Atoms may come in any order, and those at one position add.</summary>
/// <param name="position">
/// A number, a <see cref="bool"/>, an enum member or a formula. An array of them makes the model a discrete vector.
/// </param>
/// <param name="probability">A number, or a formula such as <c>"1/6"</c>. An atom of probability 0 is never drawn.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class AtomAttribute(object position, object probability) : Attribute
{
    /// <summary>The value that carries the probability.</summary>
    public object Position { get; } = position;

    /// <summary>The probability, as a number or a formula.</summary>
    public object Probability { get; } = probability;

    /// <summary>A condition on the model's inputs, such as <c>"previous == 1"</c>. The atom applies only while it holds.</summary>
    public string? When { get; set; }
}
