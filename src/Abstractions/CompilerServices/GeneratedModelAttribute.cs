using System.ComponentModel;

namespace Variates.CompilerServices;

/// <summary>
/// Carries what the generator knows of a model into its assembly. Text in an attribute, unlike a string literal, does not
/// count toward the 16 MB of strings that an assembly may hold. For generated code only.
/// </summary>
/// <param name="text">Versioned text that only Variates reads.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class GeneratedModelAttribute(string text) : Attribute
{
    /// <summary>Versioned text that only Variates reads.</summary>
    public string Text { get; } = text;
}
