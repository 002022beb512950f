using System.Reflection;

namespace Variates.CompilerServices;

/// <summary>Reads the text that the generator put on a class.</summary>
internal static class Carrier
{
    public static string Text(Type carrier) => carrier.GetCustomAttribute<GeneratedModelAttribute>()?.Text
        ?? throw new InvalidOperationException(
            $"{carrier} has lost its {nameof(GeneratedModelAttribute)}, which a trimmer or obfuscator must keep.");
}
