using System.Runtime.InteropServices.JavaScript;
using System.Runtime.Versioning;
using System.Text.Json;
using Variates;

namespace Playground.Studies;

/// <summary>What worker.js calls. It runs in a second copy of .NET, so the page stays alive while it works, and can end it.</summary>
[SupportedOSPlatform("browser")]
public static partial class Worker
{
    /// <summary>Compiles an expression, and returns its <see cref="Report"/> as JSON.</summary>
    [JSExport]
    public static string Study(string text)
    {
        Report report;
        try
        {
            report = new(null, new LawStudy(text).Picture());
        }
        catch (LawException refusal)
        {
            report = new(Locate(refusal, text), null);
        }

        return JsonSerializer.Serialize(report, ReportJson.Default.Report);
    }

    /// <summary>A law that is wrong as a whole is underlined whole. Where the text ends too early, its last character is.</summary>
    private static Mistake Locate(LawException refusal, string text)
    {
        int end = text.TrimEnd().Length;
        int start = Math.Clamp(refusal.Position, 0, Math.Max(0, end - 1));
        int length = refusal is { Position: 0, Length: 0 } ? end : Math.Max(refusal.Length, 1);
        return new(refusal.Id, refusal.Message, start, Math.Min(length, end - start));
    }
}
