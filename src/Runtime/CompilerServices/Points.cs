using System.ComponentModel;

namespace Variates.CompilerServices;

/// <summary>Works on points that lie one after another in a span. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Points
{
    /// <summary>
    /// Copies a column to every <paramref name="stride"/>-th place, from the first. It undoes <see cref="Batch.Column"/>.
    /// </summary>
    public static void SetCoordinate(ReadOnlySpan<double> column, int stride, Span<double> points)
    {
        for (int i = 0; i < column.Length; i++)
        {
            points[i * stride] = column[i];
        }
    }
}
