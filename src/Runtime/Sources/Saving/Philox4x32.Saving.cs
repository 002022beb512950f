namespace Variates;

#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(CompilerServices.TextJsonConverter))]
#endif
[System.ComponentModel.TypeConverter(typeof(TextTypeConverter))]
public partial struct Philox4x32
{
    private const string SavedKind = "philox4x32";

    /// <summary>Returns the source that <see cref="Save"/> wrote, at the same place in its stream.</summary>
    /// <exception cref="FormatException">The text is damaged, or is of another kind of source.</exception>
    public static Philox4x32 Restore(string text)
    {
        ulong[] words = SourceText.Read(text, SavedKind, fewestWords: 3, mostWords: 3);
        var source = new Philox4x32(seed: words[0], stream: words[1]);
        source.Seek(words[2]);
        return source;
    }

    /// <summary>Returns text from which <see cref="Restore"/> continues the stream, in this release or any later one.</summary>
    public readonly string Save() => SourceText.Write(SavedKind, _seed, _stream, Position);
}
