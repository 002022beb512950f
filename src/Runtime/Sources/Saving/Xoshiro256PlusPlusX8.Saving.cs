namespace Variates;

#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(CompilerServices.TextJsonConverter))]
#endif
[System.ComponentModel.TypeConverter(typeof(TextTypeConverter))]
public unsafe partial struct Xoshiro256PlusPlusX8
{
    private const string SavedKind = "xoshiro256++x8";
    private const int StateWords = 4 * Lanes;

    /// <summary>Returns the source that <see cref="Save"/> wrote, at the same place in its stream.</summary>
    /// <exception cref="FormatException">The text is damaged, or is of another kind of source.</exception>
    public static Xoshiro256PlusPlusX8 Restore(string text)
    {
        ulong[] words = SourceText.Read(text, SavedKind, StateWords, StateWords + Lanes);
        var source = new Xoshiro256PlusPlusX8 { _seeded = true, _pending = words.Length - StateWords };
        words.AsSpan(0, StateWords).CopyTo(source.LendState());
        for (int lane = 0; lane < Lanes; lane++)
        {
            if ((words[lane] | words[Lanes + lane] | words[(2 * Lanes) + lane] | words[(3 * Lanes) + lane]) == 0)
            {
                throw SourceText.Damaged(SavedKind, "the state of a lane is all zeros");
            }
        }

        for (int i = 0; i < source._pending; i++)
        {
            source._step[Lanes - source._pending + i] = words[StateWords + i];
        }

        return source;
    }

    /// <summary>Returns text from which <see cref="Restore"/> continues the stream, in this release or any later one.</summary>
    public readonly string Save()
    {
        // The state comes first, and then the words of the last step that have not been handed out.
        Xoshiro256PlusPlusX8 copy = this;
        ulong[] words = new ulong[StateWords + Pending];
        copy.Fill(words.AsSpan(StateWords));
        copy.LendState().CopyTo(words);
        return SourceText.Write(SavedKind, words);
    }
}
