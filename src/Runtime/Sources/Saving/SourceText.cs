using System.Globalization;
using static System.FormattableString;

namespace Variates;

/// <summary>
/// The text of a saved source: its kind, the version of the format, its words in hexadecimal, and a checksum of all that,
/// with colons between. Users store this text, so any change takes a new version, and the old ones must still be read.
/// </summary>
internal static class SourceText
{
    private const string Version = "v1";
    private const char Separator = ':';
    private const int DigitsPerWord = 16;

    // The checksum is the 32-bit FNV-1a hash, which changes whenever one character does.
    private const uint HashBasis = 2166136261;
    private const uint HashPrime = 16777619;

    public static string Write(string kind, params ulong[] words)
    {
        string digits = string.Concat(words.Select(word => word.ToString("x16", CultureInfo.InvariantCulture)));
        string body = kind + Separator + Version + Separator + digits;
        return body + Separator + Checksum(body);
    }

    /// <summary>Returns the words, whose number must lie in the given range. Spaces around the text are ignored.</summary>
    public static ulong[] Read(string text, string kind, int fewestWords, int mostWords)
    {
        string[] fields = (text ?? throw new ArgumentNullException(nameof(text))).Trim().Split(Separator);
        if (fields[0] != kind)
        {
            throw new FormatException($"The text is not a saved {kind} source, which starts with '{kind}{Separator}'.");
        }

        if (fields.Length > 2 && fields[1] != Version)
        {
            throw new FormatException(
                $"The saved {kind} source is not of version {Version}. It is damaged, or needs a newer release of Variates.");
        }

        if (fields is not [_, _, var digits, var checksum] || checksum != Checksum(string.Join(Separator, fields[..^1])))
        {
            throw Damaged(kind, "its checksum is wrong or missing");
        }

        int count = digits.Length / DigitsPerWord;
        if (digits.Length % DigitsPerWord != 0 || count < fewestWords || count > mostWords || !digits.All(Uri.IsHexDigit))
        {
            throw Damaged(kind, "its state has the wrong length or digits");
        }

        return [.. Enumerable.Range(0, count).Select(index => Word(digits, index))];
    }

    public static FormatException Damaged(string kind, string reason) => new($"The saved {kind} source is damaged: {reason}.");

    private static ulong Word(string digits, int index) =>
        ulong.Parse(digits.AsSpan(index * DigitsPerWord, DigitsPerWord), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);

    private static string Checksum(string body) =>
        Invariant($"{body.Aggregate(HashBasis, (hash, character) => unchecked((hash ^ character) * HashPrime)):x8}");
}
