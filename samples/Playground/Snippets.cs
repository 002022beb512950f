namespace Playground;

/// <summary>The C# that puts a law expression to use.</summary>
internal static class Snippets
{
    public static string Attribute(string law) => $"[Piecewise(Family = {Literal(law)})]";

    /// <param name="law">The expression.</param>
    /// <param name="integerType">The type of a count's draws, or null for a law that draws a double.</param>
    public static string ParseCall(string law, string? integerType) =>
        integerType is null ? $"Sampler.Parse({Literal(law)})" : $"Sampler.Parse<{integerType}>({Literal(law)})";

    private static string Literal(string law)
    {
        string[] words = law.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
        string escaped = string.Join(' ', words).Replace("\\", "\\\\").Replace("\"", "\\\"");
        return $"\"{escaped}\"";
    }
}
