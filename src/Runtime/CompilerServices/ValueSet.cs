using System.ComponentModel;
using System.Text;
using Variates.Compiler.Specs;

namespace Variates.CompilerServices;

/// <summary>The values that an argument may take, where they are too many to compare one by one. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ValueSet
{
    private readonly Support support;

    /// <summary>Reads the values from the <see cref="GeneratedModelAttribute"/> of a class.</summary>
    public ValueSet(Type carrier) => support = SpecText.ReadSupports(Carrier.Text(carrier))[0];

    /// <summary>Reads the values from the same text in UTF-8.</summary>
    public ValueSet(ReadOnlySpan<byte> text) => support = SpecText.ReadSupports(Encoding.UTF8.GetString(text))[0];

    /// <summary>Returns whether the value is finite and in the set.</summary>
    public bool Contains(double value)
    {
        int low = 0;
        for (int high = support.Extents.Count; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = Rounded(support.Extents[middle].High) < value ? (middle + 1, high) : (low, middle);
        }

        return double.IsFinite(value) && low < support.Extents.Count
            && value >= Rounded(support.Extents[low].Low) && (!support.Extents[low].Integers || value == Math.Floor(value));
    }

    private double Rounded(double end) => support.Kind == ValueKind.Float ? (float)end : end;
}
