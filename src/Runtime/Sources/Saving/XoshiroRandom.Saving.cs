namespace Variates;

#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(CompilerServices.TextJsonConverter))]
#endif
[System.ComponentModel.TypeConverter(typeof(TextTypeConverter))]
public sealed partial class XoshiroRandom
{
    /// <summary>Returns the source that <see cref="Save"/> wrote, at the same place in its stream.</summary>
    /// <exception cref="FormatException">The text is damaged, or is of another kind of source.</exception>
    public static XoshiroRandom Restore(string text) => new(0) { source = Xoshiro256PlusPlus.Restore(text) };

    /// <summary>Returns the text of the <see cref="Xoshiro256PlusPlus"/> inside, which either type restores.</summary>
    public string Save() => source.Save();
}
