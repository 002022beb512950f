namespace Variates;

#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(CompilerServices.TextJsonConverter))]
#endif
[System.ComponentModel.TypeConverter(typeof(TextTypeConverter))]
public partial struct MinimalStandard
{
    private const string SavedKind = "minimalstandard";

    /// <summary>Returns the source that <see cref="Save"/> wrote, at the same place in its stream.</summary>
    /// <exception cref="FormatException">The text is damaged, or is of another kind of source.</exception>
    public static MinimalStandard Restore(string text)
    {
        ulong state = SourceText.Read(text, SavedKind, fewestWords: 1, mostWords: 1)[0];
        return state is >= 1 and < Modulus ? new((int)state) : throw SourceText.Damaged(SavedKind, "its state is out of range");
    }

    /// <summary>Returns text from which <see cref="Restore"/> continues the stream, in this release or any later one.</summary>
    public readonly string Save() => SourceText.Write(SavedKind, _stateLessOne + 1UL);
}
