namespace Variates;

#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(CompilerServices.TextJsonConverter))]
#endif
[System.ComponentModel.TypeConverter(typeof(TextTypeConverter))]
public partial struct Xoshiro256PlusPlus
{
    private const string SavedKind = "xoshiro256++";

    /// <summary>Returns the source that <see cref="Save"/> wrote, at the same place in its stream.</summary>
    /// <exception cref="FormatException">The text is damaged, or is of another kind of source.</exception>
    public static Xoshiro256PlusPlus Restore(string text)
    {
        ulong[] words = SourceText.Read(text, SavedKind, fewestWords: 4, mostWords: 4);
        if (Array.TrueForAll(words, word => word == 0))
        {
            throw SourceText.Damaged(SavedKind, "its state is all zeros");
        }

        return new() { _s0 = words[0], _s1 = words[1], _s2 = words[2], _maskedS3 = words[3] ^ Golden };
    }

    /// <summary>Returns text from which <see cref="Restore"/> continues the stream, in this release or any later one.</summary>
    public readonly string Save()
    {
        (ulong s0, ulong s1, ulong s2, ulong s3) = State;
        return SourceText.Write(SavedKind, s0, s1, s2, s3);
    }
}
