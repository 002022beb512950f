using System.Globalization;
using System.Runtime.CompilerServices;

namespace Variates;

/// <summary>Writes a draw for an error message.</summary>
internal static class DrawText
{
    // A tuple's own ToString follows the culture, where "(0,5, 1,5)" is hard to read, and an array's shows no values.
    public static string Of(object? draw) => draw switch
    {
        ITuple tuple => List(Enumerable.Range(0, tuple.Length).Select(i => tuple[i])),
        Array array => List(array.Cast<object?>()),
        _ => Convert.ToString(draw, CultureInfo.InvariantCulture) ?? "",
    };

    private static string List(IEnumerable<object?> components) => $"({string.Join(", ", components.Select(Of))})";
}
