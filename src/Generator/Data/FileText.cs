using System.Text;
using Microsoft.CodeAnalysis.Text;

namespace Variates.Generator.Data;

/// <summary>
/// Mends what Roslyn's decoding leaves. Roslyn honours a byte-order mark and otherwise reads UTF-8, or failing that
/// the system's code page; a project's CodePage takes the place of both. So UTF-16 without a mark arrives byte by byte,
/// and a letter of another code page arrives as U+FFFD or as a wrong letter.
/// </summary>
internal static class FileText
{
    /// <summary>What stands in the place of a character that was lost in decoding.</summary>
    public const char Lost = '\uFFFD';

    // A lost byte is put back as one that begins or ends no digit, delimiter or line end.
    private const byte LostByte = 0xFD;

    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    /// <summary>Returns the text, and whether its letters beyond ASCII rest on a guess at a legacy code page.</summary>
    public static (string Text, bool IsLegacy) Decode(SourceText file)
    {
        string text = file.ToString();
        if (file.Encoding is null or UTF8Encoding or UnicodeEncoding or UTF32Encoding)
        {
            return (text, false);
        }

        // Text in a legacy code page is almost never valid UTF-8, so a file that is was written in UTF-8.
        try
        {
            return (StrictUtf8.GetString(file.Encoding.GetBytes(text)), false);
        }
        catch (Exception invalid) when (invalid is DecoderFallbackException or EncoderFallbackException)
        {
            return (text, true);
        }
    }

    /// <summary>Marks every character beyond ASCII as lost.</summary>
    public static string KeepOnlyAscii(string text) => new([.. text.Select(c => c < 0x80 ? c : Lost)]);

    /// <summary>Returns the text without marks at either end, and with every line ending in \n.</summary>
    public static string Repair(string text, DataOptions options)
    {
        if (text.StartsWith("PK\u0003\u0004", StringComparison.Ordinal))
        {
            throw options.Error("The file is a workbook or an archive, not text. Save the sheet as CSV.");
        }

        // In UTF-16 every digit, delimiter and line end brings a zero byte; a stray one in a cell does not make it so.
        if (text.TrimEnd('\0').Count(c => c == 0) > text.Length / 16)
        {
            text = DecodeUtf16(text)
                ?? throw options.Error("The file is not text, or is UTF-16 or UTF-32 without a byte-order mark. Save it as UTF-8.");
        }

        // DOS programs end a file with Ctrl+Z.
        return text.TrimStart('\uFEFF').TrimEnd('\u001A', '\0').Replace('\0', Lost).Replace("\r\n", "\n").Replace('\r', '\n');
    }

    private static string? DecodeUtf16(string text)
    {
        byte[] singleBytes = [.. text.Select(c => c < 0x80 ? (byte)c : LostByte)];
        byte[] utf8 = Encoding.UTF8.GetBytes(text.Replace(Lost, '\u007F'));
        return DecodeUtf16(singleBytes) ?? DecodeUtf16(utf8);
    }

    private static string? DecodeUtf16(byte[] bytes)
    {
        int evenZeros = 0, oddZeros = 0;
        for (int i = 0; i + 1 < bytes.Length; i += 2)
        {
            evenZeros += bytes[i] == 0 ? 1 : 0;
            oddZeros += bytes[i + 1] == 0 ? 1 : 0;
        }

        int low = evenZeros > oddZeros ? 1 : 0;
        var text = new char[bytes.Length / 2];
        for (int i = 0; i < text.Length; i++)
        {
            byte first = bytes[(2 * i) + low], second = bytes[(2 * i) + 1 - low];
            text[i] = first is LostByte or 0x7F || second is LostByte or 0x7F ? Lost : (char)(first | (second << 8));
        }

        // Where the count of bytes was lost too, the pairs fall out of step, and a line end shows with its bytes swapped.
        bool inStep = bytes.Length % 2 == 0 && !Array.Exists(text, c => c is '\0' or '\u0A00' or '\u0D00');
        return inStep ? new string(text) : null;
    }
}
