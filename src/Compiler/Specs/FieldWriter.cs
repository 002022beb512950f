using System.Globalization;
using System.Text;

namespace Variates.Compiler.Specs;

/// <summary>Writes a row of fields, each ended by a semicolon. Text follows its length, so nothing in it needs escaping.</summary>
internal sealed class FieldWriter
{
    private readonly StringBuilder text = new();

    public FieldWriter(int version) => Add(version);

    public FieldWriter Add(int value)
    {
        text.Append(value.ToString(CultureInfo.InvariantCulture)).Append(';');
        return this;
    }

    public FieldWriter Add(bool value) => Add(value ? 1 : 0);

    public FieldWriter Add(string? value)
    {
        Add(value?.Length ?? -1);
        if (value is not null)
        {
            text.Append(value).Append(';');
        }

        return this;
    }

    public FieldWriter List<T>(IReadOnlyList<T> items, Func<T, FieldWriter> write)
    {
        Add(items.Count);
        foreach (T item in items)
        {
            write(item);
        }

        return this;
    }

    /// <summary>
    /// Writes the exact bits in base 64, low byte first. If all the numbers are equal, as weights often are, it writes only one.
    /// </summary>
    public FieldWriter Numbers(IReadOnlyList<double> values)
    {
        int count = values.All(value => value.Equals(values[0])) ? Math.Min(values.Count, 1) : values.Count;
        byte[] bytes = new byte[count * sizeof(double)];
        for (int index = 0; index < bytes.Length; index++)
        {
            long bits = BitConverter.DoubleToInt64Bits(values[index / sizeof(double)]);
            bytes[index] = unchecked((byte)(bits >> (8 * (index % sizeof(double)))));
        }

        return Add(values.Count).Add(Convert.ToBase64String(bytes));
    }

    public override string ToString() => text.ToString();
}
